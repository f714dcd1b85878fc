// The binary interface between a solver and a library of imported functions, as ASL's funcadd.h fixes it.
// The order and the types of the members are the interface. Their names are ours.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdarg>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <map>
#include <string>
#include <vector>

#include "stdio_services.h"

struct Exports;
struct Arguments;
using Implementation = double (*)(Arguments*);
using Farewell = void (*)(void*);
using Scratch = std::deque<std::vector<std::max_align_t>>;  // memory that lasts for one call

struct Arguments {
    int count, n_reals;
    int* place;  // k for reals[k], and -1 - k for strings[k]
    double* reals;
    const char** strings;
    double *gradient, *hessian;  // null if none is wanted
    char* is_constant;           // by real; null if none is
    void* context;
    Exports* exports;
    void *for_ampl_1, *for_ampl_2;
    const char* complaint;  // with ' first, only derivatives are missing; with ", only second ones
    Scratch* scratch;
    void* for_ampl_3;
    int for_ampl_commands[4];
};

struct Offer {
    Implementation implementation;
    bool takes_strings;
    int n_arguments;  // -1 - k for at least k
    void* context;
};

namespace services {

inline std::map<std::string, Offer> offers;
inline std::vector<std::pair<Farewell, void*>> at_exit, at_reset;

// As in ASL, the first of a name wins. Other kinds are random or return text, and are for AMPL alone.
inline void add_function(const char* name, Implementation code, int kind, int count, void* context,
                         Exports*) {
    if (kind == 0 || kind == 1) offers.emplace(name, Offer{code, kind == 1, count, context});
}

inline void* scratch_memory(Scratch* scratch, size_t bytes) {
    return scratch->emplace_back(bytes / sizeof(std::max_align_t) + 1).data();
}

inline void sort(void* items, size_t count, size_t size, int (*compare)(const void*, const void*, void*),
                 void* context) {
    std::vector<const char*> order;
    for (size_t k = 0; k < count; k++) order.push_back(static_cast<char*>(items) + k * size);
    std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return compare(a, b, context) < 0; });
    std::string sorted;
    for (const char* item : order) sorted.append(item, size);
    std::copy(sorted.begin(), sorted.end(), static_cast<char*>(items));
}

inline void say_farewell() {
    for (auto* list : {&at_reset, &at_exit})
        for (; !list->empty(); list->pop_back()) list->back().first(list->back().second);
    std::fflush(nullptr);
}

}  // namespace services

struct Exports {
    FILE* errors = stderr;
    decltype(&services::add_function) add_function = services::add_function;
    long date = 20120830;  // libraries ask for this one before they use the last members
    int (*fprintf)(FILE*, const char*, ...) = std::fprintf;
    int (*printf)(const char*, ...) = std::printf;
    int (*sprintf)(char*, const char*, ...) = std::sprintf;
    int (*vfprintf)(FILE*, const char*, va_list) = std::vfprintf;
    int (*vsprintf)(char*, const char*, va_list) = std::vsprintf;
    double (*strtod)(const char*, char**) = std::strtod;
    void* (*crypto)(char*, size_t) = [](char*, size_t) -> void* { return nullptr; };
    void* asl = nullptr;
    void (*at_exit)(Exports*, Farewell, void*) = [](Exports*, Farewell code, void* context) {
        services::at_exit.emplace_back(code, context);
    };
    void (*at_reset)(Exports*, Farewell, void*) = [](Exports*, Farewell code, void* context) {
        services::at_reset.emplace_back(code, context);
    };
    void* (*scratch_memory)(Scratch*, size_t) = services::scratch_memory;
    void (*add_table_handler)(void*, void*, char*, int, void*) = [](void*, void*, char*, int, void*) {};
    void* for_ampl = nullptr;
    decltype(&services::sort) sort = services::sort;
    StdioServices stdio;
    void* auxiliary = nullptr;
    char* (*getenv)(const char*) = std::getenv;
    void *on_break = nullptr, *break_context = nullptr;
    int (*snprintf)(char*, size_t, const char*, ...) = std::snprintf;
    int (*vsnprintf)(char*, size_t, const char*, va_list) = std::vsnprintf;
    void (*add_random)(const char*, void*, void*, int, int, void*, Exports*) =
        [](const char*, void*, void*, int, int, void*, Exports*) {};
    void (*add_seeder)(Exports*, void (*)(void*, unsigned long), void*) =
        [](Exports*, void (*seed)(void*, unsigned long), void* context) { seed(context, 1); };  // ASL's seed
};

inline Exports exports;

inline double monotonic() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

inline void let_register(size_t funcadd) { reinterpret_cast<void (*)(Exports*)>(funcadd)(&exports); }

inline const Offer* offer_of(const std::string& name) {
    auto found = services::offers.find(name);
    return found == services::offers.end() ? nullptr : &found->second;
}
