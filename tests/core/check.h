// The least that the core's tests need, so that they build without R.
#pragma once

#include <cstring>
#include <initializer_list>

#include "numeric/interrupt.h"
#include "numeric/newton.h"

namespace hiddenherd {

bool add_test(const char* name, void (*body)());
void check(bool holds, const char* what, const char* file, int line);
void check_near(double actual, double expected, double tolerance,
                const char* what, const char* file, int line);

// The largest gap between the stated derivatives and central differences,
// relative to their size.
double derivative_error(Objective& objective, const Vector& point);

// Bit for bit, so that NaN equals NaN.
template <class Dense>
bool identical(const Dense& a, const Dense& b) {
  return a.size() == b.size() &&
         std::memcmp(a.data(), b.data(), sizeof(double) * a.size()) == 0;
}

inline Vector values(const std::initializer_list<double> list) {
  return VectorView(list.begin(), static_cast<Index>(list.size()));
}

struct Interrupt {};

template <class Body>
bool interrupted(const Body& body) {
  try {
    body();
  } catch (const Interrupt&) {
    return true;
  }
  return false;
}

// Whether the body stops when the user has already pressed Ctrl-C.
template <class Body>
bool heeds_ctrl_c(const Body& body) {
  set_interrupt_hook([] { throw Interrupt{}; });
  const bool stopped = interrupted(body);
  set_interrupt_hook(nullptr);
  return stopped;
}

inline constexpr double z95 = 1.959963984540054;

}  // namespace hiddenherd

#define TEST(name)                                 \
  void name();                                     \
  const bool name##_added = add_test(#name, name); \
  void name()
#define CHECK(...) check((__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)
#define CHECK_NEAR(actual, expected, tolerance) \
  check_near(actual, expected, tolerance, #actual, __FILE__, __LINE__)
