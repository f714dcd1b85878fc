// Puts every series through one `SparseLdl`: see driver.py.
//
// Its arguments are the folder of Python's packages, a METIS to load first, and the number of threads.
static const char* packages;
#define PACKAGES packages
#define EXTENSION_SUFFIX ".so"

#include "driver.h"
#include "ldl.h"

enum Status { FACTORISED, NOT_FINITE };

// The two ends of the range that the adapter uses.
constexpr kkt::Thresholds LENIENT{1e-4, 1e-8}, STRICT{0.1, 0.1};

int main(int, char** arguments) {
    packages = arguments[1], dlopen(arguments[2], RTLD_NOW | RTLD_GLOBAL);
    kkt::SparseLdl ldl{kkt::Libraries(/* the caller */ &packages)};
    ldl.threads = std::atoi(arguments[3]);
    for (Series series; series.read();) {
        for (int k = 0; k < series.size; ++k)
            if (series.row[k] < series.col[k]) std::swap(series.row[k], series.col[k]);
        ldl.analyse({series.order, series.row, series.col});
        for (int k = 0; k < series.n_matrices; ++k) {
            std::vector<double> values = take<double>(series.size), x = take<double>(series.order);
            if (ldl.factorise(values.data(), series.is_strict ? STRICT : LENIENT)) {
                ldl.solve(x.data());
                answer(FACTORISED, series.order - ldl.inertia().zero, ldl.inertia().negative, x,
                       ldl.tree().cost);
            } else {
                answer(NOT_FINITE, 0, 0, x);
            }
        }
    }
}
