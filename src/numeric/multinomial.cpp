#include "numeric/multinomial.h"

#include <algorithm>
#include <array>
#include <vector>

namespace hiddenherd {

Multinomial::Multinomial(const Vector& weight, const double draws)
    : draws_(draws) {
  if (draws <= 32 * static_cast<double>(weight.size())) {
    build_aliases(weight);
    return;
  }
  share_.resize(weight.size());
  double rest = 0;
  for (Index i = weight.size() - 1; i >= 0; --i) {
    rest += weight[i];
    share_[i] = weight[i] > 0 ? weight[i] / rest : 0;
  }
}

// Vose (1991), IEEE Transactions on Software Engineering.
void Multinomial::build_aliases(const Vector& weight) {
  const auto cells = static_cast<std::uint32_t>(weight.size());
  Vector chance = weight * (cells / weight.sum());
  Index heaviest = 0;
  weight.maxCoeff(&heaviest);
  cells_.assign(cells, {0, static_cast<std::uint32_t>(heaviest)});
  std::vector<std::uint32_t> light;
  std::vector<std::uint32_t> heavy;
  for (std::uint32_t i = 0; i < cells; ++i)
    (chance[i] < 1 ? light : heavy).push_back(i);
  while (!light.empty() && !heavy.empty()) {
    const std::uint32_t filled = light.back();
    const std::uint32_t donor = heavy.back();
    light.pop_back();
    cells_[filled].alias = donor;
    chance[donor] -= 1 - chance[filled];
    if (chance[donor] < 1) {
      heavy.pop_back();
      light.push_back(donor);
    }
  }
  for (const std::uint32_t full : heavy) cells_[full].alias = full;
  for (std::uint32_t i = 0; i < cells; ++i)
    cells_[i].keep = fixed_point(chance[i]);
}

void Multinomial::draw(Random& random, Vector& out) const {
  out.setZero(std::max(share_.size(), static_cast<Index>(cells_.size())));
  if (cells_.empty()) {
    double left = draws_;
    for (Index i = 0; i < out.size() && left > 0; ++i) {
      left -= out[i] = random.binomial(left, share_[i]);
    }
    return;
  }
  // Choosing a batch of cells before counting any keeps a count from waiting on
  // the choice before it.
  std::array<std::uint32_t, 256> chosen;
  const std::uint64_t size = cells_.size();
  for (auto left = static_cast<std::size_t>(draws_); left > 0;) {
    const std::size_t batch = std::min(left, chosen.size());
    for (std::size_t k = 0; k < batch; ++k) {
      // A uniform number times the size, with 32 bits after the point.
      const std::uint64_t bits = random.bits();
      const std::uint64_t position =
          (bits >> 32U) * size + ((bits & 0xffffffffU) * size >> 32U);
      const auto own = static_cast<std::uint32_t>(position >> 32U);
      const Cell cell = cells_[own];
      // Arithmetic in place of a branch that could not be predicted.
      const auto moved = static_cast<std::uint32_t>(
          static_cast<std::uint32_t>(position) >= cell.keep);
      chosen[k] = own ^ (-moved & (cell.alias ^ own));
    }
    for (std::size_t k = 0; k < batch; ++k) out[chosen[k]] += 1;
    left -= batch;
  }
}

}  // namespace hiddenherd
