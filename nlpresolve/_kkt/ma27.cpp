// The library that IPOPT loads with `linear_solver=ma27 hsllib=...`. It has MA27's four entry points, as far
// as IPOPT uses them, and none of HSL's code: they translate to ldl.h. It needs no Python.
//
// Whoever runs IPOPT may ask whether we take the matrix on, by setting NLPRESOLVE_SCHUR to auto or yes. We
// then answer in lines on standard output, and end the process if we decline. Under auto we also decline
// unless IPOPT's own choice would be MUMPS. Without the variable we are silent, and fail as MA27 would.
#include <dlfcn.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <optional>

#include "ldl.h"

#define EXPORT extern "C" __attribute__((visibility("default")))

namespace {

// Places in MA27's array INFO, and values of its first.
enum Info { FLAG = 0, RANK = 1, REALS_NEEDED = 4, INTEGERS_NEEDED = 5, NEGATIVE = 14, INFO_LENGTH = 20 };
enum Flag { SOUND = 0, BAD_INDEX = 1, RANK_DEFICIENT = 3, FATAL = -1, SINGULAR = -5 };

// The lengths of MA27's arrays ICNTL and CNTL.
constexpr int ICNTL_LENGTH = 30, CNTL_LENGTH = 5;

// IPOPT raises ma27_pivtol from 1e-8 to 1e-4 when a solve is inaccurate. Both thresholds follow, up to the
// 0.1 that MUMPS would end at. A usual one of 1e-6 saved little, and needed more steps of refinement.
constexpr double LEAST_PIVTOL = 1e-8, MOST_PIVTOL = 1e-4, USUAL = 1e-4, CROWDED = 1e-8, STRICTEST = 0.1;

kkt::Thresholds thresholds_for(double pivtol) {
    double way = std::log(std::clamp(pivtol, LEAST_PIVTOL, MOST_PIVTOL) / LEAST_PIVTOL) /
                 std::log(MOST_PIVTOL / LEAST_PIVTOL);
    return {USUAL * std::pow(STRICTEST / USUAL, way), CROWDED * std::pow(STRICTEST / CROWDED, way)};
}

// A function of the library that holds this code, or of one that it needs, or else of the program.
template <class Function>
Function function_near(void* code, const char* name) {
    Dl_info place;
    void* library = dladdr(code, &place) ? dlopen(place.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
    void* found = library ? dlsym(library, name) : nullptr;
    if (library) dlclose(library);
    return reinterpret_cast<Function>(found ? found : dlsym(RTLD_DEFAULT, name));
}

// IPOPT's bits for its linear solvers, from IpLinearSolvers.h. Of those built in, its default is the first
// of MA27, MA57, MA97, MA86, Pardiso, WSMP and MUMPS. MKL's Pardiso and MA77 come later in every 3.14.
constexpr unsigned BEFORE_MUMPS = 0x001 | 0x002 | 0x010 | 0x008 | 0x040 | 0x200, SPRAL = 0x100, MUMPS = 0x400;
constexpr const char* LIST_SOLVERS = "IpoptGetAvailableLinearSolvers";
// SPRAL comes before MUMPS up to 3.14.12, and after it from 3.14.13. Those releases have no function that
// gives their version, but the later one added the bool to Ipopt::FileJournal::Open(const char*, bool).
// A 3.14.12 that was patched to the later order, as conda-forge's is, looks the same and keeps its MUMPS.
constexpr const char* SINCE_3_14_13 = "_ZN5Ipopt11FileJournal4OpenEPKcb";

// `ipopt` is an address in IPOPT's code. False if we cannot tell.
bool defaults_to_mumps(void* ipopt) {
    auto list_solvers = function_near<unsigned (*)(int)>(ipopt, LIST_SOLVERS);
    unsigned built_in = list_solvers ? list_solvers(/* only those built in */ 1) : 0;
    unsigned preferred = BEFORE_MUMPS | (function_near<void*>(ipopt, SINCE_3_14_13) ? 0 : SPRAL);
    return (built_in & MUMPS) && !(built_in & preferred);
}

// IPOPT's own dgemm. Another caller's may have integers of another width, and is left alone.
kkt::Gemm gemm_of(void* ipopt) {
    return function_near<void*>(ipopt, LIST_SOLVERS) ? function_near<kkt::Gemm>(ipopt, "dgemm_") : nullptr;
}

// MA27 has no call that frees anything. So all is kept by thread, until that ends or calls `nlpresolve_end`.
struct Session {
    bool reports, insists, has_accepted = false;
    kkt::Gemm gemm = nullptr;
    std::map<const int*, kkt::SparseLdl> by_icntl;  // each user passes its own ICNTL to every call

    explicit Session(const char* setting)
        : reports(setting), insists(!setting || !std::strcmp(setting, "yes")) {}

    void report(const char* news, const char* detail = "") const {
        if (reports) std::printf("nlpresolve-schur: %s%s\n", news, detail), std::fflush(stdout);
    }

    void decline(const char* reason) const {
        report("declined ", reason);
        if (reports) std::_Exit(1);
    }

    // Returns the flag that `work` gives. No exception may reach IPOPT.
    template <class Work>
    Flag attempt(const int* icntl, Work work) {
        try {
            return work();
        } catch (const std::bad_alloc&) {
            decline("the memory ran out");
        } catch (const std::exception& error) {
            decline(error.what());
        }
        by_icntl.erase(icntl);
        return FATAL;
    }
};
thread_local std::optional<Session> current;

Session& session() { return current ? *current : current.emplace(std::getenv("NLPRESOLVE_SCHUR")); }

}  // namespace

// Frees all that this thread's solves hold. The next begins afresh, and reads NLPRESOLVE_SCHUR again.
EXPORT void nlpresolve_end() { current.reset(); }

EXPORT void ma27id_(int* icntl, double* cntl) {
    std::fill_n(icntl, ICNTL_LENGTH, 0), std::fill_n(cntl, CNTL_LENGTH, 0.0);
    cntl[0] = LEAST_PIVTOL;
    void* ipopt = __builtin_return_address(0);
    if (!session().insists && !defaults_to_mumps(ipopt))
        session().decline("this IPOPT may have a better linear solver than MUMPS");
    session().gemm = gemm_of(ipopt);
    session().report("loaded");
}

// IPOPT calls this again, with the same pattern, for each restoration phase.
EXPORT void ma27ad_(const int* n, const int* nz, const int* irn, const int* icn, int*, const int*, int*, int*,
                    int* nsteps, const int*, const int* icntl, const double*, int* info, double*) {
    std::fill_n(info, INFO_LENGTH, 0);
    info[FLAG] = session().attempt(icntl, [&] {
        kkt::Pattern pattern{*n, kkt::Ints(*nz), kkt::Ints(*nz)};
        for (int k = 0; k < *nz; ++k) {
            auto [col, row] = std::minmax(irn[k], icn[k]);
            if (col < 1 || row > *n) return BAD_INDEX;
            pattern.row[k] = row - 1, pattern.col[k] = col - 1;
        }
        session().by_icntl.try_emplace(icntl, session().gemm).first->second.analyse(std::move(pattern));
        *nsteps = info[REALS_NEEDED] = info[INTEGERS_NEEDED] = 1;
        return SOUND;
    });
}

EXPORT void ma27bd_(const int* n, const int*, const int*, const int*, const double* a, const int*, int*,
                    const int*, const int*, const int*, int* maxfrt, int*, const int* icntl,
                    const double* cntl, int* info) {
    *maxfrt = 1;
    std::fill_n(info, INFO_LENGTH, 0);
    info[FLAG] = session().attempt(icntl, [&] {
        kkt::SparseLdl& ldl = session().by_icntl.at(icntl);
        bool has_factors = ldl.factorise(a, thresholds_for(cntl[0]));
        if (!std::exchange(session().has_accepted, true)) session().report("accepted");
        if (!has_factors) return SINGULAR;
        kkt::Inertia inertia = ldl.inertia();
        info[RANK] = *n - inertia.zero, info[NEGATIVE] = inertia.negative;
        return inertia.zero ? RANK_DEFICIENT : SOUND;
    });
}

// The last argument should be INFO, but IPOPT 3.14.0 to 3.14.13 pass CNTL there, which is half as long and
// still in use. So it is never touched, and a failure shows as a solution of NaNs.
EXPORT void ma27cd_(const int* n, const double*, const int*, const int*, const int*, double*, const int*,
                    double* rhs, int*, const int*, const int* icntl, void*) {
    Flag flag = session().attempt(icntl, [&] { return session().by_icntl.at(icntl).solve(rhs), SOUND; });
    if (flag != SOUND) std::fill_n(rhs, *n, NAN);
}
