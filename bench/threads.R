# A bootstrap on two threads, beside one. Usage: Rscript bench/threads.R

source("bench/common.R")
fit <- fit_truncated(farm_formula, peer_data("farmsubmission"))
times <- race(list(
  function() bootstrap(fit, threads = 2), function() bootstrap(fit)
))
report("2,000 replicates, two threads, farms", times[1], "one thread", times[2])
