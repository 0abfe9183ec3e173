#include "regression/effects.h"

#include <memory>

#include "numeric/whiten.h"
#include "regression/likelihood.h"
#include "regression/starts.h"

namespace hiddenherd {
namespace {

class EffectsLikelihood {
 public:
  EffectsLikelihood(const CountModel& model, const CountTable& table,
                    Index effects);

  [[nodiscard]] const Sparse& pattern() const { return pattern_; }

  // `parameters` are the dense ones, and then the effects.
  void evaluate(const Vector& parameters, Pass& out) const;

 private:
  void add_block(Index start, const TermBlock& terms, Pass& out) const;

  const CountModel& model_;
  const CountTable& table_;
  // Only effects that share a row have an entry, and a row's pairs of effects
  // have their places among the entries.
  Sparse pattern_;
  Eigen::MatrixXi place_;
};

EffectsLikelihood::EffectsLikelihood(const CountModel& model,
                                     const CountTable& table,
                                     const Index effects)
    : model_(model),
      table_(table),
      pattern_(effects, effects),
      place_(table.rows, table.effect.cols() * (table.effect.cols() + 1) / 2) {
  // Later groups' effects have later places, so these are in the lower
  // triangle.
  const auto each_pair = [&](const bool own, const auto& visit) {
    for (Index g = 0, pair = 0; g < table.effect.cols(); ++g) {
      for (Index h = 0; h <= g; ++h, ++pair) {
        for (Index row = 0; (own || h < g) && row < table.rows; ++row) {
          visit(table.effect(row, g), table.effect(row, h), place_(row, pair));
        }
      }
    }
  };
  std::vector<Eigen::Triplet<double>> entries;
  entries.reserve(static_cast<std::size_t>(effects));
  for (int j = 0; j < effects; ++j) entries.emplace_back(j, j, 0);
  each_pair(false, [&](const int i, const int j, int& /*place*/) {
    entries.emplace_back(i, j, 0);
  });
  pattern_.setFromTriplets(entries.begin(), entries.end());
  each_pair(true, [&](const int i, const int j, int& place) {
    place = static_cast<int>(&pattern_.coeffRef(i, j) - pattern_.valuePtr());
  });
}

void EffectsLikelihood::evaluate(const Vector& parameters, Pass& out) const {
  out.dense.reset(table_.design.cols());
  out.slope.setZero(pattern_.rows());
  out.cross.setZero(table_.design.cols(), pattern_.rows());
  out.among = pattern_;
  TermBlock terms;
  for_each_block(table_, table_.weight, parameters,
                 [&](const Index start, const RowBlock& block) {
                   model_.log_likelihood(block, terms);
                   accumulate(table_, table_.weight, start, terms, out.dense);
                   if (place_.cols() > 0) add_block(start, terms, out);
                 });
}

void EffectsLikelihood::add_block(const Index start, const TermBlock& terms,
                                  Pass& out) const {
  const Index size = table_.block_size(start);
  const auto weight = table_.weight.segment(start, size);
  const auto weighted = [&](const BlockColumn& term) {
    return weight.cwiseProduct(VectorView(term.data(), size));
  };
  // Adds each row's value to the entry that its place gives.
  const auto scatter = [&](const auto& values, const int* const place,
                           double* const to, const Index stride) {
    for (Index i = 0; i < size; ++i) to[place[i] * stride] += values[i];
  };
  for (Index pair = 0; pair < place_.cols(); ++pair) {
    scatter(-weighted(terms.second[0]), &place_(start, pair),
            out.among.valuePtr(), 1);
  }
  for (Index g = 0; g < table_.effect.cols(); ++g) {
    const int* const effect = &table_.effect(start, g);
    scatter(weighted(terms.first[0]), effect, out.slope.data(), 1);
    for (std::size_t k = 0; k < table_.parts(); ++k) {
      for (Index j = table_.part_start[k]; j < table_.part_start[k + 1]; ++j) {
        scatter(-weighted(terms.second[triangle(k, 0)])
                     .cwiseProduct(table_.design.col(j).segment(start, size)),
                effect, out.cross.data() + j, out.cross.rows());
      }
    }
  }
}

}  // namespace

Penalisable penalisable(const CountModel& model, const CountTable& table,
                        const Index effects) {
  const auto likelihood =
      std::make_shared<EffectsLikelihood>(model, table, effects);
  return {[likelihood](const Vector& parameters, Pass& out) {
            likelihood->evaluate(parameters, out);
          },
          [&table](const Vector& step) { return largest_change(table, step); },
          likelihood->pattern(),
          table.design.cols(),
          table.part_size(0),
          newton_control(table)};
}

std::vector<Matrix> whiten_unpenalised(const CountModel& model,
                                       CountTable& table,
                                       const PenaltyBlocks& blocks) {
  std::vector<Matrix> out;
  for (std::size_t k = 0; k < table.parts(); ++k) {
    const Index kept = k == 0 ? blocks.column.size() : 0;
    const Matrix free =
        whitening_transform(table.part(k).leftCols(table.part_size(k) - kept),
                            information_share(model, table, k));
    Matrix& transform =
        out.emplace_back(Matrix::Zero(free.rows() + kept, free.cols() + kept));
    transform.topLeftCorner(free.rows(), free.cols()) = free;
    transform.bottomRightCorner(kept, kept).setIdentity();
  }
  transform_design(table, out);
  return out;
}

}  // namespace hiddenherd
