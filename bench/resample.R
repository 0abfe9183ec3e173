# A bootstrap replicate on one thread, beside singleRcapture's, kind for kind.
# Usage: Rscript bench/resample.R

source("bench/common.R")

# singleRcapture's names for the same three kinds.
peer_kinds <- c(
  conditional = "nonparametric", population = "semiparametric",
  parametric = "parametric"
)

compare_bootstraps <- function(label, formula, data) {
  fit <- fit_truncated(formula, data)
  for (kind in names(peer_kinds)) {
    control <- singleRcapture::controlPopVar(
      B = 40, bootType = peer_kinds[[kind]]
    )
    times <- race(rounds = 3, list(
      ours = function() bootstrap(fit, kind),
      plain = function() peer_fit(formula, data),
      peer = function() {
        peer_fit(formula, data, popVar = "bootstrap", controlPopVar = control)
      }
    ))
    report(
      paste0("A ", kind, " bootstrap replicate, ", label),
      times[["ours"]] / 2000,
      "singleRcapture", (times[["peer"]] - times[["plain"]]) / 40
    )
  }
}

set.seed(1)
compare_bootstraps("farms", farm_formula, peer_data("farmsubmission"))
compare_bootstraps("Dutch", dutch_formula, peer_data("netherlandsimmigrant"))
