# One zero-truncated Poisson fit with its N, on the 12,036 farms.
# Usage: Rscript bench/fit.R

source("bench/common.R")
need("VGAM")
farms <- peer_data("farmsubmission")

runs <- list(
  ours = function() popsize(fit_truncated(farm_formula, farms))$estimate,
  VGAM = function() {
    fit <- VGAM::vglm(farm_formula, VGAM::pospoisson, farms)
    sum(1 / -expm1(-exp(fit@predictors)))
  },
  singleRcapture = function() {
    fit <- singleRcapture::estimatePopsize(
      farm_formula, farms, singleRcapture::ztpoisson()
    )
    fit$populationSize$pointEstimate
  }
)
estimates <- vapply(runs, function(run) run(), 0)
stopifnot(diff(range(estimates)) < 0.1)

times <- race(runs, rounds = 21)
peer <- names(which.min(times[-1]))
report("Poisson fit and N, farms", times[["ours"]], peer, times[[peer]])
report("The same, beside VGAM", times[["ours"]], "VGAM", times[["VGAM"]])
