#pragma once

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
  // With few draws to a cell, each is made singly from Walker's alias table,
  // and `chance_` is that of keeping a cell. With many, each cell takes a
  // binomial share of those left, and `chance_` is that share.
  Vector chance_;
  Integers alias_;
  // Whether the cells weigh the same, so that no draw needs the table.
  bool even_ = false;
};

}  // namespace hiddenherd
