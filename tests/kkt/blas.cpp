// Stands in for OpenBLAS, whose reads and writes the sanitisers cannot see.
#include <cstddef>

extern "C" void scipy_openblas_set_num_threads(int) {}

// Only C = alpha A B' + beta C, which is all that the factorisation asks for.
extern "C" void scipy_dgemm_(const char*, const char*, const int* m, const int* n, const int* k,
                             const double* alpha, const double* a, const int* lda, const double* b,
                             const int* ldb, const double* beta, double* c, const int* ldc, size_t, size_t) {
    for (int j = 0; j < *n; ++j)
        for (int i = 0; i < *m; ++i) {
            double sum = 0;
            for (int q = 0, rank = *k, down = *lda, along = *ldb; q < rank; ++q)
                sum += a[i + q * down] * b[j + q * along];
            c[i + j * *ldc] = *alpha * sum + *beta * c[i + j * *ldc];
        }
}
