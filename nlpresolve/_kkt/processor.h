// Using the processor's widest vectors. That changes no bit of any result.
#pragma once

// A wheel must run on any x86-64, so the hot loops are compiled twice, and the loader picks. The sanitisers
// are not ready that early.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__) && \
    !defined(__SANITIZE_THREAD__)
#define FOR_EACH_PROCESSOR __attribute__((target_clones("avx2", "default"), flatten))
#else
#define FOR_EACH_PROCESSOR
#endif

namespace kkt {

// Four numbers anywhere in an array, which the compiler may keep in one register.
using Four = double __attribute__((vector_size(32), aligned(8), may_alias));

inline const Four& four_at(const double* first) { return *reinterpret_cast<const Four*>(first); }
inline Four& four_at(double* first) { return *reinterpret_cast<Four*>(first); }

}  // namespace kkt
