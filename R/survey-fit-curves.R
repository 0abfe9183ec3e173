#' Fit an incubation period or a sensitivity curve to data
#'
#' Both return [curves] that carry their covariance, for the `incubation` and
#' `tests` of [fit_prevalence()].
#'
#' `fit_incubation()` takes ages at onset in animals infected at birth, by
#' maximum likelihood. An infected animal that left the study without signs is
#' right-censored. `fit_detection()` is the logistic regression on age of test
#' results in animals known to be infected.
#'
#' @param formula A formula. For `fit_incubation()`, `age ~ 1` or
#'   `survival::Surv(age, onset) ~ 1`. For `fit_detection()`,
#'   `cbind(positive, negative) ~ age`, or one logical or 0-1 result for each
#'   animal on the left. Ages are in years.
#' @param distribution A string: `"lognormal"`, `"gamma"` or `"weibull"`.
#' @param censored A logical column of `data`, unquoted: `TRUE` where the animal
#'   was still without signs at that age.
#' @param weights A numeric column of `data`, unquoted: how many times each row
#'   occurs.
#' @inheritParams fit_truncated
#' @return A `hiddenherd_curve`, which also has a [logLik()] method.
#' @examples
#' # Synthetic data
#' set.seed(1)
#' onset <- rlnorm(200, 1, 0.4)
#' sheep <- data.frame(age = pmin(onset, 4), well = onset > 4)
#' fit_incubation(age ~ 1, sheep, censored = well)
#'
#' biopsies <- data.frame(age = c(0.3, 0.6, 0.9, 1.2), positive = c(0, 2, 4, 7))
#' fit_detection(cbind(positive, 8 - positive) ~ age, biopsies)
#' @export
fit_incubation <- function(formula, data = NULL, distribution = "lognormal",
                           censored = NULL, weights = NULL, subset = NULL) {
  check_choice(distribution, c("lognormal", "gamma", "weibull"))
  rows <- read_curve_rows(
    formula, data, environment(), 0, list(censored = rlang::enquo(censored))
  )
  animals <- read_onsets(rows)
  found <- if (length(unique(animals$age)) > 1 && any(animals$onset)) {
    cpp_fit_incubation(distribution, animals$age, animals$onset, rows$weight)
  }
  if (!isTRUE(found$converged)) {
    raise_error("curve", c(
      "These ages do not determine an incubation period.",
      i = "It needs onsets at two ages or more."
    ))
  }
  logged <- c(distribution != "lognormal", TRUE)
  values <- ifelse(logged, exp(found$parameters), found$parameters)
  slopes <- ifelse(logged, values, 1)
  curve <- get(paste0("incubation_", distribution))(
    values[1], values[2], found$covariance * outer(slopes, slopes)
  )
  curve[c("loglik", "df", "nobs")] <- list(found$loglik, 2, sum(rows$weight))
  curve
}

read_onsets <- function(rows) {
  age <- rows$response
  censored <- rows$censored %||% FALSE
  if (identical(attr(age, "type"), "right") && is.null(rows$censored)) {
    censored <- unclass(age)[, 2] == 0
    age <- unclass(age)[, 1]
  }
  if (!is.numeric(age) || is.array(age)) {
    raise_error("formula", "The response must be ages, or right-censored ages.")
  }
  refuse_rows(
    !is.finite(age) | age <= 0, "age", "age", "be positive", age, rows$rows
  )
  refuse_rows(
    !censored %in% 0:1, "argument", "censored", "be TRUE or FALSE", censored,
    rows$rows
  )
  list(age = as.double(age), onset = rep_len(censored == 0, length(age)))
}

#' @rdname fit_incubation
#' @export
fit_detection <- function(formula, data = NULL, weights = NULL, subset = NULL) {
  rows <- read_curve_rows(formula, data, environment(), 1)
  age <- rows$covariate
  results <- rows$response
  if (!is.numeric(age) || NCOL(results) > 2 ||
    !(is.numeric(results) || is.logical(results))) {
    raise_error("formula", "Write {.code cbind(positive, negative) ~ age}.")
  }
  age <- read_ages(list(from = age, to = age), seq_along(age))$from
  if (NCOL(results) == 1) results <- cbind(results, 1 - results)
  results <- check_whole_values(
    as.double(results), "count", deparse1(formula[[2]]), rep(rows$rows, 2),
    limits$animals
  )
  # Zelterman's likelihood is the logistic regression of twos against ones.
  design <- list(
    x = list(count = cbind(1, rep(age, 2))), offset = list(count = NULL),
    count = rep(c(2, 1), each = length(age)), open = logical(length(results)),
    weight = results * rows$weight
  )
  if (sum(design$weight) == 0) raise_error("empty", "No animal was tested.")
  curve <- logistic_curve(fit_design(model_spec("zelterman"), design, 200))
  positive <- results[seq_along(age)]
  tested <- positive + results[-seq_along(age)]
  curve$loglik <- curve$loglik + sum(rows$weight * lchoose(tested, positive))
  sums <- rowsum(rows$weight * cbind(positive, tested), age)
  curve$observed <- data.frame(
    age = sort(unique(age)), share = sums[, 1] / sums[, 2]
  )
  curve
}

logistic_curve <- function(fit) {
  solution <- fit$solution
  map <- solution$transforms[[1]]
  beta <- drop(map %*% solution$parameters)
  if (!fit$converged || ncol(solution$flat) > 0 || ncol(map) < 2 ||
    abs(beta[2]) < 1e-10) {
    raise_error("curve", c(
      "These results do not determine a logistic curve.",
      i = "It needs positives and negatives whose ages overlap, and a trend."
    ))
  }
  slopes <- rbind(c(0, 1), c(-1, beta[1] / beta[2]) / beta[2]) %*% map
  curve <- detect_logistic(
    beta[2], -beta[1] / beta[2],
    slopes %*% tcrossprod(solution$covariance, slopes)
  )
  curve[c("loglik", "df", "nobs")] <- list(fit$loglik, 2, fit$nobs)
  curve
}

# The complete rows' `response`, any `covariate`, `weight` and `extra` columns.
read_curve_rows <- function(formula, data, frame, covariates, extra = list()) {
  data <- clean_data(data)
  columns <- column_arguments(frame)
  values <- with_cause(
    evaluate_frame(check_formula(formula), data), "the formula"
  )
  if (ncol(values) != 1 + covariates) {
    right <- if (covariates == 0) "1." else "the age alone."
    raise_error("formula", paste("The right of the formula must be", right))
  }
  aged <- attr(attr(values, "terms"), "variables")[[2 + covariates]]
  if (rlang::is_call(aged, "Surv")) aged <- aged[[2]]
  calls <- setdiff(all.names(aged), all.vars(aged))
  if (!all(calls %in% c("I", "(", "/", "*", "+", "-", "$", "pmin")) ||
    attr(attr(values, "terms"), "intercept") == 0) {
    raise_error("formula", c(
      "The curve needs the age itself, in years, and an intercept.",
      i = "For another shape, give {.fn fit_prevalence} a function of age."
    ))
  }
  size <- nrow(values)
  rows <- select_rows(columns$subset, data, size)
  weight <- read_weights(
    evaluate_column(columns$weights, data, size, "weights"), "weights", rows
  )
  out <- c(
    stats::setNames(
      as.list(values), c("response", "covariate")[seq_along(values)]
    ),
    Filter(length, Map(evaluate_column, extra, list(data), size, names(extra)))
  )
  complete <- do.call(stats::complete.cases, unname(out))[rows]
  if (!all(complete)) {
    raise_message(
      "left_out", "Left out {rows_text(rows[!complete])}, with missing values."
    )
  }
  kept <- complete & weight > 0
  if (!any(kept)) raise_error("empty", "There are no animals to analyse.")
  c(
    lapply(out, keep_elements, rows[kept]),
    list(weight = weight[kept], rows = rows[kept])
  )
}

#' @export
logLik.hiddenherd_curve <- function(object, ...) {
  if (is.null(object$loglik)) {
    raise_error("argument", "This curve was given, not fitted.")
  }
  logLik.hiddenherd_fit(object)
}
