# The same for surveys, and for the curves that are fitted to data.

awkward_survey <- function(seed) {
  withr::local_seed(seed)
  size <- sample(c(1:4, 8), 1)
  curves <- list(
    a = detect_window(0.25), b = detect_logistic(6, 1), c = detect_constant(1),
    d = detect_fraction(0.3), e = detect_constant(0.02)
  )
  from <- sample(c(0, 0.5, 1, 2, 4, 9), size, TRUE)
  data <- data.frame(
    from,
    to = from + sample(0:1, 1) * runif(size),
    animals = sample(list(1, c(1, 3), c(0, 20), c(10, 300))[[sample(4, 1)]],
      size,
      replace = TRUE
    ),
    group = sample(c("a", "b"), size, TRUE), x = rnorm(size),
    n = sample(c(1, 1, 1, 1, 1000), size, TRUE)
  )
  tests <- curves[sample(5, sample(3, 1))]
  for (name in names(tests)) {
    chance <- sample(c(0, 0.01, 0.05, 0.3, 1), 1)
    data[[name]] <- rbinom(size, data$animals, chance)
    data[[name]][runif(size) < 0.15] <- NA
  }
  given <- sample(c(NA, NA, 1, 0.95), length(tests), TRUE)
  response <- as.call(c(quote(cbind), lapply(names(tests), as.name)))
  list(
    formula = reformulate(sample(c("1", "1", "group", "x"), 1), response),
    data = data, sampled = data$animals, age = cbind(data$from, data$to),
    tests = tests, specificity = setNames(given, names(tests)), weights = data$n
  )
}

share_faults <- function(code) {
  run <- watch(code)
  if (is.null(run$value)) {
    return(run$faults)
  }
  numbers <- as.matrix(run$value[c("lower", "estimate", "upper")])
  unexplained <- rowSums(is.na(numbers)) > 0 & is.na(run$value$note)
  c(
    run$faults,
    if (any(unexplained)) "NA, no note",
    if (any(diff(t(cbind(0, numbers, 1))) < -1e-9, na.rm = TRUE)) "out of order"
  )
}

is_survey_beaten <- function(fit) {
  best <- fit$maxima[[1]]$parameters
  free <- c(rep(TRUE, ncol(fit$core$design)), is.na(fit$core$specificity))
  loglik <- function(x) {
    core_at(fit, replace(best, free, x))$value
  }
  within <- function(bound) pmin(pmax(best[free], -bound), bound)
  starts <- list(within(30), within(6), rnorm(sum(free), -2, 2))
  beats(loglik, starts, fit$loglik, 1 + abs(fit$loglik))
}

curve_faults <- function(code) {
  run <- watch(code)
  numbers <- unlist(run$value[c("parameters", "vcov", "loglik")])
  c(run$faults, if (!all(is.finite(numbers))) "not finite")
}

awkward_survey_faults <- function(seed) {
  survey <- awkward_survey(seed)
  withr::local_seed(seed)
  run <- watch(do.call(fit_prevalence, survey))
  fit <- run$value
  data <- awkward_data(seed)
  data$age <- abs(data$x) %% 9 + 0.01
  faults <- c(
    survey = run$faults,
    incubation = curve_faults(fit_incubation(
      age ~ 1, data, sample(c("lognormal", "gamma", "weibull"), 1),
      censored = data$open, weights = data$n
    )),
    detection = curve_faults(fit_detection(y > 0 ~ age, data, data$n))
  )
  if (!is.null(fit)) {
    faults <- c(
      faults,
      prevalence = share_faults(prevalence(fit)),
      specificity = share_faults(specificity(fit)),
      survey = if (!run$warned && is_survey_beaten(fit)) "beaten in silence"
    )
  }
  fault_lines(seed, faults)
}
