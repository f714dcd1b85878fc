// Plays IPOPT to the library that its argument names: see driver.py. Like IPOPT, it has a BLAS to lend.
#include <dlfcn.h>

#include <cstdio>
#include <cstdlib>
#include <vector>

static int blas_calls = 0, built_in = 0;

extern "C" unsigned IpoptGetAvailableLinearSolvers(int) { return built_in; }

// Only C = A B', which is all that the library asks for.
extern "C" void dgemm_(const char*, const char*, const int* m, const int* n, const int* k, const double*,
                       const double* a, const int* lda, const double* b, const int* ldb, const double*,
                       double* c, const int* ldc) {
    ++blas_calls;
    for (int j = 0; j < *n; ++j)
        for (int i = 0; i < *m; ++i) {
            double sum = 0;
            for (int q = 0; q < *k; ++q) sum += a[i + q * *lda] * b[j + q * *ldb];
            c[i + j * *ldc] = sum;
        }
}

template <class T>
static std::vector<T> take(int count) {
    std::vector<T> items(count);
    items.resize(count ? std::fread(items.data(), sizeof(T), count, stdin) : 0);
    return items;
}

// A second argument gives the linear solvers that are built in, and leaves the choice to the library.
int main(int count, char** arguments) {
    built_in = count > 2 ? std::atoi(arguments[2]) : 0;
    void* library = dlopen(arguments[1], RTLD_NOW);
    if (!library) return std::fputs(dlerror(), stderr), 1;
    auto call = [&](const char* name, auto*... pointers) {
        reinterpret_cast<void (*)(decltype(pointers)...)>(dlsym(library, name))(pointers...);
    };
    int icntl[30], info[20], one = 1, unused = 0;
    double cntl[5], work = 0;
    for (std::vector<int> sizes; !(sizes = take<int>(3)).empty();) {
        int n = sizes[0], nz = sizes[1];
        std::vector<int> row = take<int>(nz), col = take<int>(nz);
        reinterpret_cast<void (*)(int)>(dlsym(library, "nlpresolve_begin"))(count == 2);
        call("ma27id_", icntl, cntl);
        call("ma27ad_", &n, &nz, row.data(), col.data(), &unused, &one, &unused, &unused, &unused, &unused,
             icntl, cntl, info, &work);
        int analysis = info[0];
        for (int k = 0; k < sizes[2]; ++k) {
            cntl[0] = take<double>(1)[0], blas_calls = 0;
            std::vector<double> a = take<double>(nz), x = take<double>(n);
            if (!analysis)
                call("ma27bd_", &n, &nz, row.data(), col.data(), a.data(), &nz, &unused, &one, &unused,
                     &unused, &unused, &unused, icntl, cntl, info);
            double news[] = {double(info[0]), double(info[1]), double(info[14]), double(blas_calls)};
            if (info[0] == 0 || info[0] == 3)
                call("ma27cd_", &n, a.data(), &nz, &unused, &one, &work, &one, x.data(), &unused, &one, icntl,
                     info);
            std::fwrite(news, sizeof(double), 4, stdout), std::fwrite(x.data(), sizeof(double), n, stdout);
        }
    }
}
