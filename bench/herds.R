# A survey in herds, beside lme4, and at scale.
source("bench/common.R")
need("lme4")

perfect <- list(incidence = detect_constant(1))
times <- race(list(
  ours = function() {
    fit_prevalence(incidence ~ period + (1 | herd), lme4::cbpp, size,
      tests = perfect, specificity = 1
    )
  },
  theirs = function() {
    lme4::glmer(cbind(incidence, size - incidence) ~ period + (1 | herd),
      lme4::cbpp, stats::binomial(),
      nAGQ = 25
    )
  }
))
report("Herds, cbpp", "lme4", times[[1]], times[[2]], 10)

# Synthetic herds. Those with the same results share one integral, so a
# covariate that differs in every herd is the worst case.
set.seed(1)
for (formula in c(elisa ~ (1 | herd), elisa ~ x + (1 | herd))) {
  for (size in c(1e4, 1e5)) {
    herds <- data.frame(
      herd = seq_len(size), n = sample(10:50, size, TRUE),
      x = stats::rnorm(size)
    )
    chance <- 0.02 + 0.88 * stats::plogis(stats::rnorm(size, -2 + herds$x / 3))
    herds$elisa <- stats::rbinom(size, herds$n, chance)
    time <- system.time(memory <- peak_memory(function() {
      fit_prevalence(formula, herds, n,
        tests = list(elisa = detect_constant(0.9)), specificity = 0.98
      )
    }))
    cat(sprintf(
      "%-24s %7d herds %6.2f s %5.0f MB\n", deparse(formula), size,
      time[["elapsed"]], memory
    ))
  }
}
