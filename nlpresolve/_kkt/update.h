// Subtracting L D L' from a large front, by BLAS.
#pragma once

#include "libraries.h"
#include "memory.h"
#include "team.h"
#include "triangle.h"

namespace kkt {

// The columns of L and of L D for a block of pivots, each as long as the front's order.
struct Panel {
    Arena<double> factor, unscaled;
};

// Applies a panel's pivots from `first` to `last` to the front's columns `from` and before `to`.
struct Update {
    Triangle front;
    const Panel& panel;
    int first, last, from, to;

    int n_strips() const { return first < last ? front.n_strips(from, to) : 0; }
    double cost() const {
        return PER_MULTIPLICATION * (last - first) * (to - from) * (front.order - (from + to) / 2);
    }
    void run(Team& team) const { team.each(n_strips(), *this, cost()); }

    void operator()(int strip) const {
        const double one = 1, minus_one = -1;
        auto [j, next] = front.strip(strip, from, to);
        int rows = front.order - j, columns = next - j, rank = last - first, height = front.height(j);
        size_t corner = size_t(first) * front.order + j;
        Libraries::gemm()("N", "T", &rows, &columns, &rank, &minus_one, panel.factor.data() + corner,
                          &front.order, panel.unscaled.data() + corner, &front.order, &one,
                          front.column(j) + j, &height, 1, 1);
    }
};

}  // namespace kkt
