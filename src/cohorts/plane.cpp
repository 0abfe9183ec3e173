#include "cohorts/plane.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace hiddenherd {

double Piece::animals_at(const double age) const {
  const double fraction = age - std::floor(from);
  return density * (younger ? 1 - fraction : fraction);
}

double Piece::animals() const {
  return animals_at((from + to) / 2) * (to > from ? to - from : 1);
}

std::vector<Piece> pieces_of(const Region& region, const StandingAges& ages) {
  std::vector<Piece> out;
  const auto add = [&](const double from, const double to,
                       const double density) {
    for (const bool younger : {true, false}) {
      const double gap = std::floor(from) + (younger ? 0 : 1);
      const double cohort =
          std::isnan(region.cohort) ? region.year - gap : region.cohort;
      const Piece piece{static_cast<int>(cohort + gap),
                        static_cast<int>(cohort),
                        from,
                        to,
                        younger,
                        density};
      if ((std::isnan(region.year) || region.year == cohort + gap) &&
          piece.animals() > 0)
        out.push_back(piece);
    }
  };
  if (region.from == region.to) add(region.from, region.to, 1);
  for (Index j = 0; j < ages.share.size(); ++j) {
    const double end = std::min(region.to, ages.to[j]);
    double from = std::max(region.from, ages.from[j]);
    while (from < end) {
      const double to = std::min(std::floor(from) + 1, end);
      add(from, to, ages.share[j] / (ages.to[j] - ages.from[j]));
      from = to;
    }
  }
  return out;
}

Integers overlapping(const std::vector<Region>& regions,
                     const StandingAges& ages) {
  using Span = std::tuple<double, double, int>;
  std::map<std::tuple<int, int, int>, std::vector<Span>> cells;
  int row = 0;
  for (const Region& region : regions) {
    for (const Piece& piece : pieces_of(region, ages))
      cells[{region.stream, piece.year, piece.cohort}].emplace_back(
          piece.from, piece.to, row);
    ++row;
  }
  Integers out = Integers::Constant(row, -1);
  for (auto& cell : cells) {
    std::sort(cell.second.begin(), cell.second.end());
    double reached = -infinity;
    int by = -1;
    for (const auto& [from, to, own] : cell.second) {
      if (from < reached - 1e-9) {
        out[own] = by;
        out[by] = own;
      }
      if (to > reached) std::tie(reached, by) = std::tie(to, own);
    }
  }
  return out;
}

}  // namespace hiddenherd
