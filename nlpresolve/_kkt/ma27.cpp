// The library that IPOPT loads with `linear_solver=ma27 hsllib=...`. It has MA27's four entry points, as far
// as IPOPT uses them, and none of HSL's code: they translate to ldl.h. It needs no Python.
//
// Whoever runs IPOPT may ask whether we take the solve on, by setting NLPRESOLVE_SCHUR to auto or yes. We
// then answer in lines on standard output, and end the process if we decline. We do if the memory runs
// out, and under auto unless IPOPT's own choice would be MUMPS. Without the variable we are silent, and fail
// as MA27 would.
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <list>
#include <optional>

#include "ldl.h"

namespace {

// Places in MA27's array INFO, and values of its first.
enum Info { FLAG = 0, RANK = 1, REALS_NEEDED = 4, INTEGERS_NEEDED = 5, NEGATIVE = 14, INFO_LENGTH = 20 };
enum Flag { SOUND = 0, BAD_INDEX = 1, RANK_DEFICIENT = 3, FATAL = -1, SINGULAR = -5 };

// The lengths of MA27's arrays ICNTL and CNTL.
constexpr int ICNTL_LENGTH = 30, CNTL_LENGTH = 5;

// IPOPT raises ma27_pivtol from 1e-8 to 1e-4 when a solve is inaccurate. Both thresholds follow, up to the
// 0.1 that MUMPS would end at. A usual one of 1e-6 saved little, and needed more steps of refinement.
constexpr double LEAST_PIVTOL = 1e-8, MOST_PIVTOL = 1e-4, USUAL = 1e-4, LEAST = 1e-8, STRICTEST = 0.1;

kkt::Thresholds thresholds_for(double pivtol) {
    double way = std::log(std::clamp(pivtol, LEAST_PIVTOL, MOST_PIVTOL) / LEAST_PIVTOL) /
                 std::log(MOST_PIVTOL / LEAST_PIVTOL);
    return {USUAL * std::pow(STRICTEST / USUAL, way), LEAST * std::pow(STRICTEST / LEAST, way)};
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
    auto list_solvers = kkt::function_near<unsigned (*)(int)>(ipopt, LIST_SOLVERS);
    unsigned built_in = list_solvers ? list_solvers(/* only those built in */ 1) : 0;
    unsigned preferred = BEFORE_MUMPS | (kkt::function_near<void*>(ipopt, SINCE_3_14_13) ? 0 : SPRAL);
    return (built_in & MUMPS) && !(built_in & preferred);
}

// IPOPT lends us two arrays for each of its matrices, and we keep in them only which series that is, and all
// that it takes to factorise the matrix again.
struct Receipt {
    int series, turn, size;
    const int *row, *col;
    double pivtol;
};
std::atomic<int> n_series{0}, n_turns{0};

struct Series {
    int number = ++n_series, turn = 0;  // the second tells its last factorisation from any other
    kkt::SparseLdl ldl;

    explicit Series(kkt::Libraries libraries) : ldl(libraries) {}
};

// MA27 has no call that frees anything. So each thread keeps its last few series, until it ends or calls
// `nlpresolve_end`. If one is wanted that it does not have, the work is done again.
struct Session {
    static constexpr size_t MOST_SERIES = 3;  // for solves that call others

    bool reports, insists, has_accepted = false;
    const void* ipopt = nullptr;
    std::list<Series> recent;  // the latest first

    explicit Session(const char* setting)
        : reports(setting), insists(!setting || !std::strcmp(setting, "yes")) {}

    void report(const char* news, const char* detail = "") const {
        if (reports) std::printf("nlpresolve-schur: %s%s\n", news, detail), std::fflush(stdout);
    }

    void decline(const char* reason) const {
        report("declined ", reason);
        if (reports) std::_Exit(1);
    }

    // The one with that number, or else with the same pattern, or else a new one.
    Series& series_of(int order, const Receipt& matrix) {
        auto found =
            std::find_if(recent.begin(), recent.end(), [&](Series& s) { return s.number == matrix.series; });
        if (found == recent.end()) {
            kkt::Pattern pattern{order, kkt::Ints(matrix.size), kkt::Ints(matrix.size)};
            for (int k = 0; k < matrix.size; ++k)
                std::tie(pattern.col[k], pattern.row[k]) =
                    std::minmax({matrix.row[k] - 1, matrix.col[k] - 1});
            found = std::find_if(recent.begin(), recent.end(),
                                 [&](Series& s) { return s.ldl.has_analysed(pattern); });
            if (found == recent.end()) {
                if (recent.size() == MOST_SERIES) recent.pop_back();
                found = recent.emplace(recent.end(), kkt::Libraries(ipopt));
                found->ldl.analyse(std::move(pattern));
            }
        }
        recent.splice(recent.begin(), recent, found);
        return *found;
    }

    // Returns the flag that `work` gives. No exception may reach IPOPT.
    template <class Work>
    Flag attempt(Work work) {
        try {
            return work();
        } catch (const std::bad_alloc&) {
            decline("the memory ran out");
        } catch (const std::exception& error) {
            decline(error.what());
        }
        recent.clear();
        return FATAL;
    }
};

Session& session() {
    auto& current = kkt::of_this_thread<Session>();
    return current ? *current : current.emplace(std::getenv("NLPRESOLVE_SCHUR"));
}

}  // namespace

// Frees all that this thread's solves hold. The next begins afresh, and reads NLPRESOLVE_SCHUR again.
EXPORT void nlpresolve_end() { kkt::of_this_thread<Session>().reset(); }

// The same, but for the analysis of the last matrix, which spares a solve of the same model its own.
EXPORT void nlpresolve_again() {
    auto& current = kkt::of_this_thread<Session>();
    if (!current) return;
    current->has_accepted = false;
    while (current->recent.size() > 1) current->recent.pop_back();
    current->attempt([&] {
        for (Series& series : current->recent) series.ldl.restart();
        return SOUND;
    });
}

EXPORT void ma27id_(int* icntl, double* cntl) {
    std::fill_n(icntl, ICNTL_LENGTH, 0), std::fill_n(cntl, CNTL_LENGTH, 0.0);
    cntl[0] = LEAST_PIVTOL;
    void* ipopt = __builtin_return_address(0);
    if (!session().insists && !defaults_to_mumps(ipopt))
        session().decline("this IPOPT may have a better linear solver than MUMPS");
    session().ipopt = ipopt;
    session().report("loaded");
}

// IPOPT calls this again, with the same pattern, for each restoration phase.
EXPORT void ma27ad_(const int* n, const int* nz, const int* irn, const int* icn, int*, const int*, int* ikeep,
                    int*, int* nsteps, const int*, const int*, const double*, int* info, double*) {
    std::fill_n(info, INFO_LENGTH, 0);
    info[FLAG] = session().attempt([&] {
        auto is_outside = [&](int index) { return index < 1 || index > *n; };
        if (std::any_of(irn, irn + *nz, is_outside) || std::any_of(icn, icn + *nz, is_outside))
            return BAD_INDEX;
        *ikeep = session().series_of(*n, {0, 0, *nz, irn, icn, 0}).number;
        *nsteps = info[REALS_NEEDED] = 1, info[INTEGERS_NEEDED] = sizeof(Receipt) / sizeof(int);
        return SOUND;
    });
}

// It leaves the values in `a` as they are.
EXPORT void ma27bd_(const int* n, const int* nz, const int* irn, const int* icn, const double* a, const int*,
                    int* iw, const int*, const int* ikeep, const int*, int* maxfrt, int*, const int*,
                    const double* cntl, int* info) {
    *maxfrt = 1;
    std::fill_n(info, INFO_LENGTH, 0);
    info[FLAG] = session().attempt([&] {
        Receipt matrix{*ikeep, ++n_turns, *nz, irn, icn, cntl[0]};
        Series& series = session().series_of(*n, matrix);
        matrix.series = series.number, series.turn = matrix.turn;
        std::memcpy(iw, &matrix, sizeof matrix);
        bool has_factors = series.ldl.factorise(a, thresholds_for(matrix.pivtol));
        if (!std::exchange(session().has_accepted, true)) session().report("accepted");
        if (!has_factors) return SINGULAR;
        kkt::Inertia inertia = series.ldl.inertia();
        info[RANK] = *n - inertia.zero, info[NEGATIVE] = inertia.negative;
        return inertia.zero ? RANK_DEFICIENT : SOUND;
    });
}

// The last argument should be INFO, but IPOPT 3.14.0 to 3.14.13 pass CNTL there, which is half as long and
// still in use. So it is never touched, and a failure shows as a solution of NaNs.
EXPORT void ma27cd_(const int* n, const double* a, const int*, const int* iw, const int*, double*, const int*,
                    double* rhs, int*, const int*, const int*, void*) {
    Flag flag = session().attempt([&] {
        Receipt matrix;
        std::memcpy(&matrix, iw, sizeof matrix);
        Series& series = session().series_of(*n, matrix);
        bool is_current = std::exchange(series.turn, matrix.turn) == matrix.turn;
        if (!is_current && !series.ldl.factorise(a, thresholds_for(matrix.pivtol))) return SINGULAR;
        return series.ldl.solve(rhs), SOUND;
    });
    if (flag != SOUND) std::fill_n(rhs, *n, NAN);
}
