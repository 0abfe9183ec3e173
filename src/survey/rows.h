#pragma once

#include <vector>

#include "survey/survey.h"

namespace hiddenherd {

// Rows that the core has made itself, by drawing or by planning a survey.
class SurveyRows {
 public:
  // A `herd` of -1 means that the survey has none.
  void add(const int group, const int kind, const int herd,
           const double sampled, const double weight, const Vector& positives) {
    group_.push_back(group);
    kind_.push_back(kind);
    if (herd >= 0) herd_.push_back(herd);
    sampled_.push_back(sampled);
    weight_.push_back(weight);
    by_row_.insert(by_row_.end(), positives.data(),
                   positives.data() + positives.size());
  }

  // The `model` with these rows. The result lasts as long as both do.
  Survey in(const Survey& model) {
    const auto size = static_cast<Index>(group_.size());
    positives_ = MatrixView(by_row_.data(), model.tests(), size).transpose();
    return {model.design,
            model.offset,
            model.share,
            model.units,
            model.sensitivity,
            model.specificity,
            {group_.data(), size},
            {kind_.data(), size},
            {sampled_.data(), size},
            {weight_.data(), size},
            view(positives_),
            model.estimated,
            model.validation,
            IntegersView(herd_.data(), herd_.empty() ? 0 : size),
            model.herd_weight,
            model.affected,
            model.confirms};
  }

 private:
  std::vector<int> group_;
  std::vector<int> kind_;
  std::vector<int> herd_;
  std::vector<double> sampled_;
  std::vector<double> weight_;
  std::vector<double> by_row_;
  Matrix positives_;
};

}  // namespace hiddenherd
