# How often the limits of fit_cohorts() hold the truth: each year's prevalence
# in synthetic flocks, and the final ratio of two cohorts of real BSE cases.
# Writes two tables of vignette("cohorts"). Needs HIDDENHERD_REFERENCE_DATA.
# Usage: Rscript bench/cohort-coverage.R [runs in a world]
source("bench/common.R")
source("tests/testthat/helper-worlds.R")
runs <- as.integer(c(commandArgs(TRUE), 300)[1])
quietly <- function(code) suppressMessages(suppressWarnings(code))

trends <- list(
  steady = function(cohort) 0.003 * 0.8^(cohort - 2000),
  bent = function(cohort) 0.003 * 0.7^pmax(cohort - 2002, 0),
  rising = function(cohort) 0.001 * 1.15^(cohort - 2000),
  peaked = function(cohort) 0.004 * exp(-(cohort - 2002)^2 / 18),
  step = function(cohort) ifelse(cohort < 2004, 0.003, 0.0006),
  ended = function(cohort) ifelse(cohort < 2002, 0.003, 3e-6)
)
worlds <- data.frame(
  trend = c(rep(names(trends), each = 2), "steady", "steady", "steady"),
  noise = c(rep(c(FALSE, TRUE), 6), TRUE, FALSE, FALSE),
  falling = c(rep(c(FALSE, TRUE), 6), FALSE, TRUE, FALSE),
  part = c(rep(0.25, 14), 0.5)
)
write_figures(name = "cohort-coverage.csv", each_cell(worlds, function(world) {
  truth <- flock(trends[[world$trend]], part = world$part, function(year) {
    0.05 * (if (world$falling) 0.88 else 1)^(year - 2002)
  })
  true <- truth$prevalence[!duplicated(truth$year)]
  rapid <- detect_fraction(0.25)
  held <- quietly(replicate(runs, {
    rows <- watch_flock(truth, if (world$noise) 25 else 1e12)
    found <- prevalence(fit_cohorts(cases ~ s(cohort), rows, rows$sampled,
      cbind(rows$age_from, rows$age_to), rows$year, rows$stream,
      list(abattoir = rapid, fallen = rapid),
      animals = 3e7
    ))
    change <- compare_strata(found[c(1, 11), ], contrast = "ratio")
    all <- c(true, true[11] / true[1])
    c(found$lower, change$lower) <= all & all <= c(found$upper, change$upper)
  }))
  shares <- rowMeans(held & !is.na(held))
  list(
    mean = mean(shares[1:11]), worst = min(shares[1:11]), latest = shares[11],
    change = shares[12], failed = sum(is.na(held[1, ]))
  )
}))

# Each cohort is set against the one before, from the cases that were known when
# it was three, four or five. The truth is the ratio of all their cases.
bse <- reference_file("bse_gb_cohort_age.csv")
bse <- bse[bse$age_from >= 2 & (bse$cohort + bse$age_from) %in% 1988:2011, ]
final <- tapply(bse$cases, bse$cohort, sum)
cells <- expand.grid(
  cohort = 1987:1999, age = 3:5, terms = c("s(cohort)", "factor(cohort)"),
  stringsAsFactors = FALSE
)
write_figures(name = "bse-ratios.csv", each_cell(cells, function(cell) {
  known <- bse[bse$cohort + bse$age_from <= cell$cohort + cell$age, ]
  found <- quietly(prevalence(of = "cohorts", fit_cohorts(
    stats::reformulate(cell$terms, "cases"), known,
    age = cbind(known$age_from, known$age_to),
    incubation = incubation_lognormal(NA, NA),
    population = data.frame(age_from = 0, age_to = max(bse$age_to), share = 1)
  )))
  pair <- cell$cohort - 1:0
  ratio <- compare_strata(found[found$cohort %in% pair, ], contrast = "ratio")
  lapply(FUN = signif, digits = 3, c(
    unclass(ratio)[c("estimate", "lower", "upper")],
    truth = final[[paste(pair[2])]] / final[[paste(pair[1])]]
  ))
}))
