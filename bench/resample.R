# A bootstrap replicate on one thread, beside singleRcapture's, kind for kind.
# Usage: Rscript bench/resample.R

source("bench/common.R")

# singleRcapture's names for the same three kinds.
peer_kinds <- c(
  conditional = "nonparametric", population = "semiparametric",
  parametric = "parametric"
)

bootstrap <- function(fit, kind, replicates, threads) {
  suppressWarnings(popsize(fit,
    interval = "bootstrap", resample = kind, replicates = replicates,
    threads = threads
  ))
}

compare_bootstraps <- function(label, formula, data) {
  fit <- fit_truncated(formula, data)
  for (kind in names(peer_kinds)) {
    control <- singleRcapture::controlPopVar(
      B = 40, bootType = peer_kinds[[kind]]
    )
    times <- race(rounds = 3, list(
      ours = function() bootstrap(fit, kind, 2000, 1),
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
farms <- peer_data("farmsubmission")
compare_bootstraps("farms", farm_formula, farms)
compare_bootstraps("Dutch", dutch_formula, peer_data("netherlandsimmigrant"))

fit <- fit_truncated(farm_formula, farms)
times <- race(rounds = 5, list(
  one = function() bootstrap(fit, "conditional", 2000, 1),
  two = function() bootstrap(fit, "conditional", 2000, 2)
))
report("2,000 replicates, two threads, farms", times[2], "one thread", times[1])
