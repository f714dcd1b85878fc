// A plan for derivatives: a list of multiply-adds, which is replayed at every point.
//
// A step adds slots[source] * factor to slots[target]. The factor is a partial derivative, or if its number
// is negative, the slot ~factor. No slot is read before it is complete. A source of zero adds nothing, even
// beside a NaN: a branch not taken must not spoil the result.
//
// Steps whose three numbers advance evenly are kept as one *run*, which is a loop that vectorises. So a dense
// row, a quadratic form or a stencil needs no list of its places. A *product* is a matrix product by BLAS.
#pragma once

#include <array>
#include <cstring>

#include "libraries.h"
#include "processor.h"
#include "team.h"
#include "triangle.h"

namespace steps {

// A record is a step's three numbers, or one of these and what it names.
enum Kind { RUN = -1, PRODUCT = -2 };
using Step = std::array<int, 3>;
struct Run {
    Step first, stride;
    int count;
};
struct Product {  // the lower triangle of A B' goes to `target`; A and B have `order` rows and `rank` columns
    int target, a, b, order, rank;
};
template <class Record>
constexpr int LENGTH = sizeof(Record) / sizeof(int);

class Recorder {
    static constexpr int SHORTEST_RUN = 8;  // shorter ones would only break the rhythm of the single steps

public:
    std::vector<int> records;

    void add(int target, int source, int factor) {
        Step stride{target - last[0], source - last[1], factor - last[2]};
        bool is_alike = streak && (factor < 0) == (last[2] < 0);
        bool goes_on = stride[0] == pace[0] && stride[1] == pace[1] && stride[2] == pace[2];
        streak = !is_alike ? 1 : goes_on ? streak + 1 : streak >= SHORTEST_RUN ? 1 : 2;
        last = {target, source, factor}, pace = stride;
        if (streak > SHORTEST_RUN) return void(++records.back());
        records.push_back(target), records.push_back(source), records.push_back(factor);
        if (streak < SHORTEST_RUN) return;
        const int* first = records.data() + records.size() - SHORTEST_RUN * LENGTH<Step>;
        Run run{{first[0], first[1], first[2]}, pace, streak};
        records.resize(first - records.data()), append(RUN, run);
    }

    // Adds a multiple of `count` slots from `vector` on to slots that are `stride` apart.
    void add_multiple(int target, int stride, int source, int vector, int count) {
        append(RUN, Run{{target, source, ~vector}, {stride, 0, -1}, count}), streak = 0;
    }

    void add_product(int target, int a, int b, int order, int rank) {
        append(PRODUCT, Product{target, a, b, order, rank}), streak = 0;
    }

private:
    Step last{}, pace{};
    int streak = 0;  // of steps at that pace, which are the last records

    template <class Record>
    void append(Kind kind, const Record& record) {
        records.push_back(kind), records.resize(records.size() + LENGTH<Record>);
        std::memcpy(records.data() + records.size() - LENGTH<Record>, &record, sizeof record);
    }
};

inline const double* factor_at(int factor, const double* partials, const double* slots) {
    return factor < 0 ? slots + ~factor : partials + factor;
}

inline void replay(const Run& run, const double* partials, double* slots) {
    double* target = slots + run.first[0];
    const double *source = slots + run.first[1], *factor = factor_at(run.first[2], partials, slots);
    ptrdiff_t to = run.stride[0], from = run.stride[1],
              by = run.first[2] < 0 ? -run.stride[2] : run.stride[2];
    int k = 0;
    if (!from && *source == 0) return;
    if (!from && to == 1 && by == 1)
        for (double multiple = *source; k + 4 <= run.count; k += 4)
            kkt::four_at(target + k) += multiple * kkt::four_at(factor + k);
    for (; k < run.count; ++k)
        if (source[k * from] != 0) target[k * to] += source[k * from] * factor[k * by];
}

__attribute__((noinline)) inline void replay(const Product& product, double* slots) {
    constexpr int STRIP = 64;  // columns at a time; wider ones would leave threads without work
    int order = product.order, rank = product.rank;
    double *a = slots + product.a, *b = slots + product.b, *target = slots + product.target;
    for (size_t at = 0; at < size_t(order) * rank; at += order)  // BLAS would multiply a NaN by those zeros
        if (std::all_of(b + at, b + at + order, [](double entry) { return entry == 0; }))
            std::fill_n(a + at, order, 0.0);
    auto multiply = [&](int strip) {
        int j = strip * STRIP, rows = order - j, columns = std::min(STRIP, rows);
        const double one = 1;
        kkt::Libraries::gemm()("N", "T", &rows, &columns, &rank, &one, a + j, &order, b + j, &order, &one,
                               target + size_t(j) * order + j, &order, 1, 1);
    };
    kkt::Team(kkt::usable_threads())
        .each((order + STRIP - 1) / STRIP, multiply, kkt::PER_MULTIPLICATION * order * order / 2 * rank);
}

FOR_EACH_PROCESSOR inline void replay(const int* records, size_t length, const double* partials,
                                      double* slots) {
    for (const int* end = records + length; records < end;) {
        if (*records >= 0) {
            double source = slots[records[1]];
            if (source != 0) slots[records[0]] += source * *factor_at(records[2], partials, slots);
            records += LENGTH<Step>;
        } else if (*records++ == RUN) {
            replay(*reinterpret_cast<const Run*>(records), partials, slots), records += LENGTH<Run>;
        } else {
            replay(*reinterpret_cast<const Product*>(records), slots), records += LENGTH<Product>;
        }
    }
}

}  // namespace steps
