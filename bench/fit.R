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

times <- race(runs)
for (peer in names(runs)[-1]) {
  report("Poisson fit and N, farms", peer, times[["ours"]], times[[peer]], 15)
}
report(
  "Poisson fit and N, farms", "the faster", times[["ours"]],
  min(times[c("VGAM", "singleRcapture")]),
  goal = 30
)

# The floor is R's model matrix, plus a bare pass over the data for each Newton
# step and one for N. A pass is timed as the cost of one more step.
fit <- fit_truncated(farm_formula, farms)
steps <- function(most) {
  function() hiddenherd:::cpp_fit(hiddenherd:::core_view(fit), most, 1L)
}
parts <- race(list(
  ours = runs$ours, one = steps(1), three = steps(3),
  matrix = function() stats::model.matrix(farm_formula, farms)
))
pass <- (parts[["three"]] - parts[["one"]]) / 2
floor <- parts[["matrix"]] + (fit$iterations + 1) * pass
cat(sprintf(
  "Floor: model matrix %.2f ms + %d passes of %.2f ms; we take %.1f times it\n",
  1000 * parts[["matrix"]], fit$iterations + 1, 1000 * pass,
  parts[["ours"]] / floor
))
