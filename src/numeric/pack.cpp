#include "numeric/pack.h"

#include <cstdlib>

namespace hiddenherd {
namespace {

std::ptrdiff_t processor_lanes() noexcept {
#ifdef HIDDENHERD_WIDE_PACKS
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) {
    return 2;
  }
  const bool eight = __builtin_cpu_supports("avx512f") &&
                     __builtin_cpu_supports("avx512dq") &&
                     __builtin_cpu_supports("avx512vl");
  return eight ? 8 : 4;
#else
  return 2;
#endif
}

std::ptrdiff_t allowed_lanes() noexcept {
  const char* const setting = std::getenv("HIDDENHERD_LANES");
  const long lanes = setting == nullptr ? 0 : std::strtol(setting, nullptr, 10);
  return lanes == 2 || lanes == 4 ? lanes : 8;
}

}  // namespace

const std::ptrdiff_t widest_pack = std::min(processor_lanes(), allowed_lanes());

}  // namespace hiddenherd
