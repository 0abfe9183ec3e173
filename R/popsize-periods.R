# Periods that the records cover, but in which no case was found.

# Whether a column of strata holds years, by its name or by its values.
is_yearly <- function(x, name) {
  times <- stats::na.omit(as_times(x))
  length(times) > 0 && (fold_case(name) == "year" ||
    all(times %in% 1900:2100) && is_period(times, name))
}

# Adds a stratum for each such period, with each value of the other labels. They
# are those that case_counts() recorded, or the years of rows with no weight.
with_empty_periods <- function(strata, holdings, weight, scope = NULL) {
  data <- holdings$data
  coverage <- attr(data, "coverage")
  name <- coverage$period %||% Find(function(name) {
    any(weight == 0) && is_yearly(strata$labels[[name]], name)
  }, names(strata$labels))
  ours <- if (!is.null(name)) strata$labels[[name]]
  if (is.null(ours) || is.null(data[[name]])) {
    return(strata)
  }
  periods <- coverage$empty %||% unique(data[[name]][holdings$rows])
  periods <- periods[!is.na(periods) & is.na(match_labels(periods, ours))]
  # A table that has lost some periods keeps only the gaps within its own.
  if (!all(coverage$with_cases %in% data[[name]])) {
    periods <- periods[!beyond_records(periods, data[[name]], NULL)]
  }
  if (length(periods) > 0 && !is.null(scope)) {
    periods <- subset_census(
      new_frame(stats::setNames(list(periods), name)), scope
    )[[1]]
  }
  if (length(periods) == 0) {
    return(strata)
  }
  others <- strata$labels[names(strata$labels) != name]
  layers <- which(
    !duplicated(group_numbers(c(list(integer(strata$size)), others)))
  )
  added <- lapply(others, `[`, rep(layers, each = length(periods)))
  added[[name]] <- rep(periods, length(layers))
  strata <- add_empty_strata(strata, added)
  part <- strata$labels[[name]] %in% coverage$partial$period
  if (any(part)) strata$part <- part
  strata
}

# Adds strata with these labels, which are `empty` of cases, and sorts them all.
# `from` is each one's place before, and the new ones came last.
add_empty_strata <- function(strata, added) {
  labels <- Map(append_labels, strata$labels, added[names(strata$labels)])
  from <- order_labels(labels)
  place <- order(from)
  changed <- list(
    labels = lapply(labels, `[`, from), size = length(from), from = from,
    index = place[strata$index], incomplete = place[strata$incomplete],
    empty = from > strata$size | from %in% which(strata$empty %||% FALSE),
    part = extend_part_strata(strata$part, labels)[from],
    signs = if (!is.null(strata$signs)) from %in% which(strata$signs)
  )
  replace(strata, names(changed), changed)
}
