# How often fit_prevalence() warns that the rows do not fit, in synthetic
# surveys whose model is true, and in some whose model is wrong. An argument
# sets the number of surveys in a cell, and then no table is written.
source("bench/common.R")
options(hiddenherd.threads = 1)
trial <- as.integer(commandArgs(TRUE))
surveys <- c(trial, 500)[1]

draw <- function(size, chance) {
  stats::rbinom(max(length(size), length(chance)), size, chance)
}

# The test has sensitivity 0.9 and specificity 0.99.
plain <- function(formula, rows, infected, size, ...) {
  rows$size <- size
  rows$elisa <- draw(size, rep_len(0.01 + 0.89 * infected, nrow(rows)))
  fit_prevalence(formula, rows, size,
    sensitivity = 0.9, specificity = 0.99, ...
  )
}

in_rows <- function(rows, size, prevalence, sd = 0) {
  infected <- stats::plogis(stats::rnorm(rows, stats::qlogis(prevalence), sd))
  plain(elisa ~ 1, data.frame(row = seq_len(rows)), infected, size)
}

in_herds <- function(herds, rows, size, logit, sd, share = 1, shift = 0) {
  data <- expand.grid(row = seq_len(rows), herd = seq_len(herds))
  logits <- stats::rnorm(herds, logit, sd)[data$herd] + shift * (data$row == 1)
  infected <- stats::plogis(logits) * draw(rep(1, herds), share)[data$herd]
  plain(elisa ~ (1 | herd), data, infected, size,
    affected = if (share < 1) ~1
  )
}

# The fit always takes the incubation period to have a log mean of 1.4.
by_age <- function(age, size, birth, meanlog = 1.4, stream = 1, sd = 0) {
  herd <- rep(seq_len(length(age) / 4), each = 4)
  still <- stats::plnorm(age, meanlog, 0.4, lower.tail = FALSE)
  odds <- stream * still * birth / (1 - birth) *
    exp(stats::rnorm(max(herd), 0, sd))[herd]
  data <- data.frame(age, herd, rapid = draw(size, 0.9 * odds / (1 + odds)))
  fit_prevalence(if (sd > 0) rapid ~ (1 | herd) else rapid ~ 1, data, size, age,
    incubation = incubation_lognormal(1.4, 0.4), sensitivity = 0.9,
    specificity = 1
  )
}

two_tests <- function(rows, size, prevalence, confirms = NULL) {
  ill <- draw(rep(size, rows), prevalence)
  true <- draw(ill, 0.9)
  false <- draw(size - ill, 0.02)
  blot <- if (is.null(confirms)) {
    draw(ill, 0.8) + draw(size - ill, 0.01)
  } else {
    # A third of the rows were not retested.
    replace(draw(true, 0.8) + draw(false, 0.01), seq(1, rows, 3), NA)
  }
  fit_prevalence(cbind(elisa, blot) ~ 1, data.frame(elisa = true + false, blot),
    size, sensitivity = c(elisa = 0.9, blot = 0.8),
    specificity = c(elisa = 0.98, blot = 0.99), confirms = confirms
  )
}

in_pools <- function(dilution = 0) {
  pool <- rep(c(1, 5, 10, 25), 3)
  infected <- (1 - 0.97^pool) * (1 - dilution * pool / 25)
  plain(elisa ~ 1, data.frame(pool), infected, 60, pool = pool)
}

with_covariate <- function(bend = 0) {
  x <- stats::rnorm(500)
  plain(elisa ~ x, data.frame(x), stats::plogis(x - 2 + bend * x^2), 1)
}

tabulated <- function(size, chance) {
  data <- as.data.frame(table(elisa = draw(rep(size, 300), chance)))
  fit_prevalence(elisa ~ 1, data, size,
    weights = data$Freq, sensitivity = 0.9, specificity = 1
  )
}

validated <- function() {
  study <- data.frame(
    test = "elisa", status = c("infected", "healthy"), tested = 50,
    positive = draw(50, c(0.9, 0.01))
  )
  plain(elisa ~ 1, data.frame(row = 1:20), 0.05, 100, validation = study)
}

true_models <- alist(
  "20 rows of 100" = in_rows(20, 100, 0.1),
  "200 rows of 10, rare" = in_rows(200, 10, 0.002),
  "Rows as a frequency table, very rare" = tabulated(20, 0.001),
  "Totals by age" = by_age(1:8, 2000, 0.02),
  "Totals by age, rare" = by_age(1:8, 2000, 0.0005),
  "Animals of exact ages" = by_age(stats::runif(400, 1, 7), 1, 0.2),
  "Animals with a covariate" = with_covariate(),
  "Pools" = in_pools(),
  "Two tests" = two_tests(12, 100, 0.2),
  "Two tests, rare" = two_tests(30, 30, 0.005),
  "A confirmatory test" = two_tests(30, 100, 0.05, c(blot = "elisa")),
  "A validation study" = validated(),
  "Herds" = in_herds(40, 1, 30, -2, 1),
  "Herds, rare" = in_herds(40, 1, 30, -6, 2),
  "Herds of three rows" = in_herds(20, 3, 20, -2, 1.5),
  "Herds by age" = by_age(rep(1:4, 15), 15, 0.1, sd = 1),
  "Free herds" = in_herds(40, 1, 30, -1, 1, share = 0.3),
  "5,000 herds" = in_herds(5000, 1, 10, -4, 2.5)
)
wrong_models <- alist(
  "Herds that differ, taken as alike" = in_rows(30, 30, 0.1, sd = 0.8),
  "Two streams" = by_age(rep(1:4, each = 2), 5000, 0.003, stream = c(1, 3)),
  "Two streams within herds" = in_herds(20, 3, 20, -2, 1, shift = 2),
  "A wrong incubation period" = by_age(1:8, 2000, 0.02, meanlog = 1),
  "Dilution in pools" = in_pools(0.7),
  "A bent covariate" = with_covariate(0.7)
)

cells <- c(true_models, wrong_models)
warned <- parallel::mclapply(seq_along(cells), function(k) {
  set.seed(k)
  mean(replicate(surveys, {
    fit <- suppressMessages(suppressWarnings(eval(cells[[k]])))
    "misfit" %in% names(fit$problems)
  }))
}, mc.cores = 2, mc.preschedule = FALSE)
found <- data.frame(
  survey = names(cells), true_model = seq_along(cells) <= length(true_models),
  surveys, warned = unlist(warned)
)
print(found, row.names = FALSE)
if (length(trial) == 0) write_figures(found, "survey-misfit.csv")
stopifnot(found$warned[found$true_model] <= 0.02)
