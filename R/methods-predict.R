#' Predictions from a count model
#'
#' Intervals come from the delta method, on the log scale for means and the
#' logit scale for probabilities. `newdata` is transformed as the fitted data
#' were, so `poly()`, `ns()` and `scale()` keep their bases.
#'
#' @param object A `hiddenherd_fit`.
#' @param newdata A data frame, or `NULL` for the fitted rows. A row that lacks
#'   a covariate gives `NA`.
#' @param type A string:
#'   * `"link"`, the linear predictor of the count part;
#'   * `"rate"`, the mean count before truncation or inflation;
#'   * `"response"`, the mean count of an observed holding, which `fitted()`
#'     also gives;
#'   * `"detection"`, the chance that such a holding, if affected, shows a
#'     case;
#'   * `"probability"`, the chance that an observed holding has each of
#'     `counts`;
#'   * `"dispersion"` and `"inflation"`, theta and omega.
#' @param interval A string, `"none"` or `"confidence"`; or `FALSE` or `TRUE`.
#' @param level A number between 0 and 1: the confidence level.
#' @param counts A vector of whole numbers, for `type = "probability"`. The
#'   default runs up to the largest count seen, or to 100 if that is less.
#' @param se.fit `TRUE` or `FALSE`: whether to return standard errors too, as
#'   [predict.glm()] does.
#' @param ... Unused, and an error if given.
#'
#' @return A named vector, or for `"probability"` a matrix with a column for
#'   each count. With `se.fit`, a list of two such, `fit` and `se.fit`. With an
#'   interval, a data frame of `estimate`, `std_error`, `lower` and `upper`,
#'   after `row` and `count` for `"probability"`.
#' @seealso [popsize()] with `by`, to sum the hidden holdings by group.
#' @examples
#' # Synthetic records
#' fit <- fit_truncated(cases ~ poly(log(size), 2), snd_synthetic)
#' sizes <- data.frame(size = c(10, 100, 1000))
#' predict(fit, sizes, type = "detection", interval = "confidence")
#' predict(fit, sizes, type = "probability", counts = 1:4)
#' @export
predict.hiddenherd_fit <- function(object, newdata = NULL, type = "link",
                                   interval = "none", level = 0.95,
                                   counts = NULL,
                                   se.fit = FALSE, ...) { # nolint
  check_no_dots(...)
  absent <- setdiff(c("dispersion", "inflation"), names(object$parts))
  check_choice(type, setdiff(names(prediction_types), absent))
  check_level(level)
  if (!rlang::is_bool(interval)) {
    interval <- check_choice(interval, c("none", "confidence")) != "none"
  }
  with_error <- check_flag(se.fit) || interval
  counts <- counts %||% default_counts(object)
  place <- by_row(object, seq_along(object$rows))
  design <- object$design
  if (!is.null(newdata)) {
    warn_collinear(names(which(rowSums(coefficient_map(object) != 0) == 0)))
    design <- new_design(object, newdata)
    complete <- design$complete
    family_of(object$spec)$check(design, which(complete))
    place <- ifelse(complete, cumsum(complete), NA_integer_)
  }
  predict_one <- function(design) {
    lapply(predict_rows(object, design, type, level, with_error), function(x) {
      stats::setNames(x[place], names(place))
    })
  }
  if (type == "probability") {
    return(predict_counts(design, counts, predict_one, interval, se.fit))
  }
  shape_prediction(predict_one(design), interval, se.fit)
}

#' @rdname predict.hiddenherd_fit
#' @export
fitted.hiddenherd_fit <- function(object, ...) {
  stats::predict(object, type = "response")
}

# The core's quantity for each type, and the way back from its scale.
prediction_types <- list(
  link = list(quantity = "predictor", scale = "identity"),
  rate = list(quantity = "log_rate", scale = "log"),
  response = list(quantity = "log_mean", scale = "log"),
  detection = list(quantity = "logit_detection", scale = "logit"),
  probability = list(quantity = "log_probability", scale = "logit"),
  dispersion = list(quantity = "predictor", scale = "log"),
  inflation = list(quantity = "predictor", scale = "logit")
)

predict_rows <- function(fit, design, type, level, with_error) {
  how <- prediction_types[[type]]
  part <- match(type, names(fit$design$x), nomatch = 1L)
  found <- row_estimates(fit, design, how$quantity, part, with_error)
  if (type == "probability") {
    log_chance <- pmin(found$value, -.Machine$double.eps / 4)
    found$error <- found$error / -expm1(log_chance)
    found$value <- stats::qlogis(log_chance, log.p = TRUE)
  }
  scale <- prediction_scales[[how$scale]]
  margin <- normal_quantile(level) * found$error
  list(
    estimate = scale$back(found$value),
    std_error = found$error * scale$slope(found$value),
    lower = scale$back(found$value - margin),
    upper = scale$back(found$value + margin)
  )
}

# What predict() returns, from the columns of predict_rows().
shape_prediction <- function(columns, interval, with_error) {
  if (interval) {
    data.frame(columns)
  } else if (with_error) {
    list(fit = columns$estimate, se.fit = columns$std_error)
  } else {
    columns$estimate
  }
}

warn_collinear <- function(aliased) {
  if (length(aliased) > 0) {
    raise_warning("collinear", c(
      "Predictions treat the collinear {.var {aliased}} as having no effect.",
      i = "They hold only for rows that are collinear in the same way."
    ))
  }
}
