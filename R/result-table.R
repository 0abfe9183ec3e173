# A result is a data frame that users sort, subset, edit and bind, by any means.
# Its heading, such as the level of its intervals, is true only of the rows that
# were made under it. So the attribute `made` lists the tables that its rows may
# have come from, each with its figures and its details, such as replicates.
# The attribute `key` is a matrix with each row's `table` and its `row` there.

heading_fields <- c("title", "level", "interval", "resample", "variance")

new_result <- function(columns, class, heading, details = list()) {
  out <- new_frame(columns, c(class, "hiddenherd_result"))
  for (name in names(heading)) attr(out, name) <- heading[[name]]
  made <- c(list(figures = result_figures(columns), heading = heading), details)
  attr(out, "made") <- list(made)
  rows <- seq_len(nrow(out))
  attr(out, "key") <- cbind(table = rep(1L, length(rows)), row = rows)
  out
}

result_figures <- function(x) {
  x <- unclass(x)
  x[names(x) %in% c("estimate", "lower", "upper", "weight")]
}

# The keys that the rows carry, with `before` tables listed ahead of theirs.
carried_keys <- function(x, before = 0L) {
  key <- attr(x, "key")
  if (!is.matrix(key) || nrow(key) != nrow(x)) {
    key <- matrix(NA_integer_, nrow(x), 2)
  }
  cbind(table = key[, 1] + before, row = key[, 2])
}

# For each row, the `table` in `made` that it came from, and its `row` there. A
# key is believed only while the row keeps the figures that it was made with. A
# row with no true key, because an earlier release saved it or another package
# moved it, takes the first row that has its figures, or else NA.
result_origin <- function(x) {
  key <- carried_keys(x)
  table <- row <- rep(NA_integer_, nrow(x))
  believed <- logical(nrow(x))
  made <- attr(x, "made")
  for (k in rev(seq_along(made))) {
    figures <- made[[k]]$figures
    if (!all(names(figures) %in% names(x))) next
    same <- group_numbers(Map(c, figures, unclass(x)[names(figures)]))
    then <- same[seq_along(figures[[1]])]
    now <- same[length(then) + seq_along(row)]
    believed[which(key[, "table"] == k & then[key[, "row"]] == now)] <- TRUE
    place <- match(now, then)
    table[!is.na(place)] <- k
    row[!is.na(place)] <- place[!is.na(place)]
  }
  list(
    table = replace(table, believed, key[believed, "table"]),
    row = replace(row, believed, key[believed, "row"])
  )
}

# The heading, if it is true of every row; otherwise NULL.
result_heading <- function(x) {
  tables <- unique(result_origin(x)$table)
  headings <- unique(lapply(attr(x, "made")[tables], `[[`, "heading"))
  if (!anyNA(tables) && length(headings) == 1) headings[[1]]
}

# Gives `out` its rows' `key`, and the `made` of all the tables, in order.
merge_results <- function(out, tables, key) {
  attr(out, "made") <- do.call(c, lapply(unname(tables), attr, "made"))
  attr(out, "key") <- key
  heading <- result_heading(out)
  for (name in heading_fields) attr(out, name) <- heading[[name]]
  out
}

# The positions of the rows that `x[...]` takes. In `x[i]`, with no comma, `i`
# chooses columns.
row_positions <- function(x, i, j, drop) {
  rows <- seq_len(nrow(x))
  if (missing(i) || nargs() <= 3 - missing(drop)) {
    return(rows)
  }
  positions <- new_frame(list(row = rows))
  `attr<-`(positions, "row.names", attr(x, "row.names"))[i, "row"]
}

#' @rawNamespace S3method(rbind,hiddenherd_contrasts,rbind.hiddenherd_result)
#' @rawNamespace S3method(rbind,hiddenherd_popsize,rbind.hiddenherd_result)
#' @rawNamespace S3method(rbind,hiddenherd_shares,rbind.hiddenherd_result)
#' @export
rbind.hiddenherd_result <- function(...) {
  tables <- Filter(is.data.frame, list(...))
  sizes <- lengths(lapply(tables, attr, "made"))
  keys <- Map(carried_keys, tables, cumsum(sizes) - sizes)
  merge_results(rbind.data.frame(...), tables, do.call(rbind, keys))
}

# R's own method drops the attributes whenever columns are named.
#' @export
`[.hiddenherd_result` <- function(x, ...) {
  out <- NextMethod()
  if (!is.data.frame(out) || !all(names(x) %in% names(out))) {
    return(out)
  }
  key <- carried_keys(x)[row_positions(x, ...), , drop = FALSE]
  merge_results(out, list(x), key)
}

# Whole rows of another result bring their keys with them.
#' @export
`[<-.hiddenherd_result` <- function(x, ..., value) {
  out <- NextMethod()
  key <- carried_keys(x)
  if (inherits(value, "hiddenherd_result") && ncol(value) == ncol(x)) {
    rows <- row_positions(out, ...)
    key <- key[match(seq_len(nrow(out)), seq_len(nrow(x))), , drop = FALSE]
    given <- carried_keys(value, length(attr(x, "made")))
    key[rows, ] <- given[rep_len(seq_len(nrow(value)), length(rows)), ]
  }
  merge_results(out, list(x, value), key)
}

#' @exportS3Method dplyr::dplyr_row_slice
dplyr_row_slice.hiddenherd_result <- function(data, i, ...) { # nolint
  out <- NextMethod()
  if (inherits(out, "hiddenherd_result")) {
    attr(out, "key") <- carried_keys(data)[i, , drop = FALSE]
  }
  out
}

#' @exportS3Method dplyr::dplyr_reconstruct
dplyr_reconstruct.hiddenherd_result <- function(data, template) { # nolint
  out <- NextMethod()
  if (is.null(result_heading(out))) new_frame(c(out)) else out
}
