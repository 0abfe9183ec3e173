# A result is a data frame that users sort, subset, edit and bind, by any means.
# Its heading, such as the level of its intervals, is true only of the rows that
# were made under it. So the attribute `made` lists the tables that its rows may
# have come from, each with its figures and its details, such as replicates.

heading_fields <- c("title", "level", "interval", "resample", "variance")

new_result <- function(columns, class, heading, details = list()) {
  out <- new_frame(columns, c(class, "hiddenherd_result"))
  for (name in names(heading)) attr(out, name) <- heading[[name]]
  made <- c(list(figures = result_figures(columns), heading = heading), details)
  attr(out, "made") <- list(made)
  out
}

result_figures <- function(x) {
  x <- unclass(x)
  x[names(x) %in% c("estimate", "lower", "upper", "weight")]
}

# For each row, the `table` in `made` that has its figures, and its `row` there.
result_origin <- function(x) {
  out <- list(
    table = rep(NA_integer_, nrow(x)), row = rep(NA_integer_, nrow(x))
  )
  made <- attr(x, "made")
  for (k in rev(seq_along(made))) {
    figures <- made[[k]]$figures
    if (!all(names(figures) %in% names(x))) next
    same <- group_numbers(Map(c, figures, unclass(x)[names(figures)]))
    own <- seq_along(figures[[1]])
    row <- match(same[-own], same[own])
    out$table[!is.na(row)] <- k
    out$row[!is.na(row)] <- row[!is.na(row)]
  }
  out
}

# The heading, if it is true of every row; otherwise NULL.
result_heading <- function(x) {
  tables <- unique(result_origin(x)$table)
  headings <- unique(lapply(attr(x, "made")[tables], `[[`, "heading"))
  if (!anyNA(tables) && length(headings) == 1) headings[[1]]
}

# Lets `out` trace its rows to any of the tables.
merge_results <- function(out, tables) {
  attr(out, "made") <- do.call(c, lapply(unname(tables), attr, "made"))
  heading <- result_heading(out)
  for (name in heading_fields) attr(out, name) <- heading[[name]]
  out
}

#' @rawNamespace S3method(rbind,hiddenherd_contrasts,rbind.hiddenherd_result)
#' @rawNamespace S3method(rbind,hiddenherd_popsize,rbind.hiddenherd_result)
#' @rawNamespace S3method(rbind,hiddenherd_shares,rbind.hiddenherd_result)
#' @export
rbind.hiddenherd_result <- function(...) {
  merge_results(rbind.data.frame(...), list(...))
}

# R's own method drops the attributes whenever columns are named.
#' @export
`[.hiddenherd_result` <- function(x, ...) {
  out <- NextMethod()
  whole <- is.data.frame(out) && all(names(x) %in% names(out))
  if (whole) merge_results(out, list(x)) else out
}

#' @export
`[<-.hiddenherd_result` <- function(x, ..., value) {
  merge_results(NextMethod(), list(x, value))
}

#' @exportS3Method dplyr::dplyr_reconstruct
dplyr_reconstruct.hiddenherd_result <- function(data, template) { # nolint
  out <- NextMethod()
  if (is.null(result_heading(out))) new_frame(c(out)) else out
}
