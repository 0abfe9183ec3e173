// A value that carries its exact first and second derivatives with respect to
// K variables. Distributions state their own derivatives; the chain rules here
// then give those of anything composed from them.
#pragma once

#include <array>
#include <cstddef>

#include "numeric/pack.h"

namespace hiddenherd {

// Position of the (k, l) second derivative, l <= k. A smaller jet's layout is
// a prefix of a larger one's.
constexpr std::size_t triangle(const std::size_t k, const std::size_t l) {
  return k * (k + 1) / 2 + l;
}

// R is a double, or a pack that holds several holdings' numbers.
template <std::size_t K, class R = double>
struct Jet {
  using Real = R;

  R value = 0;
  std::array<R, K> first{};
  std::array<R, triangle(K, 0)> second{};

  HIDDENHERD_INLINE static Jet variable(const R& at, const std::size_t k) {
    Jet out{at};
    out.first[k] = 1;
    return out;
  }
};

// A parameter that takes its type from the others, so a double converts to it.
template <class R>
using Like = typename Jet<1, R>::Real;

// The same function, seen as one of more variables.
template <std::size_t Wide, std::size_t K, class R>
HIDDENHERD_INLINE Jet<Wide, R> widen(const Jet<K, R>& a) {
  static_assert(Wide >= K);
  Jet<Wide, R> out{a.value};
#pragma GCC unroll 8
  for (std::size_t k = 0; k < K; ++k) out.first[k] = a.first[k];
#pragma GCC unroll 8
  for (std::size_t k = 0, n = triangle(K, 0); k < n; ++k)
    out.second[k] = a.second[k];
  return out;
}

// The jet whose every number is combine() of those of a and b.
template <std::size_t K, class R, class Combine>
HIDDENHERD_INLINE Jet<K, R> each_number(const Jet<K, R>& a, const Jet<K, R>& b,
                                        const Combine& combine) {
  Jet<K, R> out{combine(a.value, b.value)};
#pragma GCC unroll 8
  for (std::size_t k = 0; k < K; ++k) {
    out.first[k] = combine(a.first[k], b.first[k]);
  }
#pragma GCC unroll 8
  for (std::size_t k = 0, n = triangle(K, 0); k < n; ++k) {
    out.second[k] = combine(a.second[k], b.second[k]);
  }
  return out;
}

// u a + v b
template <std::size_t K, class R>
HIDDENHERD_INLINE Jet<K, R> blend(const Like<R>& u, const Jet<K, R>& a,
                                  const Like<R>& v, const Jet<K, R>& b) {
  return each_number(a, b, [&](const R& x, const R& y) HIDDENHERD_ALWAYS {
    return u * x + v * y;
  });
}

template <std::size_t K, class R>
HIDDENHERD_INLINE Jet<K, R> by_sign(const Like<R>& test,
                                    const Jet<K, R>& negative,
                                    const Jet<K, R>& otherwise) {
  return each_number(negative, otherwise,
                     [&](const R& x, const R& y)
                         HIDDENHERD_ALWAYS { return by_sign(test, x, y); });
}

// Adds factor a' b'^T to the lower triangle of `out`'s second derivatives.
template <std::size_t K, class R>
HIDDENHERD_INLINE void add_outer(Jet<K, R>& out, const Like<R>& factor,
                                 const Jet<K, R>& a, const Jet<K, R>& b) {
#pragma GCC unroll 8
  for (std::size_t k = 0; k < K; ++k) {
#pragma GCC unroll 8
    for (std::size_t l = 0; l <= k; ++l) {
      R& second = out.second[triangle(k, l)];
      second = second + factor * a.first[k] * b.first[l];
    }
  }
}

template <std::size_t K, class R>
HIDDENHERD_INLINE Jet<K, R> operator*(const Like<R>& u, const Jet<K, R>& a) {
  return each_number(a, a, [&](const R& x, const R& /*x*/) HIDDENHERD_ALWAYS {
    return u * x;
  });
}

// f(a), given f and its two derivatives at a.
template <std::size_t K, class R>
HIDDENHERD_INLINE Jet<K, R> chain(const Jet<K, R>& a, const Like<R>& value,
                                  const Like<R>& slope,
                                  const Like<R>& curvature) {
  Jet<K, R> out = slope * a;
  out.value = value;
  add_outer(out, curvature, a, a);
  return out;
}

template <std::size_t K, class R>
HIDDENHERD_INLINE Jet<K, R> operator+(const Jet<K, R>& a, const Jet<K, R>& b) {
  return blend(1, a, 1, b);
}

template <std::size_t K, class R>
HIDDENHERD_INLINE Jet<K, R> operator-(const Jet<K, R>& a, const Jet<K, R>& b) {
  return blend(1, a, -1, b);
}

template <std::size_t K, class R>
HIDDENHERD_INLINE Jet<K, R> operator+(const Jet<K, R>& a,
                                      const Like<R>& constant) {
  Jet<K, R> out = 1 * a;
  out.value = a.value + constant;
  return out;
}

template <std::size_t K, class R>
HIDDENHERD_INLINE Jet<K, R> operator-(const Jet<K, R>& a,
                                      const Like<R>& constant) {
  return a + (-constant);
}

template <std::size_t K, class R>
HIDDENHERD_INLINE Jet<K, R> operator-(const Like<R>& constant,
                                      const Jet<K, R>& a) {
  return -1.0 * a + constant;
}

template <std::size_t K, class R>
HIDDENHERD_INLINE Jet<K, R> operator*(const Jet<K, R>& a, const Jet<K, R>& b) {
  Jet<K, R> out = blend(b.value, a, a.value, b);
  out.value = a.value * b.value;
  add_outer(out, 1, a, b);
  add_outer(out, 1, b, a);
  return out;
}

template <std::size_t K, class R>
HIDDENHERD_INLINE Jet<K, R> reciprocal(const Jet<K, R>& a) {
  const R r = 1 / a.value;
  return chain(a, r, -r * r, 2 * r * r * r);
}

template <std::size_t K, class R>
HIDDENHERD_INLINE Jet<K, R> operator/(const Jet<K, R>& a, const Jet<K, R>& b) {
  return a * reciprocal(b);
}

}  // namespace hiddenherd
