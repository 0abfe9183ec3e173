# Synthetic surveys with many rows: the time to fit them and give every row its
# limits. Usage: Rscript bench/survey-scaling.R

source("bench/common.R")
need("survey")
options(hiddenherd.threads = 1)
set.seed(1)

fit <- function(...) {
  suppressMessages(fit_prevalence(..., sensitivity = 0.9, specificity = 0.98))
}
once <- function(code) system.time(code)[["elapsed"]]

counties <- data.frame(county = factor(1:200), elisa = rbinom(200, 100, 0.1))
report(
  "200 counties of totals, with limits",
  once(prevalence(fit(elisa ~ county, counties, 100))), "200 separate fits",
  once(for (j in 1:200) prevalence(fit(elisa ~ 1, counties[j, ], 100)))
)

herds <- data.frame(herd = 1:1000, county = factor(1:100))
logit <- rnorm(100, -2, 0.7)[herds$county] + rnorm(1000, 0, 0.8)
herds$elisa <- rbinom(1000, 20, 0.02 + 0.88 * plogis(logit))
report(
  "100 counties of 10 herds, with limits",
  once(prevalence(fit(elisa ~ county + (1 | herd), herds, 20)))
)

for (size in c(200, 1000)) {
  bloods <- data.frame(mass = rnorm(size, 60, 8), elisa = rbinom(size, 1, 0.15))
  report(
    paste("Limits at each of", in_words(size), "values of a covariate"),
    once(prevalence(fit(elisa ~ mass, bloods)))
  )
}

for (size in c(1e3, 1e5)) {
  table <- expand.grid(a = 0:1, b = 0:1)
  table$n <- size * c(0.874, 0.035, 0.019, 0.072)
  both <- fit_prevalence(cbind(a, b) ~ 1, table,
    weights = n, sensitivity = c(a = 0.9, b = 0.8),
    specificity = c(a = 0.98, b = 0.99)
  )
  report(
    paste("2,000 replicates of a table of", in_words(size), "animals"),
    once(prevalence(both, interval = "bootstrap"))
  )
}

bloods <- data.frame(herd = 1:400, elisa = rbinom(4000, 1, 0.15), weight = 20)
bloods$region <- factor(bloods$herd %% 5)
plan <- survey::as.svrepdesign(
  survey::svydesign(~herd, strata = ~region, weights = ~weight, data = bloods)
)
report(
  "A survey with 400 replicate weights",
  once(fit(elisa ~ region, design = plan)), "their rank, once",
  once(qr(weights(plan, "analysis"), tol = 1e-5))
)
