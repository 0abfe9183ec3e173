// Merges a survey's rows into cells of like units, and its herds into those
// with the same results.
#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "numeric/gamma.h"
#include "survey/results.h"

namespace hiddenherd {
namespace {

void merge_cells(std::vector<Cell>& cells) {
  const auto key = [](const Cell& cell) {
    return std::tie(cell.group, cell.pattern, cell.kind);
  };
  std::sort(cells.begin(), cells.end(),
            [&](const Cell& a, const Cell& b) { return key(a) < key(b); });
  std::size_t kept = 0;
  for (const Cell& cell : cells) {
    if (kept > 0 && key(cells[kept - 1]) == key(cell)) {
      cells[kept - 1].units += cell.units;
    } else {
      cells[kept++] = cell;
    }
  }
  cells.resize(kept);
}

void merge_herds(std::vector<Herd>& all, MergedRows& out) {
  std::map<std::vector<double>, std::size_t> known;
  for (Herd& herd : all) {
    merge_cells(herd.cells);
    std::vector<double> key(herd.batches.begin(), herd.batches.end());
    key.push_back(-1);
    Eigen::Array2d units(0, 0);
    for (std::size_t k = 0; all.size() > 1 && k < herd.cells.size(); ++k) {
      const Cell& cell = herd.cells[k];
      key.insert(key.end(), {1.0 * cell.group, 1.0 * cell.pattern,
                             1.0 * cell.kind, cell.units});
      const Pattern& results =
          out.patterns[static_cast<std::size_t>(cell.pattern)];
      units[std::count(results.begin(), results.end(), 1) > 0 ? 1 : 0] +=
          cell.units;
    }
    herd.information = 2 + units.prod() / (units.sum() + 1);
    const auto [entry, fresh] = known.try_emplace(std::move(key), known.size());
    out.places.push_back(entry->second);
    if (fresh) {
      out.herds.push_back(std::move(herd));
    } else {
      out.herds[entry->second].copies += herd.copies;
    }
  }
}

// The distinct groups of the herd's rows, unless they are too many to save
// work.
std::vector<int> few_groups(const Survey& survey, const Herd& herd) {
  std::vector<int> out;
  for (const Cell& cell : herd.cells) {
    if (out.empty() || out.back() != cell.group) out.push_back(cell.group);
  }
  for (const Index row : herd.batches) out.push_back(survey.group[row]);
  std::sort(out.begin(), out.end());
  out.erase(std::unique(out.begin(), out.end()), out.end());
  if (static_cast<Index>(out.size()) >= survey.design.cols()) return {};
  return out;
}

}  // namespace

MergedRows::MergedRows(const Survey& survey, const bool apart) {
  const auto herd_of = [&](const Index row) {
    if (survey.has_herds()) return static_cast<std::size_t>(survey.herd[row]);
    return static_cast<std::size_t>(apart ? row : 0);
  };
  std::vector<Herd> all;
  const Tests tests(survey);
  std::map<Pattern, int> known;
  Pattern pattern(static_cast<std::size_t>(survey.tests()));
  // Adds units that were positive on each test with at least `least` positives
  // in their row, and negative on the others.
  const auto add = [&](const Index row, const double units,
                       const double least) {
    if (units == 0) return;
    const int kind = survey.kind[row];
    double chance = 1;
    Index t = 0;
    for (int& result : pattern) {
      const double found = survey.positives(row, t);
      const Index screen = survey.screen_of(t);
      const bool used = !std::isnan(found) &&
                        (screen < 0 || survey.positives(row, screen) >= least);
      result = used ? static_cast<int>(found >= least) : unused;
      if (tests.sensitivity_place(t) < 0)
        chance *= result_chance(result, survey.sensitivity(kind, t));
      ++t;
    }
    const auto [entry, fresh] =
        known.try_emplace(pattern, static_cast<int>(known.size()));
    if (fresh) patterns.push_back(pattern);
    all[herd_of(row)].cells.push_back({survey.group[row], entry->second, kind,
                                       units * survey.weight[row], chance});
  };
  for (Index row = 0; row < survey.rows(); ++row) {
    if (herd_of(row) >= all.size()) all.resize(herd_of(row) + 1);
    Herd& herd = all[herd_of(row)];
    herd.group = survey.group[row];
    if (survey.herd_weight.size() > 0)
      herd.copies = survey.herd_weight[survey.herd[row]];
    const auto found = survey.positives.row(row).array();
    const auto most_under = [&](const double level) {
      return (found < level).select(found, 0).maxCoeff();
    };
    double units = survey.sampled[row];
    positives += herd.copies * survey.weight[row] * most_under(infinity);
    int screens = 0;
    for (Index t = 0; t < survey.tests(); ++t)
      screens += static_cast<int>(found[t] > 0 && survey.screen_of(t) < 0);
    if (units > 1 && screens > 1) {
      herd.batches.push_back(row);
      continue;
    }
    // Each test's positives are among those of every test that has more.
    double level = infinity;
    while (units > 0) {
      const double next = most_under(level);
      constant += herd.copies * survey.weight[row] * log_choose(units, next);
      add(row, units - next, level);
      level = units = next;
    }
  }
  merge_herds(all, *this);
  for (Herd& herd : herds) herd.groups = few_groups(survey, herd);
}

}  // namespace hiddenherd
