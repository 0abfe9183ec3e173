// The per-holding likelihoods are long chains of tiny functions, which are fast
// only when the compiler flattens them. GCC and Clang both know these.
#ifndef HIDDENHERD_NUMERIC_INLINING_H
#define HIDDENHERD_NUMERIC_INLINING_H

#define HIDDENHERD_INLINE inline __attribute__((always_inline))
#define HIDDENHERD_FLATTEN __attribute__((flatten))
#define HIDDENHERD_COLD __attribute__((noinline))

#endif
