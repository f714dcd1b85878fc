// Threads that share loops. What a loop's items are never depends on the number of threads, so no result
// does.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdlib>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#ifdef __linux__
#include <pthread.h>
#include <sched.h>
#endif

namespace kkt {

// In nanoseconds. Starting a thread takes 50,000, so less work than this is not shared.
constexpr double WORTH_SHARING = 2e5;

// The cores that this process may use, or fewer if a variable says so. Our own comes first: the engines set
// it where they keep IPOPT's BLAS to one thread.
inline int usable_threads() {
    int cores = std::max(1, int(std::thread::hardware_concurrency()));
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
#endif
    for (const char* name : {"NLPRESOLVE_THREADS", "OMP_NUM_THREADS"})
        if (const char* setting = std::getenv(name); setting && std::atoi(setting) > 0)
            return std::min(cores, std::atoi(setting));
    return cores;
}

// Linux often queues a new thread behind the one that made it, for milliseconds and beside idle cores.
// Barring that core for a moment moves it.
inline void move_elsewhere([[maybe_unused]] std::thread& thread) {
#ifdef __linux__
    cpu_set_t allowed, others;
    if (sched_getaffinity(0, sizeof allowed, &allowed)) return;
    others = allowed, CPU_CLR(sched_getcpu(), &others);
    for (cpu_set_t* cores : {&others, &allowed})
        pthread_setaffinity_np(thread.native_handle(), sizeof allowed, cores);
#endif
}

// Its helpers start when there is work for them, and end with it. A team lasts for one call from outside, so
// no thread is left to spin beside the solver, or to be lost in a fork.
class Team {
    // A helper without work stays awake for this long, which is about what waking it would take twice.
    static constexpr std::chrono::microseconds AWAKE{200};

public:
    // Calls work(0), work(1), ... in the background, beginning them in that order. Loops may be nested.
    class Loop {
    public:
        Loop(Team& team, int count, std::function<void(int)> work)
            : team(team), work(std::move(work)), count(count) {
            team.open(*this);
        }
        Loop(const Loop&) = delete;
        ~Loop() { join(); }

        void finish() {
            join();
            if (error) std::rethrow_exception(error);
        }

    private:
        friend Team;
        Team& team;
        std::function<void(int)> work;
        int count, begun = 0, ended = 0;
        size_t number = 0;
        std::exception_ptr error;

        // Older loops are left to others, since their items may be much longer.
        void join() {
            team.work_until(number, [&] { return ended == count; });
        }
    };

    explicit Team(int size) : most_helpers(size_t(size) - 1) {}

    ~Team() {
        {
            std::lock_guard lock(mutex);
            is_over = true, announce();
        }
        for (std::thread& helper : helpers) helper.join();
    }

    template <class Work>
    void each(int count, Work work, double nanoseconds = WORTH_SHARING) {
        if (count > 1 && most_helpers && nanoseconds >= WORTH_SHARING) return share(count, std::ref(work));
        for (int k = 0; k < count; ++k) work(k);
    }

private:
    std::mutex mutex;
    std::condition_variable has_news;
    std::atomic<unsigned> news{0};
    std::vector<Loop*> loops;  // those with items that nobody has begun, the oldest first
    std::vector<std::thread> helpers;
    size_t most_helpers, n_loops = 0, n_idle = 0;
    bool is_over = false;

    __attribute__((noinline)) void share(int count, std::function<void(int)> work) {
        Loop(*this, count, std::move(work)).finish();
    }

    void announce() { ++news, has_news.notify_all(); }

    __attribute__((noinline)) void open(Loop& loop) {
        std::lock_guard lock(mutex);
        loop.number = n_loops++;
        if (loop.count) loops.push_back(&loop), announce(), hire();
    }

    // Whoever leaves work behind starts one more, so many start in a short time.
    void hire() {
        if (loops.empty() || n_idle || helpers.size() >= most_helpers) return;
        try {
            helpers.emplace_back([this] { work_until(0, [&] { return is_over; }); });
            move_elsewhere(helpers.back());
        } catch (const std::exception&) {  // the system allows no more, and those that we have will do
        }
    }

    __attribute__((noinline)) void work_until(size_t oldest, const std::function<bool()>& is_done) {
        std::unique_lock lock(mutex);
        while (!is_done()) {
            auto found =
                std::find_if(loops.begin(), loops.end(), [&](Loop* l) { return l->number >= oldest; });
            if (found == loops.end()) {
                wait(lock);
                continue;
            }
            Loop& loop = **found;
            int item = loop.begun++;
            if (loop.begun == loop.count) loops.erase(found);
            hire(), lock.unlock();
            std::exception_ptr error;
            try {
                loop.work(item);
            } catch (...) {
                error = std::current_exception();
            }
            lock.lock();
            if (error) loop.error = error;
            if (++loop.ended == loop.count) announce();
        }
    }

    void wait(std::unique_lock<std::mutex>& lock) {
        unsigned seen = news;
        ++n_idle, lock.unlock();
        auto bedtime = std::chrono::steady_clock::now() + AWAKE;
        while (news == seen && std::chrono::steady_clock::now() < bedtime) std::this_thread::yield();
        lock.lock();
        has_news.wait(lock, [&] { return news != seen; });
        --n_idle;
    }
};

}  // namespace kkt
