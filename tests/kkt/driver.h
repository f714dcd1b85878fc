// What both drivers share: the questions and answers of driver.py.
#pragma once

#include <cstdio>
#include <vector>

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
inline void answer(int status, int rank, int negative, const std::vector<double>& x, double cost = 0) {
    double news[] = {double(status), double(rank), double(negative), cost};
    std::fwrite(news, sizeof news, 1, stderr), std::fwrite(x.data(), sizeof(double), x.size(), stderr);
}
