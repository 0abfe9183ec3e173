#include "numeric/multinomial.h"

#include <algorithm>
#include <vector>

namespace hiddenherd {

Multinomial::Multinomial(const Vector& weight, const double draws)
    : draws_(draws), chance_(weight.size()) {
  if (draws <= 32 * static_cast<double>(weight.size())) {
    build_aliases(weight);
    return;
  }
  double rest = 0;
  for (Index i = weight.size() - 1; i >= 0; --i) {
    rest += weight[i];
    chance_[i] = weight[i] > 0 ? weight[i] / rest : 0;
  }
}

// Vose (1991), IEEE Transactions on Software Engineering.
void Multinomial::build_aliases(const Vector& weight) {
  const auto cells = static_cast<int>(weight.size());
  chance_ = weight * (cells / weight.sum());
  even_ = (chance_.array() >= 1).all();
  Index heaviest = 0;
  weight.maxCoeff(&heaviest);
  alias_.setConstant(cells, static_cast<int>(heaviest));
  std::vector<int> light;
  std::vector<int> heavy;
  for (int i = 0; i < cells; ++i) (chance_[i] < 1 ? light : heavy).push_back(i);
  while (!light.empty() && !heavy.empty()) {
    const int filled = light.back();
    const int donor = heavy.back();
    light.pop_back();
    alias_[filled] = donor;
    chance_[donor] -= 1 - chance_[filled];
    if (chance_[donor] < 1) {
      heavy.pop_back();
      light.push_back(donor);
    }
  }
}

void Multinomial::draw(Random& random, Vector& out) const {
  const Index cells = chance_.size();
  out.setZero(cells);
  if (alias_.size() == 0) {
    double left = draws_;
    for (Index i = 0; i < cells && left > 0; ++i) {
      left -= out[i] = random.binomial(left, chance_[i]);
    }
    return;
  }
  const auto size = static_cast<double>(cells);
  for (auto left = static_cast<Index>(even_ ? draws_ : 0); left > 0; --left) {
    out[std::min(static_cast<Index>(random.uniform() * size), cells - 1)] += 1;
  }
  for (auto left = static_cast<Index>(even_ ? 0 : draws_); left > 0; --left) {
    const double position = random.uniform() * size;
    const Index cell = std::min(static_cast<Index>(position), cells - 1);
    // Arithmetic in place of a branch that could not be predicted.
    const auto moved = static_cast<Index>(
        position - static_cast<double>(cell) >= chance_[cell]);
    out[cell + moved * (alias_[cell] - cell)] += 1;
  }
}

}  // namespace hiddenherd
