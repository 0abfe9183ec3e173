abattoir_tests <- c("histopathology", "saf", "brain_ihc", "tonsil_ihc")

fit_abattoir <- function(tests = abattoir_tests, ...,
                         data = hiddenherd::abattoir_1998) {
  response <- as.call(c(quote(cbind), lapply(tests, as.name)))
  suppressMessages(fit_prevalence(
    stats::reformulate("1", response), data,
    sampled = !!quote(sampled), age = !!quote(cbind(age_from, age_to)), ...
  ))
}

# For data that break the model on purpose, in a test of something else.
despite_misfit <- function(code) {
  suppressWarnings(code, classes = "hiddenherd_warning_misfit")
}

percentages <- function(result) {
  100 * unlist(result[c("estimate", "lower", "upper")], use.names = FALSE)
}

# The core's log-likelihood and derivatives at some parameters.
core_at <- function(fit, point) {
  cpp_survey_evaluate(survey_view(fit), point)
}

# The same, for a fit without covariates.
survey_at <- function(fit, birth, specificity) {
  point <- c(
    stats::qlogis(birth) / fit$core$design, stats::qlogis(1 - specificity)
  )
  core_at(fit, pmax(point, -100))
}

two_tests <- list(rapid = detect_fraction(0.25), tonsil = detect_constant(0.8))

# A synthetic survey with a row for each animal, drawn in plain R.
synthetic_animals <- function(size, birth, specificity = c(0.99, 0.98)) {
  age <- sample(c(1.5, 2, 2.5, 3, 4), size, replace = TRUE)
  survival <- function(age) stats::plnorm(age, 1.052, 0.365, lower.tail = FALSE)
  still <- birth * survival(age)
  infected <- stats::runif(size) < still / (1 - birth + still)
  positive <- function(sensitivity, specificity) {
    stats::runif(size) < ifelse(infected, sensitivity, 1 - specificity)
  }
  data.frame(
    age,
    rapid = positive(1 - survival(age / 0.75) / survival(age), specificity[1]),
    tonsil = positive(0.8, specificity[2])
  )
}
