// The likelihood of the parameters together with the number hidden.
#pragma once

#include <algorithm>
#include <memory>

#include "popsize/refit.h"
#include "regression/likelihood.h"

namespace hiddenherd {

// The fit's own likelihood, plus a term in the number hidden and every row's h.
class FullLikelihood : public Likelihood {
 public:
  explicit FullLikelihood(const Analysis& analysis)
      : Likelihood(analysis.model, analysis.table, analysis.table.weight,
                   analysis.penalty),
        each_(analysis.table.rows) {}

  void set_hidden(const double hidden) { hidden_ = hidden; }

  // The most that can be hidden.
  [[nodiscard]] virtual double most() const { return infinity; }

  // The derivative in the number hidden, at the last point evaluated.
  [[nodiscard]] double slope() const { return slope_; }

  void evaluate(const Vector& parameters, Evaluation& out) final {
    Likelihood::evaluate(parameters, out);
    TermBlock terms;
    for_each_block(table(), weight(), parameters,
                   [&](const Index start, const RowBlock& block) {
                     model().hidden(block, terms);
                     std::copy_n(terms.value.begin(), block.size,
                                 each_.data() + start);
                   });
    slope_ = add_hidden(hidden_, each_, parameters, out);
  }

 protected:
  // Adds the term, given each row's h, and returns its slope in `hidden`.
  virtual double add_hidden(double hidden, const Vector& each,
                            const Vector& parameters, Evaluation& out) = 0;

  // A function of one row's h, and the weight of its gradient in a side sum.
  struct RowTerm {
    Jet<1> in_h;
    double pull;
  };

  // Adds the weighted sum of row_term(h) over the rows, and returns the
  // weighted sum of their pulls times the gradients of h.
  template <class Compute>
  Vector add_rows(const Vector& parameters, Evaluation& out,
                  const Compute& row_term) {
    Vector pull = Vector::Zero(parameters.size());
    TermBlock terms;
    for_each_block(table(), weight(), parameters,
                   [&](const Index start, const RowBlock& block) {
                     model().hidden(block, terms);
                     for (std::size_t i = 0; i < block.size; ++i) {
                       const CountModel::Term h = terms.get(i, table().parts());
                       const RowTerm term = row_term(h.value);
                       table().add_gradient(start + static_cast<Index>(i), h,
                                            block.weight[i] * term.pull, pull);
                       terms.set(i,
                                 chain(h, term.in_h.value, term.in_h.first[0],
                                       term.in_h.second[0]));
                     }
                     accumulate(table(), weight(), start, terms, out);
                   });
    return pull;
  }

 private:
  double hidden_ = 0;
  double slope_ = 0;
  Vector each_;
};

// Where the hidden holdings are unseen.
std::unique_ptr<FullLikelihood> empirical_likelihood(const Analysis& analysis);

// Where they are among the observed zeros.
std::unique_ptr<FullLikelihood> zeros_likelihood(const Analysis& analysis);

inline std::unique_ptr<FullLikelihood> full_likelihood(const Analysis& of) {
  return of.model.traits.sees_zeros() ? zeros_likelihood(of)
                                      : empirical_likelihood(of);
}

}  // namespace hiddenherd
