# The speed of the estimates for culled holdings, herds of known size and birth
# cohorts, on synthetic worlds. None has a peer. Usage: Rscript bench/worlds.R
source("bench/common.R")
source("tests/testthat/helper-worlds.R")
set.seed(1)
quietly <- function(code) suppressMessages(suppressWarnings(code))
timed <- function(task, run) report(task, seconds(function() quietly(run()), 1))

cases <- data.frame(
  holding = sprintf("H%d", sample(3e5, 1e6, TRUE)),
  date = as.Date("2020-01-01") + sample(1460, 1e6, TRUE)
)
timed("Windows and their range, 1,000,000 cases", function() {
  holdings <- case_counts(cases, "holding", date = "date", until = 60)
  popsize(cases ~ 1, holdings, by = ~year, method = "bounded")
})

herds <- country(1e5)
nation <- country_census(herds)
for (drawn in list(country_survey(herds), sample_herds(herds))) {
  task <- paste("The national share of herds,", in_words(nrow(drawn)), "herds")
  timed(task, function() {
    fit <- fit_prevalence(positive ~ region + (1 | herd), drawn, drawn$tested,
      sensitivity = 0.9, specificity = 0.99, herd_size = drawn$size
    )
    prevalence(fit, nation, weights = nation$herds, of = "herds", above = 0.1)
  })
}

fine <- expand.grid(
  stream = c("abattoir", "fallen", "clinical"), year = 1983:2012,
  age_from = 0:109 / 10
)
fine$age_to <- round(fine$age_from + 0.1, 1)
fine$sampled <- c(2000, 2000, NA)
fine$cases <- with(fine, rpois(nrow(fine), c(3, 20, 50) *
  dlnorm(age_to, 1.05, 0.365) * exp(-(year - age_from - 1995)^2 / 90)))
rapid <- detect_fraction(0.25)
for (rows in list(watch_flock(flock()), fine)) {
  fit <- function() {
    fit_cohorts(cases ~ s(cohort), rows, rows$sampled,
      cbind(rows$age_from, rows$age_to), rows$year, rows$stream,
      list(abattoir = rapid, fallen = rapid),
      animals = 3e7
    )
  }
  # The first call loads mgcv.
  quietly(fit())
  timed(paste("Cohorts with a smooth,", in_words(nrow(rows)), "rows"), fit)
}
