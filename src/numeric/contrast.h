// Limits of a sum of estimates, from the limits of each.
#pragma once

#include "numeric/algebra.h"

namespace hiddenherd {

// How far the sum can rise. Each term has a score: it rises by its distance
// `out` at a score of 1, and falls by its distance `in` at a score of -1. The
// scores stay within the ellipsoid of this correlation. For independent terms
// the distances `out` add in squares, which is Newcombe's method.
double furthest_rise(const Vector& out, const Vector& in,
                     const Matrix& correlation);

}  // namespace hiddenherd
