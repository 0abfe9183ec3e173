// Random streams. The standard library's engine is the same everywhere, but
// its distributions differ between platforms and call lgamma(), so a seed
// would not give one result; the few that are needed are here.
#ifndef HIDDENHERD_NUMERIC_RANDOM_H
#define HIDDENHERD_NUMERIC_RANDOM_H

#include <cstdint>
#include <random>

namespace hiddenherd {

class Random {
 public:
  // Streams with one seed and different numbers are independent, so a task's
  // draws do not depend on the thread that runs it.
  Random(std::uint64_t seed, std::uint64_t stream);

  std::uint64_t bits() { return engine_(); }

  // In the open interval (0, 1).
  double uniform() {
    return (static_cast<double>(static_cast<std::int64_t>(engine_() >> 12U)) +
            0.5) *
           0x1p-52;
  }

  double normal();
  double gamma(double shape);

  // Exact, in a time that grows with the logarithm of the mean.
  double binomial(double trials, double chance);
  double poisson(double mean);

 private:
  std::mt19937_64 engine_;
};

}  // namespace hiddenherd

#endif
