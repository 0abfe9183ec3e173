# The bootstrap and deletion diagnostics, beside singleRcapture's.
# Usage: Rscript bench/resample.R

source("bench/common.R")

peer_fit <- function(formula, data, ...) {
  suppressWarnings(singleRcapture::estimatePopsize(
    formula, data, singleRcapture::ztpoisson(), ...
  ))
}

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

compare_bootstraps <- function(label, formula, data, ...) {
  fit <- fit_truncated(formula, data)
  each <- vapply(names(peer_kinds), function(kind) {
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
    c(times[["ours"]] / 2000, (times[["peer"]] - times[["plain"]]) / 40)
  }, numeric(2))
  task <- paste0("Bootstrap replicate, ", label, ", ")
  report(
    paste0(task, "each default"), "singleRcapture", each[1, "conditional"],
    each[2, "parametric"], ...
  )
  for (kind in names(peer_kinds)) {
    report(
      paste0(task, kind), "singleRcapture", each[1, kind], each[2, kind], ...
    )
  }
}

set.seed(1)
farms <- peer_data("farmsubmission")
dutch <- peer_data("netherlandsimmigrant")
compare_bootstraps("farms", farm_formula, farms, target = 60, goal = 150)
compare_bootstraps("Dutch", dutch_formula, dutch, target = 500)

fit <- fit_truncated(farm_formula, farms)
times <- race(rounds = 5, list(
  one = function() bootstrap(fit, "conditional", 2000, 1),
  two = function() bootstrap(fit, "conditional", 2000, 2)
))
report("Bootstrap on two threads, farms", "one thread", times[2], times[1], 1.7)

fit <- fit_truncated(dutch_formula, dutch)
theirs <- peer_fit(dutch_formula, dutch)
times <- race(rounds = 1, warm = FALSE, list(
  ours = function() popsize_influence(fit, threads = 1),
  peer = function() suppressWarnings(singleRcapture::dfpopsize(theirs))
))
report("Influence on N, Dutch", "singleRcapture", times[1], times[2], 500)
