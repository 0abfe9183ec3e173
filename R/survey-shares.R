# The table that prevalence() and specificity() return.

new_shares <- function(labels, values, note, title, settings, more = NULL,
                       details = list()) {
  values <- unname(values)
  details$subject <- title
  if (settings$interval != "none") {
    title <- paste0(
      title, ", with ", percent_text(settings$level), " ",
      survey_intervals[[settings$interval]]$words, " intervals", more
    )
  }
  new_result(
    c(labels, list(
      estimate = values[, 1], lower = values[, 2], upper = values[, 3],
      note = as.character(note)
    )),
    "hiddenherd_shares", list(title = title, level = settings$level), details
  )
}

#' @export
result_display.hiddenherd_shares <- function(x) { # nolint
  estimate_display(x, format_share)
}

# What compare_strata() needs to know of the estimates `found`. The correlation
# of two is the product of one's `slopes` and the other's `moves`.
share_details <- function(found, interval) {
  fit <- found$fit
  best <- fit$maxima[[1]]
  covariance <- fit$design_covariance %||% best$covariance
  if (interval == "plugin") {
    blocks <- survey_blocks(fit)
    covariance <- hold_fixed(covariance, c(blocks$errors, blocks$sensitivities))
  }
  slopes <- cpp_survey_slopes(best$parameters, found$target)
  moves <- covariance %*% slopes
  error <- sqrt(pmax(colSums(slopes * moves), 0))
  # An estimate on its boundary has no standard error.
  error[!is.finite(found$observed) | error == 0] <- NA
  share <- function(step) {
    target_prevalence(fit, found$target, found$observed + step)
  }
  list(
    error = error * (share(1e-4) - share(-1e-4)) / 2e-4,
    slopes = sweep(slopes, 2, error, "/"), moves = sweep(moves, 2, error, "/")
  )
}

# The covariance of the parameters if those that are `known` do not vary.
hold_fixed <- function(covariance, known) {
  for (j in known) {
    if (!isTRUE(covariance[j, j] > 1e-12)) next
    covariance <- covariance - tcrossprod(covariance[, j]) / covariance[j, j]
  }
  covariance
}

# Columns that tell the rows apart: the covariates; then, as far as needed, the
# columns that a user added, the names given to rbind(), and a number.
share_labels <- function(x) {
  labels <- label_columns(x, "estimate")
  names_of <- function() stratum_names(c(list(character(nrow(x))), labels))
  alike <- function() anyDuplicated(names_of()) > 0
  if (alike()) {
    added <- added_columns(x, c("estimate", "lower", "upper", "note"))
    labels <- c(labels, unclass(x)[names(added)])
  }
  # rbind() numbers the rows of a named table, as in "before.1".
  bound <- row.names(x)
  if (length(labels) > 0) bound <- sub("[.][0-9]+$", "", bound)
  if (alike() && is.character(attr(x, "row.names"))) {
    labels <- c(labels, list(result = in_order(bound)))
  }
  if (alike()) {
    copy <- stats::ave(seq_len(nrow(x)), names_of(), FUN = seq_along)
    labels <- c(labels, list(copy = in_order(paste("result", copy))))
  }
  labels
}
