// Puts every series through one `SparseLdl`: see driver.py.
#include "driver.h"
#include "ldl.h"

enum Status { FACTORISED, NOT_FINITE, DECLINED };

// The two ends of the range that the adapter uses.
constexpr kkt::Thresholds LENIENT{1e-4, 1e-8}, STRICT{0.1, 0.1};

int main() {
    kkt::SparseLdl ldl(dgemm_);
    for (Series series; series.read();) {
        for (int k = 0; k < series.size; ++k)
            if (series.row[k] < series.col[k]) std::swap(series.row[k], series.col[k]);
        for (int k = 0; k < series.n_matrices; ++k) {
            std::vector<double> values = take<double>(series.size), x = take<double>(series.order);
            try {
                if (k == 0) ldl.analyse({series.order, series.row, series.col});
                if (ldl.factorise(values.data(), series.is_strict ? STRICT : LENIENT)) {
                    ldl.solve(x.data());
                    answer(FACTORISED, series.order - ldl.inertia().zero, ldl.inertia().negative, x);
                } else {
                    answer(NOT_FINITE, 0, 0, x);
                }
            } catch (const kkt::Declined&) {
                answer(DECLINED, 0, 0, x);
            }
        }
    }
}
