# The four-test abattoir fit with its profile interval, beside the same sums in
# plain R under optim(); then synthetic surveys of two million animals.
# Usage: Rscript bench/survey.R

source("bench/common.R")

survival <- function(age) stats::plnorm(age, 1.052, 0.365, lower.tail = FALSE)
window <- function(years) {
  function(age) 1 - survival(age + years) / survival(age)
}
curves <- list(
  histopathology = window(0.083), saf = window(0.5), brain_ihc = window(0.25),
  tonsil_ihc = function(age) stats::plogis(6.71 * (age - 0.856))
)

class_means <- function(f, classes) {
  mapply(function(from, to) {
    stats::integrate(f, from, to)$value / (to - from)
  }, classes$age_from, classes$age_to)
}

class_prevalence <- function(birth, classes) {
  class_means(function(age) {
    birth * survival(age) / (1 - birth + birth * survival(age))
  }, classes)
}

# `point` is the prevalence at birth, then each test's false positive rate.
plain_loglik <- function(point, data, sensitivity) {
  prevalence <- class_prevalence(point[1], data)
  sum(vapply(seq_len(nrow(data)), function(row) {
    animals <- data$sampled[row]
    i <- 0:animals
    terms <- stats::dbinom(i, animals, prevalence[row])
    for (k in seq_along(curves)) {
      found <- data[[names(curves)[k]]][row]
      if (is.na(found)) next
      terms <- terms * Reduce(`+`, lapply(0:found, function(d) {
        stats::dbinom(d, i, sensitivity[row, k]) *
          stats::dbinom(found - d, animals - i, point[k + 1])
      }))
    }
    log(sum(terms) + 1e-300)
  }, 0))
}

plain_upper_limit <- function(data = hiddenherd::abattoir_1998) {
  sensitivity <- vapply(curves, class_means, numeric(nrow(data)), data)
  maximum <- function(birth) {
    size <- 5 - length(birth)
    stats::optim(
      rep(0.002, size),
      function(x) plain_loglik(c(birth, pmax(x, 0)), data, sensitivity),
      method = "L-BFGS-B", lower = 0, upper = 0.5,
      control = list(fnscale = -1, parscale = rep(0.001, size))
    )$value
  }
  cut <- maximum(NULL) - stats::qchisq(0.95, 1) / 2
  birth <- stats::uniroot(function(x) maximum(x) - cut, c(0, 0.05), tol = 1e-7)
  flock <- hiddenherd::gb_flock_ages
  sum(flock$share * class_prevalence(birth$root, flock))
}

our_upper_limit <- function() {
  prevalence(suppressMessages(fit_prevalence(
    cbind(histopathology, saf, brain_ihc, tonsil_ihc) ~ 1, abattoir_1998,
    sampled = abattoir_1998$sampled, age = as.matrix(abattoir_1998[2:3])
  )))$upper
}

stopifnot(abs(our_upper_limit() / plain_upper_limit() - 1) < 1e-3)
times <- race(list(our_upper_limit, plain_upper_limit), 3, warm = FALSE)
report("Four-test survey and profile", times[1], "optim() in plain R", times[2])

# Each form runs in a process of its own, whose peak memory Linux reports.
large_survey <- function(form, peak_memory) {
  set.seed(1)
  age <- stats::runif(2e6, 1.5, 8)
  if (form == "ages in months") age <- round(12 * age) / 12
  still <- 0.02 * stats::plnorm(age, 1.052, 0.365, lower.tail = FALSE)
  infected <- stats::runif(2e6) < still / (0.98 + still)
  tests <- list(
    rapid = hiddenherd::detect_fraction(0.25),
    tonsil = hiddenherd::detect_constant(0.8)
  )
  data <- data.frame(age, lapply(tests, function(test) {
    chance <- replace(stats::predict(test, age), !infected, 0.001)
    as.integer(stats::runif(2e6) < chance)
  }))
  rm(age, still, infected)
  sampled <- NULL
  if (form == "grouped") {
    data <- as.data.frame(rowsum(cbind(data[-1], n = 1), floor(2 * data$age)))
    data$age <- cbind(3:15, 4:16) / 2
    sampled <- data$n
  }
  time <- system.time(memory <- peak_memory(function() {
    hiddenherd::prevalence(hiddenherd::fit_prevalence(
      cbind(rapid, tonsil) ~ 1, data, sampled, data$age, tests
    ))
  }))
  c(time[["elapsed"]], memory)
}

need("callr")
for (form in c("grouped", "ages in months", "exact ages")) {
  found <- callr::r(large_survey, list(form, peak_memory))
  report(
    paste("Survey of 2,000,000 animals,", form), found[1],
    megabytes = found[2]
  )
}
