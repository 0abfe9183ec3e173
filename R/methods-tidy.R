#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' Fits as tidy data frames
#'
#' `tidy()` has a row for each coefficient, `glance()` one for the fit, and
#' `augment()` one for each row that was fitted, under broom's column names.
#' With `na.action = na.exclude` it keeps the incomplete rows too, with `NA`.
#'
#' @param x A fit of any kind.
#' @param conf.int `TRUE` or `FALSE`: whether to add the limits of [confint()].
#' @param conf.level A number between 0 and 1: their level.
#' @param exponentiate `TRUE` or `FALSE`: whether to exponentiate the estimates
#'   and limits.
#' @param newdata A data frame, or `NULL` for the fitted rows.
#' @param ... For `tidy()`, passed to [confint()]; for `glance()` of a count
#'   model, to [popsize()]. Otherwise unused.
#' @return A data frame.
#'   * `tidy()`: `term`, `estimate`, `std.error`, `statistic`, `p.value`, and
#'     perhaps `conf.low` and `conf.high`.
#'   * `glance()`: `logLik`, `AIC`, `BIC`, `df`, `nobs` and `converged`, and for
#'     a count model `observed`, `popsize`, `popsize.low` and `popsize.high`.
#'     The first three are `NA` for a survey with a `design`.
#'   * `augment()`: the rows, with a count model's `.fitted` mean count and
#'     `.detection` chance, and for fitted rows the Pearson `.resid` and the
#'     `.hidden` holdings that each stands for; or with a survey's
#'     `.prevalence`.
#' @seealso [result-tables] to tidy or print an estimate.
#' @examples
#' # Synthetic records
#' fit <- fit_truncated(cases ~ country, snd_synthetic, family = "geometric")
#' tidy(fit, conf.int = TRUE)
#' glance(fit)
#' head(augment(fit))
#' @name tidiers
#' @export
tidy.hiddenherd_model <- function(x, conf.int = FALSE, conf.level = 0.95, # nolint
                                  exponentiate = FALSE, ...) {
  table <- coefficient_table(x)
  colnames(table) <- c("estimate", "std.error", "statistic", "p.value")
  out <- data.frame(term = rownames(table), table, row.names = NULL)
  if (check_flag(conf.int)) {
    limits <- stats::confint(x, level = conf.level, ...)
    out[c("conf.low", "conf.high")] <- limits
  }
  if (check_flag(exponentiate)) {
    scaled <- intersect(c("estimate", "conf.low", "conf.high"), names(out))
    out[scaled] <- exp(out[scaled])
  }
  out
}

#' @rdname tidiers
#' @export
glance.hiddenherd_model <- function(x, ...) {
  known <- function(value) if (has_design(x)) NA_real_ else value
  data.frame(
    logLik = known(x$loglik), AIC = known(stats::AIC(x)),
    BIC = known(stats::BIC(x)), df = x$df,
    nobs = x$nobs, converged = x$converged
  )
}

#' @rdname tidiers
#' @export
glance.hiddenherd_fit <- function(x, ...) {
  total <- quiet_popsize(x, ...)
  out <- cbind(
    glance.hiddenherd_model(x),
    observed = total$observed, popsize = total$estimate,
    popsize.low = total$lower, popsize.high = total$upper
  )
  labels <- label_columns(total)
  if (length(unique(total$method)) > 1) labels$method <- total$method
  labels$is_total <- total[["is_total"]]
  new_frame(c(out, labels))
}

#' @rdname tidiers
#' @export
augment.hiddenherd_fit <- function(x, newdata = NULL, ...) {
  out <- augmented_rows(x, newdata)
  out$.fitted <- unname(stats::predict(x, newdata, "response"))
  out$.detection <- unname(stats::predict(x, newdata, "detection"))
  if (is.null(newdata)) {
    out$.resid <- unname(stats::residuals(x))
    hidden <- row_values(x, "hidden")
    unknown <- x$rows %in% unlist(lapply(x$problems, `[[`, "unknown_rows"))
    out$.hidden <- unname(by_row(x, replace(hidden, unknown & hidden > 0, NA)))
  }
  out
}

#' @rdname tidiers
#' @export
augment.hiddenherd_survey <- function(x, newdata = NULL, ...) {
  out <- augmented_rows(x, newdata)
  out$.prevalence <- unname(stats::predict(x, newdata))
  out
}

augmented_rows <- function(fit, newdata) {
  if (!is.null(newdata)) {
    return(clean_data(newdata, "newdata"))
  }
  place <- stats::naresid(fit$na.action, seq_along(fit$rows))
  if (is.null(fit$data) || isTRUE(nrow(fit$data) != fit$size)) {
    return(as.data.frame(stats::model.frame(fit))[place, , drop = FALSE])
  }
  rows <- fit$rows[place]
  rows[is.na(place)] <- match(names(fit$na.action), rownames(fit$data))
  fit$data[rows, , drop = FALSE]
}
