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
report("Survey in 15 herds, cbpp", times[1], "lme4, 25 nodes", times[2])

# Synthetic herds. Those with the same results share one integral, so a
# covariate that differs in every herd is the worst case.
set.seed(1)
size <- 1e5
herds <- data.frame(
  herd = seq_len(size), n = sample(10:50, size, TRUE), x = stats::rnorm(size)
)
chance <- 0.02 + 0.88 * stats::plogis(stats::rnorm(size, -2 + herds$x / 3))
herds$elisa <- stats::rbinom(size, herds$n, chance)
formulas <- c(
  "Survey of 100,000 herds" = elisa ~ (1 | herd),
  "Survey of 100,000 herds, each with a covariate" = elisa ~ x + (1 | herd)
)
for (task in names(formulas)) {
  time <- system.time(memory <- peak_memory(function() {
    fit_prevalence(formulas[[task]], herds, n,
      tests = list(elisa = detect_constant(0.9)), specificity = 0.98
    )
  }))
  report(task, time[["elapsed"]], megabytes = memory)
}
