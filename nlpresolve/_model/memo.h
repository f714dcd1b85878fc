// Requests and their replies, in one array with a hash table over it. A node-based map takes longer to
// allocate and to walk than most functions take to call.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <vector>

class Memo {
public:
    static constexpr long long ABSENT = -1;
    std::vector<double> numbers;  // for each entry its request, and then room for its reply

    // Where the room after this request begins.
    long long find(const std::vector<double>& request) const {
        const uint64_t code = hash(request);
        const size_t bytes = request.size() * sizeof(double), mask = slots.size() - 1;
        for (size_t k = code & mask; !slots.empty() && slots[k].place != ABSENT; k = (k + 1) & mask) {
            const size_t end = slots[k].place + request.size();
            if (slots[k].code == code && end <= numbers.size() &&
                !std::memcmp(&numbers[slots[k].place], request.data(), bytes))
                return end;
        }
        return ABSENT;
    }

    // The request must be new. Its room is filled with zeros.
    long long add(const std::vector<double>& request, size_t room) {
        if (2 * ++count > slots.size()) {
            std::vector<Slot> old(std::max<size_t>(2 * slots.size(), 64));
            old.swap(slots);
            for (const Slot& slot : old)
                if (slot.place != ABSENT) insert(slot);
        }
        insert({hash(request), static_cast<long long>(numbers.size())});
        numbers.insert(numbers.end(), request.begin(), request.end());
        numbers.resize(numbers.size() + room);
        return numbers.size() - room;
    }

    void clear() {
        count = 0;
        numbers.clear();
        std::fill(slots.begin(), slots.end(), Slot{});
    }

    void swap(Memo& other) { std::swap(*this, other); }

private:
    struct Slot {
        uint64_t code = 0;
        long long place = ABSENT;
    };
    std::vector<Slot> slots;  // a power of two, and at most half full
    size_t count = 0;

    static uint64_t hash(const std::vector<double>& request) {
        uint64_t code = 0, bits;
        for (double number : request) {
            std::memcpy(&bits, &number, sizeof bits);
            code = (code ^ bits ^ (bits >> 32)) * 0x9E3779B97F4A7C15ULL;
            code ^= code >> 29;
        }
        return code;
    }

    void insert(Slot slot) {
        size_t k = slot.code & (slots.size() - 1);
        while (slots[k].place != ABSENT) k = (k + 1) & (slots.size() - 1);
        slots[k] = slot;
    }
};
