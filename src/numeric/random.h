// Random streams. The standard library's distributions differ between platforms
// and call lgamma(), and its engines take longer to seed than a small replicate
// takes to run, so the few things that are needed are here.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace hiddenherd {

// A chance in parts of 2^32, to compare with random bits. NaN gives zero.
inline std::uint32_t fixed_point(const double chance) {
  return static_cast<std::uint32_t>(
      chance > 0 ? std::min(chance * 0x1p32, 0x1p32 - 1) : 0);
}

class Random {
 public:
  // Streams with one seed and different numbers are independent, so a task's
  // draws do not depend on the thread that runs it.
  Random(std::uint64_t seed, std::uint64_t stream);

  // xoshiro256++ (Blackman and Vigna 2021, ACM Transactions on Mathematical
  // Software).
  std::uint64_t bits() {
    const auto rotate = [](const std::uint64_t x, const unsigned by) {
      return x << by | x >> (64U - by);
    };
    auto [a, b, c, d] = state_;
    // This keeps GCC from loading as a pair two words that it stored apart,
    // which would stall every draw.
    asm("" : "+r"(c), "+r"(d));
    state_ = {a ^ b ^ d, a ^ b ^ c, a ^ c ^ (b << 17U), rotate(b ^ d, 45U)};
    return rotate(a + d, 23U) + a;
  }

  // In the open interval (0, 1).
  double uniform() { return as_uniform(bits()); }

  static double as_uniform(const std::uint64_t bits) {
    return (static_cast<double>(static_cast<std::int64_t>(bits >> 12U)) + 0.5) *
           0x1p-52;
  }

  double normal();
  double gamma(double shape);

  // Exact, in a time that grows with the logarithm of the mean.
  double binomial(double trials, double chance);
  double poisson(double mean);

 private:
  std::array<std::uint64_t, 4> state_{};
};

}  // namespace hiddenherd
