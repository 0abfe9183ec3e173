// A prevalence survey as the core sees it. Its model has three parts: a herd
// has a prevalence at birth (herds.h), which gives each sampling unit a chance
// of infection (unit.h), which gives the results of the tests (tests.h).
#pragma once

#include "survey/unit.h"

namespace hiddenherd {

// A run of neighbouring parameters.
struct Block {
  Index start = 0;
  Index size = 0;

  [[nodiscard]] Index end() const { return start + size; }

  template <class Dense>
  [[nodiscard]] auto of(Dense& parameters) const {
    return parameters.segment(start, size);
  }
};

// Where each parameter is. Saved fits hold parameters in this order, so a new
// block goes at the end.
struct Blocks {
  // The coefficients of the logit of the prevalence at birth.
  Block infection;
  // Each test's logit of a false positive.
  Block errors;
  // The logits of the sensitivities that are estimated.
  Block sensitivities;
  // The parameter of herd_sigma(), if there is a herd effect.
  Block spread;
  // The coefficients of the logit of the share of herds that are affected.
  Block affected;

  [[nodiscard]] Block accuracies() const {
    return {errors.start, errors.size + sensitivities.size};
  }
  [[nodiscard]] Index size() const { return affected.end(); }
};

struct Survey {
  // A row for each group of units with the same covariates. The columns are
  // orthonormal under `share`, the proportion of units in each group.
  MatrixView design;
  VectorView offset;
  VectorView share;
  Units units;
  // By kind of unit and test. An estimated sensitivity has a first guess here.
  MatrixView sensitivity;
  // By test; NaN where the specificity is to be estimated.
  VectorView specificity;
  // For each row of the data: its group and its kind of unit, from zero; its
  // number of units; and how many times the row occurs.
  IntegersView group;
  IntegersView kind;
  VectorView sampled;
  VectorView weight;
  // By row and test; NaN where the test was not used.
  MatrixView positives;
  // The tests whose sensitivity is estimated.
  Integers estimated{};
  // A validation study's positives and animals, in a row for each accuracy.
  Matrix validation{};
  // Each row's herd, from zero, if there is a herd effect.
  Integers herd{};
  // Each herd's sampling weight, if herds have them.
  Vector herd_weight{};
  // If herds may be free, a design like the first for the share affected.
  Matrix affected{};
  // For each test, the test whose positives alone it was used on, or -1. Empty
  // if no test confirms another.
  Integers confirms{};

  [[nodiscard]] Index rows() const { return sampled.size(); }
  [[nodiscard]] Index tests() const { return specificity.size(); }
  [[nodiscard]] bool has_herds() const { return herd.size() > 0; }

  [[nodiscard]] bool has_free_herds() const { return affected.cols() > 0; }
  [[nodiscard]] Index screen_of(const Index test) const {
    return confirms.size() > 0 ? confirms[test] : -1;
  }

  // Whether every group has a prevalence of its own.
  [[nodiscard]] bool saturated() const {
    return design.rows() == design.cols();
  }

  [[nodiscard]] Blocks blocks() const {
    return blocks(design.cols(), affected.cols());
  }

  // The layout if the two linear predictors had so many variables.
  [[nodiscard]] Blocks blocks(const Index of_infection,
                              const Index of_affected) const {
    Blocks out{{0, of_infection}, {}, {}, {}, {}};
    out.errors = {out.infection.end(), tests()};
    out.sensitivities = {out.errors.end(), estimated.size()};
    out.spread = {out.sensitivities.end(), has_herds() ? 1 : 0};
    out.affected = {out.spread.end(), of_affected};
    return out;
  }

  // Each group's logit of the prevalence at birth, in the median herd.
  [[nodiscard]] Vector links(const Vector& parameters) const {
    return offset + design.lazyProduct(blocks().infection.of(parameters));
  }

  // Each group's logit of the share of herds affected, if herds may be free.
  [[nodiscard]] Vector affected_links(const Vector& parameters) const {
    return affected.lazyProduct(blocks().affected.of(parameters));
  }
};

}  // namespace hiddenherd
