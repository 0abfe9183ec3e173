#' @export
from_format_1.hiddenherd_survey <- function(fit) { # nolint
  terms <- stats::delete.response(attr(fit$frame, "terms"))
  fit$frame <- structure(fit$frame[-1], terms = terms)
  names(fit$parts) <- names(fit$design$x) <- "infection"
  fit$misfit <- NULL
  replace(fit, "problems", list(survey_problems(fit)))
}
