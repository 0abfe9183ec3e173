# What the rest of the package may ask of a survey's core. Places are counted
# from one here, and from zero there.

# For each fitted row: its set of covariates, its class of age or pool, and its
# herd, if there are herds.
row_sets <- function(fit) fit$core$group + 1L
row_ages <- function(fit) fit$core$age + 1L
row_herds <- function(fit) fit$core$herd + 1L

# The fitted rows' units `sampled`, their `weight` in the likelihood, and their
# `positives`, with a column for each test.
row_results <- function(fit) fit$core[c("sampled", "weight", "positives")]

# The units that had each test, in each row.
units_tested <- function(fit) {
  core <- fit$core
  out <- core$sampled * !is.na(core$positives)
  later <- which(core$confirms >= 0)
  out[, later] <- (out[, later] > 0) *
    pmax(core$positives[, core$confirms[later] + 1L], 0, na.rm = TRUE)
  out
}

# The fitted rows as the core's kinds of unit, for unit_prevalence().
row_units <- function(fit) fit$core[c("ages", "age", "sampled")]

# The same for other `classes`, one to a row.
class_units <- function(classes, incubation = NULL) {
  list(
    ages = prevalence_rules(classes, incubation),
    age = seq_along(classes$from) - 1L
  )
}

# The weight that the likelihood gives to each row's units, or to its herd.
core_weights <- function(fit) {
  fit$core$herd_weight[row_herds(fit)] %||% fit$core$weight
}

# Each set of covariates' share of the units.
set_shares <- function(fit) fit$core$share

# The orthonormal columns of each linear predictor, with a row for each set.
working_designs <- function(fit) {
  list(infection = fit$core$design, affected = fit$core$affected)
}

has_free_herds <- function(fit) !is.null(fit$core$affected)

# Each test's specificity, or NA if it is estimated.
given_specificity <- function(fit) fit$core$specificity

# The tests whose sensitivity is estimated, and those that confirm another.
estimated_tests <- function(fit) fit$core$estimated + 1L
confirmatory_tests <- function(fit) which(fit$core$confirms >= 0)

# The places among the parameters of the accuracies: the false positives, and
# then the estimated sensitivities.
accuracy_places <- function(fit) {
  unlist(survey_blocks(fit)[c("errors", "sensitivities")], use.names = FALSE)
}

# The animals in a validation study of each accuracy, or NULL without one.
validated_animals <- function(fit) fit$core$validation[, 2]

# Which accuracies only the survey can inform, by their order among them.
free_accuracies <- function(fit) {
  used <- colSums(!is.na(fit$core$positives)) > 0
  unknown <- c(is.na(fit$core$specificity) & used, used[estimated_tests(fit)])
  setdiff(which(unknown), which(validated_animals(fit) > 0))
}

# Which of the parameters are estimated, and are not on a boundary.
inner_parameters <- function(fit) {
  inner <- abs(fit$maxima[[1]]$parameters) < cpp_boundary_logit()
  given <- survey_blocks(fit)$errors[!is.na(fit$core$specificity)]
  replace(inner, given, FALSE)
}

# The fit with some fields of its core changed, and solved again.
solve_with <- function(fit, ...) {
  fit$core[...names()] <- list(...)
  solve_survey(fit)
}

one_test_survey <- function(fit, name) {
  fit$tests <- fit$tests[name]
  solve_with(fit,
    specificity = fit$core$specificity[name],
    positives = fit$core$positives[, name, drop = FALSE],
    sensitivity = fit$core$sensitivity[, name, drop = FALSE]
  )
}

with_herd_weights <- function(fit, weight) {
  fit$core$herd_weight <- weight
  fit
}

# The covariates of the share of herds affected join those of the prevalence.
without_herds <- function(fit) {
  columns <- do.call(cbind, working_designs(fit))
  fit$core[c("herd", "herd_weight", "affected")] <- fit$herds <- NULL
  set_survey_design(fit, list(infection = columns))
}

# The test that confirms this one, or NA.
confirming_test <- function(fit, test) match(test - 1L, fit$core$confirms)
