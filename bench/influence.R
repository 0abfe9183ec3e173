# Each holding's influence on N, beside singleRcapture's.
# Usage: Rscript bench/influence.R

source("bench/common.R")
dutch <- peer_data("netherlandsimmigrant")
fit <- fit_truncated(dutch_formula, dutch)
theirs <- peer_fit(dutch_formula, dutch)
times <- race(rounds = 1, warm = FALSE, list(
  ours = function() popsize_influence(fit, threads = 1),
  peer = function() suppressWarnings(singleRcapture::dfpopsize(theirs))
))
report("Influence on N, Dutch", times[1], "singleRcapture", times[2])
