# Accuracies that a survey estimates: by a validation study, or with no gold
# standard.

is_constant <- function(curve) is.list(curve) && curve$kind == "constant"

is_unknown <- function(curve) is_constant(curve) && is.na(curve$parameters)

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
  estimated <- fit$core$estimated + 1L
  logits <- target_logits(fit$maxima, sensitivity_target(fit))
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
  fit <- check_survey(fit)
  settings <- survey_settings(interval, level, replicates, threads)
  constant <- vapply(fit$tests, is_constant, NA)
  values <- matrix(NA_real_, length(constant), 3)
  values[constant, ] <- vapply(fit$tests[constant], stats::coef, 0)
  note <- ifelse(
    constant, "Fixed, not estimated.", "It depends on age: see predict()."
  )
  free <- fit$core$estimated + 1L
  if (length(free) > 0) {
    found <- estimate_logits(fit, sensitivity_target(fit), settings)
    values[free, ] <- stats::plogis(found$logits)
    note[free] <- found$note
  }
  labels <- list(test = names(fit$tests))
  new_shares(labels, values, note, "Sensitivity", settings)
}

# The scores of any data lie in the directions that the design can identify, so
# those of surveys drawn at an arbitrary point show whether that is all of them.
check_identifiable <- function(fit) {
  core <- fit$core
  informed <- which(core$validation[, 2] > 0)
  used <- colSums(!is.na(core$positives)) > 0
  free <- c(is.na(core$specificity) & used, used[core$estimated + 1L])
  free <- setdiff(which(free), informed)
  if (length(free) == 0) {
    return(invisible())
  }
  kinds <- group_numbers(c(
    core[c("group", "age")], list(pmin(core$sampled, 2)),
    asplit(is.na(core$positives), 2)
  ))
  rows <- which(!duplicated(kinds) & core$sampled > 0)
  rows <- rows[unique(spread_rows(rep(1, length(rows)), 2000))]
  # Herds count as two populations: the normal curve must not do the work.
  if (!is.null(core$herd)) {
    core$design <- rbind(cbind(core$design, 1), cbind(core$design, 0))
    core$offset <- rep(core$offset, 2)
  }
  probe <- survey_rows(core, rep(rows, 1 + !is.null(core$herd)))
  if (!is.null(core$herd)) {
    probe$group <- probe$group +
      rep(0:1, each = length(rows)) * length(core$share)
  }
  probe[c("herd", "validation")] <- NULL
  # A batch's totals tell one population's margins, and nothing to rely on more.
  totals <- probe$sampled > 1
  probe <- one_test_rows(probe, totals)
  size <- ncol(core$design)
  point <- c(
    0.7 * sin(seq_len(size)) / sqrt(size), sin(seq_along(used)) / 2 - 1.5,
    cos(seq_along(core$estimated)) / 2 + 1.5
  )
  wanted <- c(seq_len(size), size + free)
  scores <- vapply(seq_len(3 * length(wanted) + 40), function(k) {
    probe$positives <- cpp_survey_draw(probe, point, c(k, 0))
    cpp_survey_evaluate(probe, point)$gradient[wanted]
  }, 0 * wanted)
  known <- function(x) sum(svd(x, 0, 0)$d > 1e-9)
  coefficients <- scores[seq_len(size), , drop = FALSE]
  if (known(scores) < known(
    coefficients
  ) + length(free)) refuse_unidentifiable()
}

# The rows as single animals, with the tests of the `apart` rows taken singly.
one_test_rows <- function(core, apart) {
  tests <- ncol(core$positives)
  rows <- c(which(!apart), rep(which(apart), each = tests))
  core <- survey_rows(core, rows)
  split <- utils::tail(seq_along(rows), tests * sum(apart))
  core$positives[split, ][diag(tests)[rep_len(
    seq_len(tests), length(split)
  ), ] == 0] <- NA
  core$sampled[] <- 1
  core
}

refuse_unidentifiable <- function() {
  raise_error("unidentified", c(
    "These data cannot tell the prevalence from the tests' unknown accuracies.",
    i = "Give each {.arg specificity} and sensitivity, or a {.arg validation}
         study.",
    i = "With none known, each animal needs its own results: of three tests, or
         of two in two populations that differ in prevalence."
  ))
}

# Compares the patterns of results with those that the fit expects: within each
# kind of animal if those are few, and otherwise over them all.
dependence_problem <- function(fit) {
  core <- fit$core
  tests <- length(fit$tests)
  if (!tests %in% 2:10 || anyNA(core$positives) || any(core$sampled > 1)) {
    return(NULL)
  }
  patterns <- as.matrix(expand.grid(rep(list(0:1), tests)))
  chances <- function(positive) {
    apply(patterns, 1, function(result) {
      Reduce(`*`, lapply(seq_len(tests), function(t) {
        if (result[t] == 1) positive[, t] else 1 - positive[, t]
      }))
    })
  }
  kind <- group_numbers(core[c("group", "age")])
  if (max(kind) > 20 || !is.null(core$herd)) kind[] <- 1L
  animals <- core$weight * core$sampled
  cell <- kind + max(kind) * drop(core$positives %*% 2^(seq_len(tests) - 1))
  observed <- sum_by(animals, cell, max(kind) * 2^tests)
  infected <- animals * row_prevalence(fit)
  by_age <- function(x) {
    matrix(
      sum_by(
        x, kind + max(kind) * core$age, max(kind) * nrow(core$sensitivity)
      ), max(kind)
    )
  }
  errors <- stats::plogis(target_logits(fit$maxima, error_target(fit)))
  expected <- by_age(infected) %*%
    matrix(chances(fitted_sensitivity(fit)), ncol = 2^tests) +
    outer(rowSums(by_age(animals - infected)), chances(rbind(errors)))
  # A validated accuracy is counted as known, which errs towards silence.
  df <- max(kind) * (2^tests - 1) - min(ncol(core$design), max(kind)) -
    sum(is.na(core$specificity)) - length(core$estimated) +
    sum(core$validation[, 2] > 0)
  statistic <- 2 * sum((observed * log(observed / expected))[observed > 0])
  p_value <- if (df > 0) ratio_p_value(statistic, df)
  if (isTRUE(p_value < 0.01)) {
    problem("dependence", statistic = statistic, df = df, p_value = p_value)
  }
}
