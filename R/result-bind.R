# rbind() keeps the first table's attributes. A heading that names a level or an
# interval may be false of the other rows, so it goes unless all share it.
bind_results <- function(..., .heading) {
  out <- rbind.data.frame(...)
  tables <- Filter(function(x) is.data.frame(x) && nrow(x) > 0, list(...))
  headings <- lapply(tables, function(x) lapply(.heading, attr, x = x, TRUE))
  if (length(unique(headings)) > 1) attributes(out)[.heading] <- NULL
  out
}

#' @export
rbind.hiddenherd_popsize <- function(...) {
  heading <- c("level", "interval", "resample", "variance")
  out <- bind_results(..., .heading = heading)
  # The later tables' correlations are lost, so their rows must not pass for the
  # first's.
  tables <- Filter(is.data.frame, list(...))
  if (any(lengths(lapply(tables[-1], attr, "shared")) > 0)) {
    attr(out, "keys") <- attr(out, "keys") %||% row_keys(tables[[1]])
  }
  out
}

#' @export
rbind.hiddenherd_contrasts <- function(...) {
  bind_results(..., .heading = "title")
}

#' @export
rbind.hiddenherd_shares <- rbind.hiddenherd_contrasts
