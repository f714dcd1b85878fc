// Using the processor: its widest vectors, and a second core. Neither changes a bit of any result.
#pragma once

#include <future>
#include <thread>

// A wheel must run on any x86-64, so the hot loops are compiled twice, and the loader picks.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__)
#define FOR_EACH_PROCESSOR __attribute__((target_clones("avx2", "default"), flatten))
#else
#define FOR_EACH_PROCESSOR
#endif

#ifdef __linux__
#include <sched.h>
#endif

namespace kkt {

inline bool has_second_core() {
#ifdef __linux__
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores) > 1;
#endif
    return std::thread::hardware_concurrency() > 1;
}

// Calls work(0) and work(1), side by side if a thread can be had.
template <class Work>
void on_two_cores(Work work) {
    auto policy = has_second_core() ? std::launch::async | std::launch::deferred : std::launch::deferred;
    std::future<void> second = std::async(policy, work, 1);
    work(0);
    second.get();
}

}  // namespace kkt
