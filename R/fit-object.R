# The layout of a fit. A change that old saved fits would not survive needs a
# new number and a migration.
fit_format <- 2L

# The methods of these classes upgrade their fit on entry: see R/zzz-upgrade.R.
fit_classes <- paste0(
  "hiddenherd_",
  c("cohorts", "fit", "lists", "mixture", "model", "penalised", "survey")
)

new_fit <- function(fields, class) {
  stopifnot(class %in% fit_classes)
  class <- c(class, "hiddenherd_model")
  validate_fit(`class<-`(c(list(format = fit_format), fields), class))
}

validate_fit <- function(fit) {
  needed <- c("design", "parts", "frame", "rows", "loglik", "converged", "df")
  # Every method comes here, and `$` is several times quicker with no class.
  fields <- unclass(fit)
  absent <- needed[is.na(match(needed, names(fields)))]
  if (length(absent) > 0 || length(fields$design$x) != length(fields$parts)) {
    raise_error("format", c(
      "This fit is damaged.",
      x = if (length(absent) > 0) "It lacks {.field {absent}}.",
      i = "Fit the model again."
    ))
  }
  fit
}

#' Bring a saved fit up to date
#'
#' Every function that takes a fit does this itself, so a fit that an earlier
#' release saved needs nothing from you. Save the result to spare the work. A
#' fit from a later release is refused.
#'
#' @param fit A `hiddenherd_fit`, `hiddenherd_lists` or `hiddenherd_survey`.
#' @return The fit, in the current format. Its estimates are unchanged.
#' @seealso [update()][update.hiddenherd_fit] to fit the model afresh.
#' @examples
#' upgrade_fit(fit_chao(cases ~ 1, snd_synthetic))$format
#' @export
upgrade_fit <- function(fit) {
  if (missing(fit)) check_given("fit")
  if (!inherits(fit, fit_classes)) {
    refuse_argument("fit", "a count model or a survey", fit)
  }
  # Earlier releases did not give their fits the class that all now share.
  if (!inherits(fit, "hiddenherd_model")) {
    class(fit) <- c(class(fit), "hiddenherd_model")
  }
  if (identical(.subset2(fit, "format"), fit_format)) {
    return(validate_fit(fit))
  }
  if (!is_number(fit$format) || !fit$format %in% seq_len(fit_format)) {
    raise_error("format", c(
      "This fit has format {describe_value(fit$format)}, and this version of
       hiddenherd reads up to {fit_format}.",
      i = "Update the package."
    ))
  }
  saved <- fit$format
  # The number comes first, or the methods that a migration calls would start it
  # again.
  fit <- validate_fit(replace(fit, "format", fit_format))
  if (saved == 1) fit <- from_format_1(fit)
  fit
}

# Format 1 kept no problems, gave a mixture a regression's covariance, and gave
# a survey a response and a count part.
from_format_1 <- function(fit) UseMethod("from_format_1")

#' @export
from_format_1.hiddenherd_fit <- function(fit) {
  fit$rests_on_penalty <- NULL
  fit$solution$lowest <- min(row_values(fit, "predictor"))
  replace(fit, "problems", describe_fit(fit)["problems"])
}

#' @export
from_format_1.hiddenherd_mixture <- function(fit) { # nolint
  fit$solution[c("covariance", "flat")] <- fit$spec$smoother <- NULL
  replace(fit, "problems", describe_fit(fit)["problems"])
}

check_fit <- function(x, name = deparse(substitute(x))) {
  if (!inherits(x, "hiddenherd_fit")) {
    refuse_argument(name, "a count model, such as fit_truncated() gives", x)
  }
  upgrade_fit(x)
}

as_loglik <- function(object) {
  structure(object$loglik, df = object$df, nobs = object$nobs, class = "logLik")
}
