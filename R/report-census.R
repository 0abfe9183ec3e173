# The number of all holdings, affected or not, in a report.

# The argument `census` of popsize() for these `units` of the table named
# `data`, as code; or NULL if they have none that can be believed.
census_argument <- function(found, units, data) {
  size <- all_holdings_of(found, units)
  if (is.null(size)) {
    return(NULL)
  }
  known <- !Reduce(`|`, lapply(units$labels, is.na), FALSE)
  free <- range_step(found, NULL, data, names(units$labels))
  if (any((size < pmax(free$lower, free$observed, na.rm = TRUE))[known])) {
    raise_warning("left_out", "No share of all holdings is given, because even
      the lower end of a range is above the number of all holdings. Check that
      this number is complete.")
    return(NULL)
  }
  if (length(units$labels) == 0) {
    return(size)
  }
  labels <- lapply(units$labels, function(x) as.vector(x[known]))
  as.call(c(
    quote(data.frame), labels, list(holdings = size[known], check.names = FALSE)
  ))
}

# The holdings in each row of what census_argument() gave.
census_sizes <- function(code) if (is.call(code)) code$holdings else code

all_holdings_of <- function(found, units) {
  plan <- found$plan
  groups <- setdiff(names(units$labels), plan$time)
  if (!is.null(plan$total)) {
    if (plan$overlapping && length(groups) > 0) {
      raise_error("argument", "{.arg all_holdings} is one number, so it cannot
        be shared among the tables of {.var {groups}}.")
    }
    return(if (length(groups) == 0) rep(plan$total, nrow(units$cells)))
  }
  census <- with_aliases(found$tables$census$value, c(plan$holding, plan$by))
  if (is.null(census) || !all(groups %in% names(census))) {
    return(NULL)
  }
  keys <- function(x) holding_identifiers(x[[plan$holding]], plan$holding)$key
  ids <- keys(census)
  # A census of the holdings found is no denominator.
  if (all(is.na(ids) | ids %in% keys(found$holdings))) {
    return(NULL)
  }
  shared <- intersect(names(units$labels), names(census))
  strata <- function(labels, size) {
    labels <- lapply(labels, function(x) comparable(labelled_as_factor(x)))
    do.call(paste, c(list(character(size)), unname(labels), sep = "\r"))
  }
  theirs <- strata(unclass(census)[shared], nrow(census))
  vapply(strata(units$labels[shared], nrow(units$cells)), function(key) {
    length(unique(ids[theirs == key & !is.na(ids)]))
  }, 0, USE.NAMES = FALSE)
}
