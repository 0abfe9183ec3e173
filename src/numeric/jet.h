// A value that carries its exact first and second derivatives with respect to
// K variables. Distributions state their own derivatives; the chain rules here
// then give those of anything composed from them.
#pragma once

#include <array>
#include <cstddef>

#include "numeric/inlining.h"

namespace hiddenherd {

// Position of the (k, l) second derivative, l <= k. A smaller jet's layout is
// a prefix of a larger one's.
constexpr std::size_t triangle(const std::size_t k, const std::size_t l) {
  return k * (k + 1) / 2 + l;
}

template <std::size_t K>
struct Jet {
  double value = 0;
  std::array<double, K> first{};
  std::array<double, triangle(K, 0)> second{};

  static Jet variable(const double at, const std::size_t k) {
    Jet out{at};
    out.first[k] = 1;
    return out;
  }
};

// The same function, seen as one of more variables.
template <std::size_t Wide, std::size_t K>
HIDDENHERD_INLINE Jet<Wide> widen(const Jet<K>& a) {
  static_assert(Wide >= K);
  Jet<Wide> out{a.value};
#pragma GCC unroll 8
  for (std::size_t k = 0; k < K; ++k) out.first[k] = a.first[k];
#pragma GCC unroll 8
  for (std::size_t k = 0, n = triangle(K, 0); k < n; ++k)
    out.second[k] = a.second[k];
  return out;
}

// u a + v b
template <std::size_t K>
HIDDENHERD_INLINE Jet<K> blend(const double u, const Jet<K>& a, const double v,
                               const Jet<K>& b) {
  Jet<K> out{u * a.value + v * b.value};
#pragma GCC unroll 8
  for (std::size_t k = 0; k < K; ++k) {
    out.first[k] = u * a.first[k] + v * b.first[k];
  }
#pragma GCC unroll 8
  for (std::size_t k = 0, n = triangle(K, 0); k < n; ++k) {
    out.second[k] = u * a.second[k] + v * b.second[k];
  }
  return out;
}

// Adds factor a' b'^T, made symmetric, to the second derivatives of `out`.
template <std::size_t K>
HIDDENHERD_INLINE void add_outer(Jet<K>& out, const double factor,
                                 const Jet<K>& a, const Jet<K>& b) {
#pragma GCC unroll 8
  for (std::size_t k = 0; k < K; ++k) {
    out.second[triangle(k, k)] += factor * a.first[k] * b.first[k];
#pragma GCC unroll 8
    for (std::size_t l = 0; l < k; ++l) {
      out.second[triangle(k, l)] += 0.5 * (factor * a.first[k] * b.first[l] +
                                           factor * a.first[l] * b.first[k]);
    }
  }
}

template <std::size_t K>
HIDDENHERD_INLINE Jet<K> operator*(const double u, Jet<K> a) {
  a.value *= u;
#pragma GCC unroll 8
  for (double& first : a.first) first *= u;
#pragma GCC unroll 8
  for (double& second : a.second) second *= u;
  return a;
}

// f(a), given f and its two derivatives at a.
template <std::size_t K>
HIDDENHERD_INLINE Jet<K> chain(const Jet<K>& a, const double value,
                               const double slope, const double curvature) {
  Jet<K> out = slope * a;
  out.value = value;
  add_outer(out, curvature, a, a);
  return out;
}

template <std::size_t K>
HIDDENHERD_INLINE Jet<K> operator+(const Jet<K>& a, const Jet<K>& b) {
  return blend(1, a, 1, b);
}

template <std::size_t K>
HIDDENHERD_INLINE Jet<K> operator-(const Jet<K>& a, const Jet<K>& b) {
  return blend(1, a, -1, b);
}

template <std::size_t K>
HIDDENHERD_INLINE Jet<K> operator+(Jet<K> a, const double constant) {
  a.value += constant;
  return a;
}

template <std::size_t K>
HIDDENHERD_INLINE Jet<K> operator-(const Jet<K>& a, const double constant) {
  return a + (-constant);
}

template <std::size_t K>
HIDDENHERD_INLINE Jet<K> operator-(const double constant, const Jet<K>& a) {
  return -1.0 * a + constant;
}

template <std::size_t K>
HIDDENHERD_INLINE Jet<K> operator*(const Jet<K>& a, const Jet<K>& b) {
  Jet<K> out = blend(b.value, a, a.value, b);
  out.value = a.value * b.value;
  add_outer(out, 2, a, b);
  return out;
}

template <std::size_t K>
HIDDENHERD_INLINE Jet<K> reciprocal(const Jet<K>& a) {
  const double r = 1 / a.value;
  return chain(a, r, -r * r, 2 * r * r * r);
}

template <std::size_t K>
HIDDENHERD_INLINE Jet<K> operator/(const Jet<K>& a, const Jet<K>& b) {
  return a * reciprocal(b);
}

}  // namespace hiddenherd
