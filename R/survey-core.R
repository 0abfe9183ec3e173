# From a survey's rows to the core's numbers, and its maxima.

# What C++ reads. A fit's `core` is its saved state, which holds only the parts
# that the survey has; here every part is present.
survey_view <- function(fit) {
  core <- fit$core
  absent <- list(
    estimated = integer(), validation = matrix(0, 0, 2), herd = integer(),
    herd_weight = numeric(), affected = matrix(0, 0, 0), confirms = integer()
  )
  c(core, absent[!names(absent) %in% names(core)])
}

# The places of the core's parameters, in a named vector for each block.
survey_blocks <- function(fit) cpp_survey_blocks(survey_view(fit))

# Numbers the distinct rows of a matrix and a further column, from one.
distinct_rows <- function(x, column, weight) {
  cpp_distinct_rows(simple_design(x, column %||% numeric(nrow(x)), weight))
}

# R frees the copies that checking makes only when it runs short, which would
# double the memory that a survey of millions of rows takes.
release_memory <- function(rows) {
  if (rows > 5e5) gc(FALSE)
}

# Adds `core`, the survey as numbers, with each distinct set of covariates
# and each distinct age stored once.
add_survey_rows <- function(fit, survey, design, specificity, confirms) {
  x <- if (length(design$x) > 1) do.call(cbind, design$x) else design$x[[1]]
  group <- distinct_rows(x, design$offset$infection, survey$weight)
  age <- distinct_rows(
    cbind(survey$from, survey$pool), survey$to, survey$weight
  )
  release_memory(length(age))
  fit$first_rows <- which(!duplicated(group))
  fit$classes <- survey[names(survey) %in% c("from", "to", "pool")]
  if (max(age) < length(age)) {
    fit$classes <- lapply(fit$classes, `[`, !duplicated(age))
  }
  check_limit(
    sum(fit$classes$from < fit$classes$to), limits$classes,
    "The number of distinct age classes"
  )
  animals <- survey$sampled * survey$weight
  fit$nobs <- sum(animals)
  check_limit(fit$nobs, limits$holdings, "The number of animals")
  fit$core <- list(
    offset = design$offset$infection[fit$first_rows] %||% numeric(max(group)),
    share = sum_by(animals, group, max(group)) / fit$nobs,
    specificity = specificity, group = group - 1L, age = age - 1L,
    sampled = survey$sampled, weight = survey$weight,
    positives = survey$positives
  )
  fit$core$confirms <- confirms
  set_survey_design(fit, lapply(design$x, function(x) {
    structure(
      x[fit$first_rows, , drop = FALSE],
      assign = attr(x, "assign"), contrasts = attr(x, "contrasts")
    )
  }))
}

# `x` has a model matrix for the prevalence, named `infection`, and perhaps one
# for the share of herds `affected`. The core gets their columns orthonormal.
set_survey_design <- function(fit, x) {
  fit$design <- list(x = x)
  fit$transform <- cpp_whiten(x$infection, fit$core$share)
  fit$core$design <- unname(x$infection %*% fit$transform)
  if (!is.null(x$affected)) {
    fit$herds$transform <- cpp_whiten(x$affected, fit$core$share)
    fit$core$affected <- unname(x$affected %*% fit$herds$transform)
  }
  fit
}

# For each linear predictor, a matrix that turns the core's parameters into its
# coefficients.
survey_maps <- function(fit) {
  blocks <- survey_blocks(fit)
  transforms <- list(infection = fit$transform, affected = fit$herds$transform)
  sapply(names(fit$design$x), simplify = FALSE, function(part) {
    map <- t(in_block(blocks, part, transforms[[part]]))
    names <- colnames(fit$design$x[[part]])
    `rownames<-`(map, paste0(part_prefix(fit, part), names))
  })
}

set_curves <- function(fit, tests, incubation) {
  fit[c("tests", "incubation")] <- list(tests, incubation)
  fit$core$ages <- prevalence_rules(fit$classes, incubation)
  fit$core$sensitivity <- class_sensitivity(fit$classes, tests, incubation)
  # The core's first guess at an unknown one.
  fit$core$sensitivity[, estimated_tests(fit)] <- 0.9
  fit$population$ages <- prevalence_rules(fit$population, incubation)
  fit
}

solve_survey <- function(fit) {
  if (ncol(fit$core$design) == 0 || identical(ncol(fit$core$affected), 0L)) {
    raise_error("formula", "The model needs an intercept or a covariate.")
  }
  release_memory(length(fit$core$age))
  fit$maxima <- cpp_survey_fit(survey_view(fit))
  if (length(fit$maxima) == 0) refuse_unevaluated()
  fit$loglik <- fit$maxima[[1]]$loglik
  fit$converged <- fit$maxima[[1]]$converged
  fit$df <- length(fit$maxima[[1]]$parameters) -
    sum(!is.na(fit$core$specificity))
  if (has_design(fit)) fit$design_covariance <- design_covariance(fit)
  fit
}

# The core with these rows, each of weight one.
survey_rows <- function(core, rows) {
  per_row <- intersect(
    c("group", "age", "sampled", "positives", "herd"), names(core)
  )
  core[per_row] <- lapply(core[per_row], keep_elements, rows)
  core$weight <- rep(1, length(rows))
  core
}

# The view, if new surveys can be drawn from it. A row of totals is drawn once
# for each time that it occurs, and with `singly` so is any row.
drawing_view <- function(fit, singly = FALSE) {
  refuse_design(fit, "model from which to draw new surveys")
  core <- fit$core
  check_limit(
    sum(core$weight[singly | core$sampled > 1]) * length(fit$tests),
    limits$cells, "The number of results to draw"
  )
  rows <- if (singly) rep.int(seq_along(core$weight), core$weight)
  if (singly) fit$core <- survey_rows(core, rows)
  c(survey_view(fit), list(rows = rows))
}
