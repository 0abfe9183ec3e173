# The number of all holdings, affected or not, in a report.

# The argument `census` of popsize() for these `units` of the table named
# `data`, as code; or NULL if they have none that can be believed.
census_argument <- function(found, units, data) {
  size <- all_holdings_of(found, units)
  if (is.null(size)) {
    return(NULL)
  }
  known <- !Reduce(`|`, lapply(units$labels, is.na), FALSE)
  lacking <- known & size == 0 & rowSums(units$cells) > 0
  if (any(lacking)) {
    raise_warning("left_out", "No share of all holdings is given, because
      {.arg census} has none for
      {labels_text(stratum_names(units$labels)[lacking])}.")
    return(NULL)
  }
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
  census <- census_table(found)
  if (is.null(census) || !all(groups %in% names(census))) {
    return(NULL)
  }
  census_totals(census, units$labels, nrow(units$cells), plan)
}

# The census, or NULL if it is no denominator. A list of holdings gains a column
# of their keys, as `holdings`.
census_table <- function(found) {
  plan <- found$plan
  census <- with_aliases(
    found$tables$census$value,
    c(plan$holding, plan$by, plan$area, "holdings", "year")
  )
  if (is.null(census)) {
    return(NULL)
  }
  if (plan$listed) {
    keys <- function(x) holding_identifiers(x[[plan$holding]], plan$holding)$key
    census$holdings <- keys(census)
    census <- census[!is.na(census$holdings), , drop = FALSE]
    return(if (!all(census$holdings %in% keys(found$holdings))) census)
  }
  rows <- seq_len(nrow(census))
  census$holdings <- parse_exact_counts(
    census$holdings, "census$holdings", rows
  )
  refuse_rows(
    is.na(census$holdings), "census", "census$holdings", "not be missing",
    census$holdings, rows
  )
  years <- Find(function(x) {
    is_yearly(census[[x]], x)
  }, setdiff(names(census), "holdings"))
  if (is.null(years) || identical(years, plan$time)) {
    return(census)
  }
  if (identical(plan$time, "span")) {
    # A span has the holdings of the last of its years that the census has.
    last <- max(intersect(as_times(census[[years]]), found$years$when), -Inf)
    return(census[as_times(census[[years]]) %in% last, , drop = FALSE])
  }
  if (!is.null(plan$time)) {
    census[[plan$time]] <- census[[years]]
  } else if (length(unique(census[[years]])) > 1) {
    raise_error("census", c(
      "{.arg census} has several years, and the records are not split by year.",
      i = "Give {.arg date}, or keep one year of {.arg census}."
    ))
  }
  census
}

# The census's holdings for each of `size` units, which have these `labels`.
census_totals <- function(census, labels, size, plan) {
  shared <- intersect(names(labels), names(census))
  strata <- function(labels, size) {
    labels <- lapply(labels, function(x) comparable(labelled_as_factor(x)))
    do.call(paste, c(list(character(size)), unname(labels), sep = "\r"))
  }
  theirs <- strata(unclass(census)[shared], nrow(census))
  each <- vapply(split(census$holdings, factor(theirs)), function(x) {
    if (plan$listed) length(unique(x)) else sum(x)
  }, 0)
  found <- unname(each[match(strata(labels[shared], size), names(each))])
  replace(found, is.na(found), 0)
}

# The census's areas in the period of the answer: their `labels` and `holdings`.
area_census <- function(found) {
  plan <- found$plan
  census <- census_table(found)
  if (!plan$area %in% names(census)) {
    return(NULL)
  }
  if (isTRUE(plan$time %in% names(census))) {
    census <- census[
      as_times(census[[plan$time]]) %in% found$when[found$lead],
    ]
  }
  areas <- labelled_as_factor(census[[plan$area]])
  areas <- areas[!is.na(areas) & !duplicated(comparable(areas))]
  list(labels = label_text(areas), holdings = census_totals(
    census, stats::setNames(list(areas), plan$area), length(areas), plan
  ))
}
