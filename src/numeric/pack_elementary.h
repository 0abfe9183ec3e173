// exp() and log() of a pack. They use longer series than those for one number,
// since lanes cannot each read a table quickly.
#pragma once

#include "numeric/constants.h"
#include "numeric/pack.h"

namespace hiddenherd {

template <class P>
struct Exponential {
  P value;
  // e^x - 1, to full relative precision.
  P less_one;
};

// For |x| up to 700. Relative errors are under 6e-16.
template <class P>
HIDDENHERD_INLINE Exponential<P> exponential(const P& x) {
  using Reals = typename P::Reals;
  using Bits = typename P::Bits;
  // Adding 1.5 * 2^52 leaves the nearest whole number in the low bits.
  constexpr double shift = 0x1.8p52 + 1023;
  const P shifted = multiply_add(x, 1 / log_two, shift);
  const P steps = shifted - shift;
  const P scale =
      reinterpret_cast<Reals>(reinterpret_cast<Bits>(shifted.lanes) << 52U);
  // log(2) in two parts, the first short enough to multiply exactly.
  const P r = multiply_add(steps, -0x1.473de6af278edp-34,
                           multiply_add(steps, -0x1.62e42fefp-1, x));
  const P r2 = r * r;
  const P r4 = r2 * r2;
  // (e^r - 1 - r) / r^2 for |r| under log(2) / 2: Taylor's series, economised
  // by Chebyshev polynomials.
  const P low = multiply_add(
      r2, multiply_add(r, 0x1.11111111100dcp-7, 0x1.5555555553d63p-5),
      multiply_add(r, 0x1.5555555555557p-3, 0x1.0000000000001p-1));
  const P middle = multiply_add(
      r2, multiply_add(r, 0x1.71de023288d0bp-19, 0x1.a019b90e3c799p-16),
      multiply_add(r, 0x1.a01a01abe7b65p-13, 0x1.6c16c1788b9a4p-10));
  const P high = multiply_add(r, 0x1.af4de76a90952p-26, 0x1.289184013c6bbp-22);
  const P higher = multiply_add(r4, multiply_add(r4, high, middle), low);
  const P series = multiply_add(r2, higher, r);
  return {multiply_add(scale, series, scale),
          multiply_add(scale, series, scale - 1)};
}

// For x up to 700. It is zero under -600.
template <std::ptrdiff_t Width>
HIDDENHERD_INLINE Pack<Width> quick_exp(const Pack<Width>& x) {
  return multiply_add(0, x, by_sign(x + 600, 0, exponential(x).value));
}

// For positive, normal x. The error is under 4e-16 (1 + |log x|).
template <class P>
HIDDENHERD_INLINE P logarithm(const P& x) {
  using Reals = typename P::Reals;
  using Bits = typename P::Bits;
  // x = 2^k m, with m from the root of a half to the root of two.
  constexpr std::uint64_t one = 0x3ff0000000000000;
  constexpr std::uint64_t root_half = 0x3fe6a09e667f3bcd;
  constexpr std::uint64_t two_to_52 = 0x4330000000000000;
  const Bits bits = reinterpret_cast<Bits>(x.lanes);
  const Bits biased = (bits + (one - root_half)) >> 52U;
  const P m = reinterpret_cast<Reals>(bits + one - (biased << 52U));
  const P k = P(reinterpret_cast<Reals>(biased | two_to_52)) - (0x1p52 + 1023);
  // log m = 2 artanh(s)
  const P s = (m - 1) / (m + 1);
  const P s2 = s * s;
  const P s4 = s2 * s2;
  // (log m - 2 s) / s^3, economised likewise.
  const P low = multiply_add(
      s4, multiply_add(s2, 0x1.c71c62da30b67p-3, 0x1.2492492dfb1eap-2),
      multiply_add(s2, 0x1.999999999527ep-2, 0x1.5555555555558p-1));
  const P high = multiply_add(
      s4, 0x1.2b5c54b79eba5p-3,
      multiply_add(s2, 0x1.39fe065f9a7c9p-3, 0x1.7462b79b52148p-3));
  const P series = multiply_add(s4 * s4, high, low);
  return multiply_add(k, log_two, s * multiply_add(s2, series, 2));
}

template <std::ptrdiff_t Width>
HIDDENHERD_INLINE Pack<Width> quick_log(const Pack<Width>& x) {
  return by_sign(x - 1e-300, not_a_number, multiply_add(0, x, logarithm(x)));
}

}  // namespace hiddenherd
