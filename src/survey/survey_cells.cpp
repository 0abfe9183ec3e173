// Merges a survey's rows into cells of like animals, and its herds into those
// with the same results.
#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "numeric/gamma.h"
#include "survey/survey_likelihood.h"

namespace hiddenherd {

std::vector<SurveyLikelihood::Cell> SurveyLikelihood::build_cells() {
  std::vector<Cell> cells;
  std::map<Pattern, int> known;
  Pattern pattern(static_cast<std::size_t>(survey_.tests()));
  cells.reserve(static_cast<std::size_t>(survey_.sampled.size()));
  const auto add = [&](const Index row, const double animals,
                       const bool positive) {
    if (animals == 0) return;
    double chance = 1;
    Index t = 0;
    for (int& result : pattern) {
      const double found = survey_.positives(row, t);
      const double sensitivity = survey_.sensitivity(survey_.age[row], t);
      const bool given = survey_.sensitivity_place(t++) < 0;
      result = std::isnan(found) ? -1 : static_cast<int>(positive && found > 0);
      if (result >= 0 && given)
        chance *= result == 1 ? sensitivity : 1 - sensitivity;
    }
    const auto [entry, fresh] =
        known.try_emplace(pattern, static_cast<int>(known.size()));
    if (fresh) patterns_.push_back(pattern);
    cells.push_back({survey_.has_herds() ? survey_.herd[row] : 0,
                     survey_.group[row], entry->second, survey_.age[row],
                     animals * survey_.weight[row], chance});
  };
  for (Index row = 0; row < survey_.sampled.size(); ++row) {
    const auto found = survey_.positives.row(row).array();
    const double most = (found > 0).select(found, 0).maxCoeff();
    const double animals = survey_.sampled[row];
    control_.scale += survey_.weight[row] * most;
    if (animals > 1 && (found > 0).count() > 1) {
      batches_.push_back(row);
      continue;
    }
    constant_ += survey_.weight[row] * log_choose(animals, most);
    add(row, most, true);
    add(row, animals - most, false);
  }
  const auto key = [](const Cell& cell) {
    return std::tie(cell.herd, cell.group, cell.pattern, cell.age);
  };
  std::sort(cells.begin(), cells.end(),
            [&](const Cell& a, const Cell& b) { return key(a) < key(b); });
  std::size_t kept = 0;
  for (const Cell& cell : cells) {
    if (kept > 0 && key(cells[kept - 1]) == key(cell)) {
      cells[kept - 1].animals += cell.animals;
    } else {
      cells[kept++] = cell;
    }
  }
  cells.resize(kept);
  return cells;
}

void SurveyLikelihood::build_herds(std::vector<Cell> cells) {
  if (!survey_.has_herds()) {
    herds_.push_back({std::move(cells), batches_, 1, 0, {}});
    return;
  }
  const auto place = [](const int i) { return static_cast<std::size_t>(i); };
  std::vector<Herd> all(place(survey_.herd.maxCoeff() + 1));
  for (const Cell& cell : cells) all[place(cell.herd)].cells.push_back(cell);
  for (const Index row : batches_)
    all[place(survey_.herd[row])].batches.push_back(row);
  std::map<std::vector<double>, std::size_t> known;
  for (Herd& herd : all) {
    std::vector<double> key(herd.batches.begin(), herd.batches.end());
    key.push_back(-1);
    Eigen::Array2d animals(0, 0);
    for (const Cell& cell : herd.cells) {
      key.insert(key.end(), {1.0 * cell.group, 1.0 * cell.pattern,
                             1.0 * cell.age, cell.animals});
      const Pattern& results = patterns_[place(cell.pattern)];
      animals[std::count(results.begin(), results.end(), 1) > 0 ? 1 : 0] +=
          cell.animals;
    }
    herd.information = 2 + animals.prod() / (animals.sum() + 1);
    const auto [entry, fresh] = known.try_emplace(std::move(key), known.size());
    herd_place_.push_back(entry->second);
    if (fresh) {
      herds_.push_back(std::move(herd));
    } else {
      herds_[entry->second].copies += 1;
    }
  }
}

}  // namespace hiddenherd
