// The per-holding likelihoods are long chains of tiny functions, which are fast
// only when the compiler flattens them. GCC and Clang both know these.
#pragma once

#define HIDDENHERD_ALWAYS __attribute__((always_inline))
#define HIDDENHERD_INLINE inline HIDDENHERD_ALWAYS
#define HIDDENHERD_FLATTEN __attribute__((flatten))
#define HIDDENHERD_COLD __attribute__((noinline))

// Code on packs gets wide registers only if it is inlined into the function
// that asks for them. GCC's flatten stops below a function that is always
// inlined, so whatever that calls must be marked too. Clang's may stop after
// one call, so every function and lambda between these is marked.
#ifdef __clang__
// A pragma's string cannot be split.
// clang-format off
#define HIDDENHERD_BEGIN_PACKS _Pragma( \
    "clang attribute push(__attribute__((always_inline)), apply_to=function)")
// clang-format on
#define HIDDENHERD_END_PACKS _Pragma("clang attribute pop")
#else
#define HIDDENHERD_BEGIN_PACKS
#define HIDDENHERD_END_PACKS
#endif
