// The plane of age and time, on which a row of a programme's table is a region.
#pragma once

#include <vector>

#include "numeric/algebra.h"

namespace hiddenherd {

// Classes of the standing animals' ages, each of some width, and their shares.
struct StandingAges {
  VectorView from;
  VectorView to;
  VectorView share;
};

// A stream's animals of some ages in one year, of one cohort, or both; the
// other is NaN. Equal ends mean an exact age.
struct Region {
  int stream;
  double year;
  double cohort;
  double from;
  double to;
};

// The part of a region that is in one year, one cohort, one whole year of age
// and one class of the population. Births are even through the year, so of the
// animals aged k + u, a share 1 - u were born k years ago, and are `younger`.
struct Piece {
  int year;
  int cohort;
  double from;
  double to;
  bool younger;
  double density;

  // The density of the piece's animals at an age in it.
  [[nodiscard]] double animals_at(double age) const;
  // Their share of the population; or at an exact age, of those of that age.
  [[nodiscard]] double animals() const;
};

std::vector<Piece> pieces_of(const Region& region, const StandingAges& ages);

// For each region, another of its stream that holds some of the same animals,
// or -1. Two samples at one exact age are different animals.
Integers overlapping(const std::vector<Region>& regions,
                     const StandingAges& ages);

}  // namespace hiddenherd
