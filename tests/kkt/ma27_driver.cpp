// Plays IPOPT 3.14.12 to the adapter, or 3.14.13 if SINCE_3_14_13 is defined: see driver.py.
//
// Its arguments are the library, the bits of the linear solvers that are built in, and what to do after each
// series: "end" calls nlpresolve_end, "go-on" does not, and any other word also becomes NLPRESOLVE_SCHUR. But
// "hop" goes on, and makes each solve on a new thread.
#include <dlfcn.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <thread>

#include "driver.h"

static unsigned built_in;

// With 0, the solvers that could be loaded count too, and those include MA27.
extern "C" unsigned IpoptGetAvailableLinearSolvers(int only_built_in) { return built_in | !only_built_in; }

#ifdef SINCE_3_14_13
namespace Ipopt {
struct FileJournal {
    bool Open(const char*, bool);
};
bool FileJournal::Open(const char*, bool) { return false; }
}  // namespace Ipopt
#endif

int main(int, char** arguments) {
    void* library = dlopen(arguments[1], RTLD_NOW);
    if (!library) return std::fputs(dlerror(), stderr), 2;
    built_in = std::atoi(arguments[2]);
    const char* afterwards = arguments[3];
    auto call = [&](const char* name, auto*... pointers) {
        reinterpret_cast<void (*)(decltype(pointers)...)>(dlsym(library, name))(pointers...);
    };
    int icntl[30], info[20], one = 1, unused = 0, keep[3];
    double cntl[5], work = 0;
    for (Series series; series.read();) {
        int *n = &series.order, *nz = &series.size, *row = series.row.data(), *col = series.col.data();
        for (int k = 0; k < *nz; ++k) ++row[k], ++col[k];
        call("ma27id_", icntl, cntl);
        if (series.is_strict) cntl[0] = 1e-4;  // ma27_pivtolmax
        call("ma27ad_", n, nz, row, col, &unused, &one, keep, &unused, &unused, &unused, icntl, cntl, info,
             &work);
        std::vector<int> iw(info[5]);
        int analysis = info[0];
        for (int k = 0; k < series.n_matrices; ++k) {
            std::vector<double> a = take<double>(*nz), x = take<double>(*n);
            if (!analysis)
                call("ma27bd_", n, nz, row, col, a.data(), nz, iw.data(), &one, keep, &unused, &unused,
                     &unused, icntl, cntl, info);
            std::vector<int> canary(20, -7);  // as long as INFO, with a value that is no flag
            auto solve = [&] {
                if (info[0] == 0 || info[0] == 3)
                    call("ma27cd_", n, a.data(), nz, iw.data(), &one, &work, &one, x.data(), &unused, &one,
                         icntl, canary.data());
            };
            if (std::strcmp(afterwards, "hop"))
                solve();
            else
                std::thread(solve).join();
            if (std::count(canary.begin(), canary.end(), -7) != 20)
                return std::fputs("ma27cd_ wrote to its last argument", stderr), 2;
            answer(info[0], info[1], info[14], x);
        }
        if (!std::strcmp(afterwards, "go-on") || !std::strcmp(afterwards, "hop")) continue;
        call("nlpresolve_end");
        if (std::strcmp(afterwards, "end")) setenv("NLPRESOLVE_SCHUR", afterwards, 1);
    }
}
