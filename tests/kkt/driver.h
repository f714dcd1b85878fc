// What both drivers share: the questions and answers of driver.py, and a BLAS to lend.
#pragma once

#include <cstdio>
#include <utility>
#include <vector>

static int blas_calls = 0;

// Only C = A B', which is all that the factorisation asks for.
extern "C" void dgemm_(const char*, const char*, const int* m, const int* n, const int* k, const double*,
                       const double* a, const int* lda, const double* b, const int* ldb, const double*,
                       double* c, const int* ldc, size_t, size_t) {
    ++blas_calls;
    for (int j = 0; j < *n; ++j)
        for (int i = 0; i < *m; ++i) {
            double sum = 0;
            for (int q = 0; q < *k; ++q) sum += a[i + q * *lda] * b[j + q * *ldb];
            c[i + j * *ldc] = sum;
        }
}

template <class T>
std::vector<T> take(int count) {
    std::vector<T> items(count);
    items.resize(count ? std::fread(items.data(), sizeof(T), count, stdin) : 0);
    return items;
}

// Values and a right-hand side for each of its matrices follow it in the input.
struct Series {
    int order, size, n_matrices, is_strict;
    std::vector<int> row, col;

    bool read() {
        std::vector<int> head = take<int>(4);
        if (head.empty()) return false;
        *this = {head[0], head[1], head[2], head[3], take<int>(head[1]), take<int>(head[1])};
        return true;
    }
};

// To standard error, since the adapter's own lines go to standard output.
inline void answer(int status, int rank, int negative, const std::vector<double>& x) {
    double news[] = {double(status), double(rank), double(negative), double(std::exchange(blas_calls, 0))};
    std::fwrite(news, sizeof news, 1, stderr), std::fwrite(x.data(), sizeof(double), x.size(), stderr);
}
