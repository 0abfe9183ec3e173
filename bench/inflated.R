# The zero-inflated Poisson beside pscl, and the truncated negative binomial
# beside glmmTMB, on the farms. Ours include the search for local maxima.
# Usage: Rscript bench/inflated.R

source("bench/common.R")
need(c("pscl", "glmmTMB"))
farms <- peer_data("farmsubmission")

compare <- function(task, peer, ...) {
  runs <- list(...)
  loglik <- vapply(runs, function(run) as.double(stats::logLik(run())), 0)
  stopifnot(abs(diff(loglik)) < 0.001)
  times <- race(runs, warm = FALSE)
  report(task, times[1], peer, times[2])
}

zeros <- I(TOTAL_SUB - 1) ~ log_size + C_TYPE | 1
compare(
  "Zero-inflated Poisson, farms", "pscl",
  function() fit_zero_inflated(zeros, farms),
  function() pscl::zeroinfl(zeros, farms)
)
compare(
  "Truncated negative binomial, farms", "glmmTMB",
  function() fit_truncated(farm_formula, farms, "negbin"),
  function() glmmTMB::glmmTMB(farm_formula, farms, glmmTMB::truncated_nbinom2)
)
