// The library that IPOPT loads with `linear_solver=ma27 hsllib=...`. It has MA27's four entry points, as far
// as IPOPT uses them, and none of HSL's code. It needs no Python.
//
// Whoever runs IPOPT must learn whether we have taken the matrix on. A solver process has NLPRESOLVE_SCHUR
// set to auto or yes: it then gets lines on standard output, and ends if we decline. A thread of our own
// process uses the functions named nlpresolve_* instead.
#include <dlfcn.h>

#include <cstdio>
#include <cstring>
#include <map>
#include <string>

#include "solver.h"

#define EXPORT extern "C" __attribute__((visibility("default")))

namespace {

// Places in MA27's array INFO, and values of its first.
enum Info { FLAG = 0, RANK = 1, REALS_NEEDED = 4, INTEGERS_NEEDED = 5, NEGATIVE = 14, INFO_LENGTH = 20 };
enum Flag { BAD_INDEX = 1, RANK_DEFICIENT = 3, FATAL = -1, SINGULAR = -5 };

// From IPOPT's IpLinearSolvers.h. Built in, these are its default before MUMPS: MA27, MA57, MA86, MA97,
// Pardiso, WSMP.
constexpr unsigned MUMPS = 0x400, BEFORE_MUMPS = 0x001 | 0x002 | 0x008 | 0x010 | 0x040 | 0x200;

// IPOPT raises ma27_pivtol from 1e-8 to 1e-4 when a solve is inaccurate. Both thresholds follow, up to the
// 0.1 that MUMPS would end at. A usual one of 1e-6 saved little, and needed more steps of refinement.
constexpr double LEAST_PIVTOL = 1e-8, MOST_PIVTOL = 1e-4, USUAL = 1e-4, CROWDED = 1e-8, STRICTEST = 0.1;

kkt::Thresholds thresholds_for(double pivtol) {
    double way = std::log(std::clamp(pivtol, LEAST_PIVTOL, MOST_PIVTOL) / LEAST_PIVTOL) /
                 std::log(MOST_PIVTOL / LEAST_PIVTOL);
    return {USUAL * std::pow(STRICTEST / USUAL, way), CROWDED * std::pow(STRICTEST / CROWDED, way)};
}

// MA27 has no call that frees anything. So all is kept by thread, and goes with it.
struct Session {
    const char* setting = std::getenv("NLPRESOLVE_SCHUR");
    bool reports = setting, insists = !setting || !std::strcmp(setting, "yes"), has_accepted = false;
    bool was_called = false;
    std::string declined;
    kkt::Gemm gemm = nullptr;
    std::map<const int*, std::unique_ptr<kkt::Solver>>
        solvers;  // by ICNTL, which each user passes to every call

    void report(const char* news) const {
        if (reports) std::printf("nlpresolve-schur: %s\n", news), std::fflush(stdout);
    }

    void decline(const char* reason) {
        solvers.clear(), declined = reason;
        report(("declined " + declined).c_str());
        if (reports) std::_Exit(1);
    }

    // No exception may reach IPOPT.
    template <class Work>
    void attempt(int* info, Work work) {
        std::fill_n(info, INFO_LENGTH, 0);
        try {
            if (declined.empty()) return work();
        } catch (const std::bad_alloc&) {
            decline("the memory ran out");
        } catch (const std::exception& error) {
            decline(error.what());
        }
        info[FLAG] = FATAL;
    }
};
thread_local Session session;

// A function of the library that holds this code, or of one that it needs, or else of the program.
template <class Function>
Function function_near(void* code, const char* name) {
    Dl_info place;
    void* library = dladdr(code, &place) ? dlopen(place.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
    void* found = library ? dlsym(library, name) : nullptr;
    if (library) dlclose(library);
    return reinterpret_cast<Function>(found ? found : dlsym(RTLD_DEFAULT, name));
}

}  // namespace

EXPORT void nlpresolve_begin(int insists) {
    session = Session();
    session.reports = false, session.insists = insists;
}

EXPORT int nlpresolve_was_called() { return session.was_called; }

// The reason, or an empty string.
EXPORT const char* nlpresolve_declined() { return session.declined.c_str(); }

EXPORT void ma27id_(int* icntl, double* cntl) {
    std::fill_n(icntl, 30, 0), std::fill_n(cntl, 5, 0.0);
    cntl[0] = LEAST_PIVTOL;
    void* ipopt = __builtin_return_address(0);
    auto built_in = function_near<unsigned (*)(int)>(ipopt, "IpoptGetAvailableLinearSolvers");
    if (!session.insists && !(built_in && (built_in(1) & (MUMPS | BEFORE_MUMPS)) == MUMPS))
        session.decline("this IPOPT may have a better linear solver than MUMPS");
    session.gemm = built_in ? function_near<kkt::Gemm>(ipopt, "dgemm_") : nullptr;  // IPOPT's own BLAS
    session.was_called = true, session.report("loaded");
}

// IPOPT calls this again, with the same pattern, for each restoration phase.
EXPORT void ma27ad_(const int* n, const int* nz, const int* irn, const int* icn, int*, const int*, int*, int*,
                    int* nsteps, const int*, const int* icntl, const double*, int* info, double*) {
    session.attempt(info, [&] {
        kkt::Pattern pattern{*n, kkt::Ints(*nz), kkt::Ints(*nz)};
        for (int k = 0; k < *nz; ++k) {
            auto [col, row] = std::minmax(irn[k], icn[k]);
            if (col < 1 || row > *n) return void(info[FLAG] = BAD_INDEX);
            pattern.row[k] = row - 1, pattern.col[k] = col - 1;
        }
        auto& solver = session.solvers[icntl];
        if (!solver || !(solver->pattern == pattern))
            solver = std::make_unique<kkt::Solver>(std::move(pattern), session.gemm);
        *nsteps = info[REALS_NEEDED] = info[INTEGERS_NEEDED] = 1;
    });
}

EXPORT void ma27bd_(const int* n, const int*, const int*, const int*, const double* a, const int*, int*,
                    const int*, const int*, const int*, int* maxfrt, int*, const int* icntl,
                    const double* cntl, int* info) {
    *maxfrt = 1;
    session.attempt(info, [&] {
        std::optional<kkt::Inertia> inertia =
            session.solvers.at(icntl)->factorise(a, thresholds_for(cntl[0]));
        if (!std::exchange(session.has_accepted, true)) session.report("accepted");
        if (!inertia) return void(info[FLAG] = SINGULAR);
        info[FLAG] = inertia->zero ? RANK_DEFICIENT : 0;
        info[RANK] = *n - inertia->zero, info[NEGATIVE] = inertia->negative;
    });
}

EXPORT void ma27cd_(const int*, const double*, const int*, const int*, const int*, double*, const int*,
                    double* rhs, int*, const int*, const int* icntl, int* info) {
    session.attempt(info, [&] { session.solvers.at(icntl)->solve(rhs); });
}
