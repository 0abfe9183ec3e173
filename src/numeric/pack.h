// Arithmetic on several doubles at once. The package is built for any
// processor, so Eigen uses two lanes at most. Code written with these packs is
// compiled for each width, and the processor's widest is chosen at run time.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "numeric/inlining.h"

#ifdef __x86_64__
#define HIDDENHERD_WIDE_PACKS
#endif

// GCC on Windows aligns the stack to 16 bytes, yet may move a wide register to
// it by an instruction that faults unless it has 32 or 64. So the assembler is
// told to write each such move as its unaligned twin, which is no slower.
// Link-time optimisation would lose these macros, and DESCRIPTION turns it off.
#if defined(HIDDENHERD_WIDE_PACKS) && defined(_WIN32) && !defined(__clang__)
#define HIDDENHERD_RENAME(from, to) \
  ".macro " #from " operands:vararg\n" #to " \\operands\n.endm\n"
__asm__(HIDDENHERD_RENAME(vmovapd, vmovupd));
__asm__(HIDDENHERD_RENAME(vmovaps, vmovups));
__asm__(HIDDENHERD_RENAME(vmovdqa, vmovdqu));
__asm__(HIDDENHERD_RENAME(vmovdqa32, vmovdqu32));
__asm__(HIDDENHERD_RENAME(vmovdqa64, vmovdqu64));
#endif

namespace hiddenherd {

// GCC drops the size from an alias, and from a type in the class that uses it.
template <class Scalar, std::ptrdiff_t Width>
struct Lanes {
  typedef Scalar Type  // NOLINT(modernize-use-using)
      __attribute__((vector_size(sizeof(Scalar) * Width)));
};

// A number converts to a pack that has it in every lane.
template <std::ptrdiff_t Width>
struct Pack {
  static constexpr std::ptrdiff_t width = Width;
  using Reals = typename Lanes<double, Width>::Type;
  using Bits = typename Lanes<std::uint64_t, Width>::Type;

  Reals lanes;

  Pack() = default;
  // GCC fills the lanes one by one unless there is an addition.
  HIDDENHERD_INLINE Pack(const double all) : lanes(all + Reals{}) {}
  HIDDENHERD_INLINE Pack(const Reals& each) : lanes(each) {}
  // GCC would copy the whole structure in narrow pieces, by way of memory.
  // NOLINTBEGIN(modernize-use-equals-default)
  HIDDENHERD_INLINE Pack(const Pack& other) : lanes(other.lanes) {}
  HIDDENHERD_INLINE Pack& operator=(const Pack& other) {
    lanes = other.lanes;
    return *this;
  }
  // NOLINTEND(modernize-use-equals-default)

  HIDDENHERD_INLINE static Pack load(const double* const from) {
    Pack out;
    std::memcpy(&out.lanes, from, sizeof(Reals));
    return out;
  }

  HIDDENHERD_INLINE void store(double* const to) const {
    std::memcpy(to, &lanes, sizeof(Reals));
  }

  HIDDENHERD_INLINE friend void store(const Pack& from, double* const to) {
    from.store(to);
  }

  [[nodiscard]] HIDDENHERD_INLINE double sum() const {
    if constexpr (Width == 1) {
      return lanes[0];
    } else {
      Pack<Width / 2> low;
      Pack<Width / 2> high;
      split(low, high);
      return (low + high).sum();
    }
  }

  [[nodiscard]] HIDDENHERD_INLINE double greatest() const {
    double out = lanes[0];
    for (int k = 1; k < Width; ++k) out = std::max<double>(out, +lanes[k]);
    return out;
  }

  HIDDENHERD_INLINE friend Pack operator+(const Pack& a, const Pack& b) {
    return a.lanes + b.lanes;
  }
  HIDDENHERD_INLINE friend Pack operator-(const Pack& a, const Pack& b) {
    return a.lanes - b.lanes;
  }
  HIDDENHERD_INLINE friend Pack operator*(const Pack& a, const Pack& b) {
    return a.lanes * b.lanes;
  }
  HIDDENHERD_INLINE friend Pack operator/(const Pack& a, const Pack& b) {
    return a.lanes / b.lanes;
  }
  HIDDENHERD_INLINE friend Pack operator-(const Pack& a) { return -a.lanes; }

  // a b + c
  HIDDENHERD_INLINE friend Pack multiply_add(const Pack& a, const Pack& b,
                                             const Pack& c) {
    return a.lanes * b.lanes + c.lanes;
  }

  // `negative` in the lanes where the test's sign bit is set, and `otherwise`
  // in the rest. GCC compiles comparisons of wide packs lane by lane.
  HIDDENHERD_INLINE friend Pack by_sign(const Pack& test, const Pack& negative,
                                        const Pack& otherwise) {
    const Bits mask = -(reinterpret_cast<Bits>(test.lanes) >> 63U);
    return reinterpret_cast<Reals>(
        (mask & reinterpret_cast<Bits>(negative.lanes)) |
        (~mask & reinterpret_cast<Bits>(otherwise.lanes)));
  }

  HIDDENHERD_INLINE friend Pack larger(const Pack& a, const Pack& b) {
    if constexpr (Width == 2) return a.lanes > b.lanes ? a.lanes : b.lanes;
    return by_sign(a - b, b, a);
  }

  HIDDENHERD_INLINE friend Pack magnitude(const Pack& a) {
    return reinterpret_cast<Reals>(reinterpret_cast<Bits>(a.lanes) &
                                   (~0ULL >> 1U));
  }

 private:
  template <class Half>
  HIDDENHERD_INLINE void split(Half& low, Half& high) const {
    const auto* const bytes = reinterpret_cast<const char*>(&lanes);
    std::memcpy(&low.lanes, bytes, sizeof low.lanes);
    std::memcpy(&high.lanes, bytes + sizeof low.lanes, sizeof high.lanes);
  }
};

// Code that serves packs and doubles alike finds these for the latter.
inline double by_sign(const double test, const double negative,
                      const double otherwise) {
  return test < 0 ? negative : otherwise;
}

inline double magnitude(const double a) { return std::abs(a); }

inline void store(const double from, double* const to) { *to = from; }

template <class Real>
inline constexpr bool is_pack = !std::is_same_v<Real, double>;

// The most lanes that this processor has, or that the environment variable
// HIDDENHERD_LANES allows: 2, 4 or 8.
extern const std::ptrdiff_t widest_pack;

template <std::ptrdiff_t Width>
struct PackTag {
  using Type = Pack<Width>;
};

#ifdef HIDDENHERD_WIDE_PACKS
template <class Kernel>
__attribute__((target("avx2,fma"), flatten)) auto with_four_lanes(
    const Kernel& kernel) {
  return kernel(PackTag<4>{});
}

template <class Kernel>
__attribute__((target("avx512f,avx512dq,avx512vl,fma"), flatten)) auto
with_eight_lanes(const Kernel& kernel) {
  return kernel(PackTag<8>{});
}
#endif

template <std::ptrdiff_t Width, class Kernel>
HIDDENHERD_FLATTEN auto with_few_lanes(const Kernel& kernel) {
  return kernel(PackTag<Width>{});
}

// Calls kernel(tag), whose Type is the widest pack that `size` values can fill.
// The kernel, and all that it calls, must follow HIDDENHERD_BEGIN_PACKS.
template <class Kernel>
auto with_packs(const std::ptrdiff_t size, const Kernel& kernel) {
#ifdef HIDDENHERD_WIDE_PACKS
  const std::ptrdiff_t width = std::min(widest_pack, size);
  if (width >= 8) return with_eight_lanes(kernel);
  if (width >= 4) return with_four_lanes(kernel);
#endif
  return size >= 2 ? with_few_lanes<2>(kernel) : with_few_lanes<1>(kernel);
}

// Calls visit(i) with the first position of each pack among `size` values. The
// last pack overlaps the one before it, so that nothing past the end is read.
template <class P, class Visit>
HIDDENHERD_INLINE void each_pack(const std::ptrdiff_t size,
                                 const Visit& visit) {
  for (std::ptrdiff_t i = 0; i < size; i += P::width) {
    visit(std::min(i, size - P::width));
  }
}

}  // namespace hiddenherd
