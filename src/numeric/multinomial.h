#pragma once

#include <cstdint>
#include <vector>

#include "numeric/algebra.h"
#include "numeric/random.h"

namespace hiddenherd {

// Shares a fixed number of draws among cells in proportion to their weights.
// Time and memory grow with the cells, never with the number of draws.
class Multinomial {
 public:
  Multinomial(const Vector& weight, double draws);

  void draw(Random& random, Vector& out) const;

 private:
  void build_aliases(const Vector& weight);

  double draws_;
  // With many draws to a cell, each takes this binomial share of those left.
  Vector share_;
  // With few, each draw is made singly from Walker's alias table.
  struct Cell {
    // The chance of keeping the cell, in parts of 2^32.
    std::uint32_t keep;
    std::uint32_t alias;
  };
  std::vector<Cell> cells_;
};

}  // namespace hiddenherd
