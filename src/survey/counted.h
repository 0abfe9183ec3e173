// Shares that someone could count, in herds of known size. ?prevalence has the
// method.
#pragma once

#include <vector>

#include "numeric/algebra.h"

namespace hiddenherd {

// Each row is a herd's animals in one domain, such as a region in a year. Herds
// and domains are numbered from zero, and a herd's rows are together.
struct WeightedShares {
  IntegersView herd;
  IntegersView domain;
  VectorView weight;
  VectorView share;
};

// The covariance of the domains' weighted means of the shares, from leaving out
// one herd at a time. A domain with one herd is compared with the mean of all.
Matrix jackknife_covariance(const WeightedShares& rows, Index domains);

// A herd's `size` may be infinite.
struct TestedHerd {
  double size;
  double tested;
  double positive;
};

struct Accuracy {
  double sensitivity;
  double specificity;
};

// A herd's likelihood at each prevalence of a grid, from the `first` that is
// not negligible; and the `count` of herds that share that likelihood.
struct Band {
  Index first;
  Vector values;
  double count;
};

// Herds of like size. `over` is the share of them that would be over the
// threshold at each prevalence of their grid.
struct SizeClass {
  std::vector<Band> herds;
  Vector over;
};

// The herds drawn from one stratum, sorted into classes of size.
std::vector<SizeClass> size_classes(std::vector<TestedHerd> herds,
                                    Accuracy test, double threshold);

}  // namespace hiddenherd
