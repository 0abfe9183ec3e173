// The predictor of each row of a programme's table: the logit of its chance of
// a positive, or the log of its mean number of clinical cases.
#pragma once

#include <optional>
#include <vector>

#include "cohorts/plane.h"
#include "numeric/newton.h"
#include "survey/curves.h"

namespace hiddenherd {

// A stream with no `sensitivity` is clinical. A test that `follows` the onset
// changes with an incubation period that is being estimated.
struct Stream {
  Curve sensitivity;
  std::optional<Detection> follows;
};

struct Programme {
  std::vector<Region> rows;
  std::vector<Stream> streams;
  StandingAges population;
  // The incubation period: given, or else of a kind to be `estimated`.
  Curve log_survival;
  std::optional<Incubation::Kind> estimated;
  // A row for each cohort from the `first`, which gives its logit at birth.
  int first_cohort;
  MatrixView births;
  // For each row, columns and an offset that add to its predictor.
  MatrixView effects;
  VectorView offset;
};

// The parameters are those of `births`, then those of `effects`, and then any
// two of the incubation period. Derivatives are first summed in the inner
// variables, which have each cohort's logit in place of the first of those.
class RowPredictors {
 public:
  explicit RowPredictors(const Programme& programme);

  [[nodiscard]] Index size() const { return map_.cols(); }
  [[nodiscard]] bool tested(Index row) const;
  // The largest change in an inner variable.
  [[nodiscard]] double step_length(const Vector& step) const;

  // Each row's predictor.
  Vector values(const Vector& parameters);

  // Each cohort's mean cases, if the rows have these `means`.
  Vector by_cohort(const Vector& parameters, const Vector& means);

  // The sum over the rows of a function of each row's predictor.
  void sum(const Vector& parameters,
           const std::function<Jet<1>(Index row, double predictor)>& term,
           Evaluation& out);

 private:
  // `factor` turns the prevalence at this age into the node's part in a mean.
  struct Node {
    double age;
    double weight;
    std::size_t stream;
    Jet<2> survival;
    Jet<2> factor;
  };
  // The integral over a piece, which many rows may share. Its variables are the
  // incubation period's two, and its cohort's logit.
  struct Integral {
    Index cohort;
    std::size_t first_node;
    std::size_t nodes;
    Jet<3> value;
  };
  struct Row {
    std::vector<std::size_t> integrals;
    double animals;
  };

  void add_nodes(const Piece& piece, std::size_t stream);
  void set_given_curves();
  void set_incubation(const Incubation& period);
  void move_to(const Vector& parameters);
  [[nodiscard]] double total(const Row& row) const;
  [[nodiscard]] double predictor(Index row, double total) const;

  const Programme& programme_;
  Matrix map_;
  Vector inner_;
  std::vector<Node> nodes_;
  std::vector<Integral> integrals_;
  std::vector<Row> rows_;
};

}  // namespace hiddenherd
