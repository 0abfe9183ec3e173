# The NPMLE on the farms beside plain-R EM, and a bootstrap for 100 counties.
# Usage: Rscript bench/mixture.R

source("bench/common.R")
farms <- peer_data("farmsubmission")
npmle <- fit_mixture(TOTAL_SUB ~ 1, farms, "npmle")

# EM stops within 0.001 of the maximum. Given just as many components as the
# NPMLE has, it settles on a lower one, so it gets twice as many.
plain_em <- function() {
  holdings <- tabulate(farms$TOTAL_SUB)
  y <- which(holdings > 0)
  holdings <- holdings[y]
  size <- 2 * nrow(npmle$components)
  rates <- exp(seq(log(0.5), log(max(y)), length.out = size))
  weights <- rep(1 / size, size)
  for (iteration in 1:3e5) {
    joint <- t(weights / -expm1(-rates) * outer(rates, y, function(rate, y) {
      stats::dpois(y, rate)
    }))
    total <- rowSums(joint)
    if (sum(holdings * log(total)) > npmle$loglik - 0.001) {
      return(iteration)
    }
    share <- holdings * joint / total
    weights <- colSums(share) / sum(holdings)
    rates <- colSums(share * y) / colSums(share) * -expm1(-rates)
  }
  stop("EM did not reach the maximum.")
}

times <- race(rounds = 3, list(
  function() fit_mixture(TOTAL_SUB ~ 1, farms, "npmle"), plain_em
))
report("NPMLE, farms", times[1], "EM in plain R", times[2])

set.seed(1)
farms$county <- sample(100, nrow(farms), TRUE)
fit <- fit_mixture(TOTAL_SUB ~ 1, farms, "npmle")
report(
  "2,000 replicates of an NPMLE for 100 counties",
  system.time(popsize(fit, by = ~county))[["elapsed"]]
)
