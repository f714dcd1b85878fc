// Working memory that is kept from one factorisation to the next, since fresh pages cost more than their use.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <mutex>
#include <vector>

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
        if (needed > size) grow(needed);
        return items;
    }

    // For a stack that grows downwards, and has `used` items at the end. Returns that end.
    T* with_room_below(size_t used, size_t more) {
        if (size_t before = size; used + more > size)
            grow(used + more), std::memmove(end() - used, items + before - used, used * sizeof(T));
        return end();
    }

private:
    T* items = nullptr;
    size_t size = 0;

    __attribute__((noinline)) void grow(size_t needed) {
        needed = std::max(needed, size + size / 2);
        void* moved = std::realloc(items, needed * sizeof(T));
        if (!moved) throw std::bad_alloc();
        items = static_cast<T*>(moved), size = needed;
    }
};

// Things with a `capacity`, for any thread to borrow.
template <class T>
class Pool {
public:
    // The smallest that is large enough, or else the largest.
    std::unique_ptr<T> take(size_t capacity) {
        std::lock_guard lock(mutex);
        if (spare.empty()) return std::make_unique<T>();
        auto found = std::min(first_with(capacity), spare.end() - 1);
        std::unique_ptr<T> taken = std::move(*found);
        spare.erase(found);
        return taken;
    }

    void give_back(std::unique_ptr<T>& thing) {
        std::lock_guard lock(mutex);
        if (!thing) return;
        auto place = first_with(thing->capacity());
        spare.insert(place, std::move(thing));
    }

private:
    std::mutex mutex;
    std::vector<std::unique_ptr<T>> spare;  // by capacity

    auto first_with(size_t capacity) {
        return std::partition_point(spare.begin(), spare.end(),
                                    [&](auto& t) { return t->capacity() < capacity; });
    }
};

}  // namespace kkt
