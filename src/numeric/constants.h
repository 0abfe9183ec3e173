#pragma once

#include <limits>

namespace hiddenherd {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
inline constexpr double log_two = 0.693147180559945309417;
inline constexpr double log_root_two_pi = 0.918938533204672741780;

}  // namespace hiddenherd
