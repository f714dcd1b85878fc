// Memory for numbers that costs nothing until it is used.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <new>
#include <utility>

namespace kkt {

// It grows as needed, keeps its content, and is never cleared.
template <class T>
class Arena {
public:
    Arena() = default;
    Arena(const Arena&) = delete;
    ~Arena() { std::free(items); }
    T* data() const { return items; }
    T* end() const { return items + size; }
    size_t capacity() const { return size; }

    T* with_room(size_t needed) {
        if (needed > size) grow(needed, size, 0);
        return items;
    }

    // For a stack that grows downwards, and has `used` items at the end. Returns that end.
    T* with_room_below(size_t used, size_t more) {
        if (used + more > size) grow(used + more, 0, used);
        return end();
    }

    // For content that is no longer needed.
    T* afresh(size_t needed) {
        if (needed > size) std::free(std::exchange(items, nullptr)), size = 0, grow(needed, 0, 0);
        return items;
    }

private:
    T* items = nullptr;
    size_t size = 0;

    __attribute__((noinline)) void grow(size_t needed, size_t at_start, size_t at_end) {
        needed = std::max(needed, size + size / 4);
        T* moved = static_cast<T*>(std::malloc(needed * sizeof(T)));
        if (!moved) throw std::bad_alloc();
        std::copy_n(items, at_start, moved), std::copy_n(end() - at_end, at_end, moved + needed - at_end);
        std::free(items), items = moved, size = needed;
    }
};

}  // namespace kkt
