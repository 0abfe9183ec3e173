# Accuracies that a survey estimates: by a validation study, or with no gold
# standard.

is_constant <- function(curve) is.list(curve) && curve$kind == "constant"

is_unknown <- function(curve) {
  inherits(curve, "hiddenherd_curve") && anyNA(curve$parameters)
}

# For each of the tests, a row of the `healthy` and of the `infected` animals
# that were positive, and tested.
read_validation <- function(validation, names) {
  if (is.null(validation)) {
    return(NULL)
  }
  needed <- c("test", "status", "tested", "positive")
  x <- with_aliases(clean_data(validation, "validation"), needed)
  if (!all(needed %in% names(x)) || nrow(x) == 0) {
    expected <- paste("a data frame with the columns", list_text(needed))
    refuse_argument("validation", expected, validation)
  }
  rows <- seq_len(nrow(x))
  place <- function(column, known, values = as.character(x[[column]])) {
    refuse_rows(
      !values %in% known, "validation", paste0("validation$", column),
      paste("be among", values_text(known)), values, rows
    )
    match(values, known)
  }
  test <- place("test", names)
  status <- place("status", c("healthy", "infected"), comparable(x$status))
  counts <- lapply(c("positive", "tested"), function(column) {
    name <- paste0("validation$", column)
    values <- parse_exact_counts(x[[column]], name, rows)
    refuse_rows(
      is.na(values), "validation", name, "not be missing", values, rows
    )
    check_whole_values(values, "validation", name, rows, limits$animals)
  })
  refuse_rows(
    counts[[1]] > counts[[2]], "validation", "validation$positive",
    "not exceed the animals tested", counts[[1]], rows
  )
  lapply(c(healthy = 1, infected = 2), function(k) {
    do.call(cbind, lapply(counts, function(n) {
      sum_by(n * (status == k), test, length(names))
    }))
  })
}

# Marks the accuracies that the study informs as unknown.
add_validation <- function(fit, study) {
  if (!is.null(study)) {
    informed <- study$infected[, 2] > 0
    varies <- informed & !vapply(fit$tests, is_constant, NA)
    if (any(varies)) {
      raise_error("validation", c(
        "The sensitivity of {.field {names(fit$tests)[varies]}} depends on
         age.",
        i = "A study of infected animals informs only {.fn detect_constant}."
      ))
    }
    fit$tests[informed] <- list(detect_constant(NA))
    fit$core$specificity[study$healthy[, 2] > 0] <- NA
  }
  unknown <- unname(vapply(fit$tests, is_unknown, NA))
  if (any(unknown)) fit$core$estimated <- which(unknown) - 1L
  if (!is.null(study)) {
    fit$core$validation <- rbind(study$healthy, study$infected[unknown, ])
  }
  fit
}

# One test without ages says little of its own specificity. With `sensitivity`
# it is taken as 1, and with `tests` it is estimated; users are told which.
assume_specificity <- function(fit, sensitivity) {
  alone <- length(fit$tests) == 1 && is.null(fit$incubation)
  if (alone && !knows_specificity(fit)) {
    assumed <- if (is.null(sensitivity)) "free" else "one"
    fit$problems <- problem(paste0("specificity_", assumed))
    if (assumed == "one") fit$core$specificity[] <- 1
  }
  fit
}

# A test must be positive more often in infected animals than in healthy ones.
check_informative <- function(tests, specificity, study = NULL) {
  given <- vapply(tests, function(curve) {
    if (is_constant(curve)) curve$parameters[[1]] else NA
  }, 0)
  rate <- function(x) if (is.null(x)) NA else x[, 1] / x[, 2]
  total <- ifelse(is.na(given), rate(study$infected), given) +
    ifelse(is.na(specificity), 1 - rate(study$healthy), specificity)
  useless <- names(tests)[which(total <= 1 + 1e-12)]
  if (length(useless) > 0) {
    raise_error("tests", c(
      "The sensitivity and specificity of {.field {useless}} add up to 1 or
       less, so a positive is no sign of infection.",
      i = "Are they proportions, and the right way round?"
    ))
  }
}

# The tests' curves, with estimates in place of the unknown sensitivities.
fitted_tests <- function(fit) {
  estimated <- estimated_tests(fit)
  logits <- target_logits(fit$maxima, block_target(fit, "sensitivities"))
  for (k in seq_along(estimated)) {
    fit$tests[[estimated[k]]]$parameters[] <- stats::plogis(logits[k])
  }
  fit$tests
}

fitted_sensitivity <- function(fit) {
  if (is.null(fit$core$estimated)) {
    return(fit$core$sensitivity)
  }
  class_sensitivity(fit$classes, fitted_tests(fit), fit$incubation)
}

#' @rdname prevalence
#' @export
sensitivity <- function(fit, interval = "profile", level = 0.95,
                        replicates = 2000, threads = NULL) {
  check_given("fit")
  if (inherits(fit, c("hiddenherd_popsize", "hiddenherd_lists"))) {
    stated <- stated_arguments("interval", "replicates", "threads", "level")
    return(stream_sensitivity(fit, level, stated))
  }
  if (inherits(fit, "hiddenherd_cohorts")) {
    return(
      share_reported(upgrade_fit(fit), cohort_settings(interval, level, NULL))
    )
  }
  fit <- check_survey(fit)
  settings <- survey_settings(interval, level, replicates, threads, fit)
  constant <- vapply(fit$tests, is_constant, NA)
  given <- rep(NA_real_, length(constant))
  given[constant] <- vapply(fit$tests[constant], stats::coef, 0)
  accuracy_table(
    fit, "Sensitivity", given, estimated_tests(fit),
    block_target(fit, "sensitivities"), settings, "depends_on_age"
  )
}

#' @rdname prevalence
#' @export
specificity <- function(fit, interval = "profile", level = 0.95,
                        replicates = 2000, threads = NULL) {
  check_given("fit")
  fit <- check_survey(fit)
  settings <- survey_settings(interval, level, replicates, threads, fit)
  given <- fit$core$specificity
  informed <- colSums(!is.na(fit$core$positives)) > 0 |
    seq_along(given) %in% which(fit$core$validation[, 2] > 0)
  free <- which(is.na(given) & informed)
  accuracy_table(
    fit, "Specificity", given, free,
    pick_target(block_target(fit, "errors"), free), settings, "unused_test",
    function(logits) stats::plogis(-logits[, c(1, 3, 2)])
  )
}

# A row for each test. Its accuracy is `given`; or is among those `free`, whose
# logits are the `target`; or else has the problem `otherwise`.
accuracy_table <- function(fit, title, given, free, target, settings, otherwise,
                           from_logits = stats::plogis) {
  values <- matrix(given, length(given), 3)
  note <- ifelse(
    is.na(given), problem_texts(problem(otherwise)),
    problem_texts(problem("fixed"))
  )
  if (length(free) > 0) {
    found <- estimate_logits(fit, target, settings)
    values[free, ] <- from_logits(found$logits)
    note[free] <- problem_notes(found)
  }
  new_shares(list(test = names(fit$tests)), values, note, title, settings)
}
