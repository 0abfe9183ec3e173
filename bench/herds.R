# A survey in herds, beside lme4 and glmmTMB, and at scale.
source("bench/common.R")
need(c("lme4", "glmmTMB"))

times <- race(list(
  ours = function() {
    fit_prevalence(incidence ~ period + (1 | herd), lme4::cbpp, size,
      sensitivity = 1, specificity = 1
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

# Synthetic herds, of which 40% are affected.
free_herds <- function(size) {
  set.seed(1)
  n <- sample(10:50, size, TRUE)
  chance <- stats::plogis(stats::rnorm(size, -1, 0.8))
  y <- stats::rbinom(size, n, chance * (stats::runif(size) < 0.4))
  data.frame(herd = seq_len(size), n, y)
}
fit_free <- function(herds) {
  fit_prevalence(y ~ (1 | herd), herds, herds$n,
    sensitivity = 1, specificity = 1, affected = ~1
  )
}
for (size in c(80, 1000)) {
  herds <- free_herds(size)
  times <- race(rounds = 5, list(function() fit_free(herds), function() {
    glmmTMB::glmmTMB(cbind(y, n - y) ~ (1 | herd), herds, stats::binomial(),
      ziformula = ~1
    )
  }))
  task <- paste("Survey with free herds,", in_words(size), "herds")
  report(task, times[1], "glmmTMB", times[2])
}
herds <- free_herds(1e5)
time <- system.time(memory <- peak_memory(function() fit_free(herds)))
report(
  "Survey with free herds, 100,000 herds", time[["elapsed"]], megabytes = memory
)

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
      sensitivity = 0.9, specificity = 0.98
    )
  }))
  report(task, time[["elapsed"]], megabytes = memory)
}
