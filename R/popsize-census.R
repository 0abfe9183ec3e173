# The census: how many holdings each stratum has, affected or not.

# Adds each stratum's `census`, and strata for those of the census that are
# `empty` of cases. `scope` is from census_scope().
with_census <- function(strata, census, by, scope) {
  if (is.null(census)) {
    return(strata)
  }
  check_unreserved(names(strata$labels), census_columns)
  strata$empty <- strata$empty %||% logical(strata$size)
  if (is.data.frame(census)) {
    census <- subset_census(clean_data(census, "census"), scope)
    return(join_strata(strata, read_census(census, by), scope))
  }
  if (!is_number(census)) {
    refuse_argument("census", "a number or a data frame", census)
  }
  check_whole(census, 1, limits$holdings)
  c(strata, list(census = rep(as.double(census), strata$size)))
}

# The `labels` of the census's own strata, and their `holdings`.
read_census <- function(census, by) {
  if (nrow(census) == 0) raise_error("census", "{.arg census} has no rows.")
  census <- with_aliases(census, c("holdings", all.vars(by)))
  rows <- seq_len(nrow(census))
  weight <- census[["holdings"]] %||% rep(1, length(rows))
  if (!is.numeric(weight)) refuse_argument("census$holdings", "numbers", weight)
  name <- "census$holdings"
  refuse_rows(is.na(weight), "census", name, "not be missing", weight, rows)
  weight <- check_whole_values(weight, "census", name, rows, limits$holdings)
  terms <- if (!is.null(by)) as.list(attr(stats::terms(by), "variables"))[-1]
  known <- Filter(function(x) all(all.vars(x) %in% names(census)), terms)
  if (length(known) == 0 && length(terms) > 0) {
    raise_error("census", c(
      "{.arg census} lacks {.var {all.vars(by)}}.",
      i = "If every stratum has the same holdings, give their number."
    ))
  }
  shared <- if (length(known) > 0) with_right(by, add_terms(known))
  found <- read_strata(
    shared, list(data = census, size = length(rows)), rows, weight + 1, NULL
  )
  found$holdings <- sum_by(weight, found$index, found$size)
  found
}

join_strata <- function(strata, census, scope) {
  shared <- names(census$labels)
  if (length(shared) == 0) {
    return(c(strata, list(census = rep(census$holdings, strata$size))))
  }
  census$labels <- Map(
    recode_like, census$labels, strata$labels[shared],
    Map(c, census$codes[shared], strata$codes[shared])
  )
  key <- group_numbers(Map(joint_keys, strata$labels[shared], census$labels))
  ours <- key[seq_len(strata$size)]
  theirs <- key[-seq_len(strata$size)]
  holdings <- sum_by(census$holdings, theirs, max(key))
  unlabelled <- function(labels) Reduce(`|`, lapply(labels[shared], is.na))
  holdings[key[c(unlabelled(strata$labels), unlabelled(census$labels))]] <- NA
  others <- strata$labels[setdiff(names(strata$labels), shared)]
  layer <- group_numbers(c(list(integer(strata$size)), others))
  # The `by` columns that the census lacks form layers. An area with no case
  # recurs in every year, but lies in only one country, which is unknown.
  crossed <- anyDuplicated(ours) > 0 || max(layer) == 1
  if (length(others) > 0 && crossed) {
    raise_message(
      "census", "The same census serves every {.var {names(others)}}."
    )
  }
  wanted <- in_scope(census$labels, !theirs %in% ours, scope)
  cells <- expand.grid(
    key = intersect(which(holdings > 0), theirs[wanted]),
    layer = if (crossed) unique(layer) else NA
  )
  cells <- cells[!paste(cells$key, cells$layer) %in%
    paste(ours, if (crossed) layer else NA), ]
  added <- c(
    lapply(census$labels, `[`, match(cells$key, theirs)),
    lapply(others, `[`, match(cells$layer, layer))
  )
  strata <- add_empty_strata(strata, added)
  holdings <- holdings[c(ours, cells$key)][strata$from]
  c(strata, list(
    # A period with no case may be one that the census lacks.
    census = replace(holdings, strata$empty & holdings %in% 0, NA),
    census_unlabelled = any(unlabelled(census$labels)),
    whole_census = sum(census$holdings)
  ))
}

# The new labels take the type of the old, if they can.
append_labels <- function(old, new) {
  text <- label_text(new)
  if (is.factor(old)) {
    # A level that the strata already have keeps their spelling.
    place <- match(text, label_text(levels(old)))
    text <- ifelse(is.na(place), text, levels(old)[place])
    return(c(old, factor(text, sorted_labels(text))))
  }
  if (identical(class(old), class(new))) {
    return(c(old, new))
  }
  numbers <- suppressWarnings(as.double(text))
  fits <- is.numeric(old) && identical(is.na(numbers), is.na(text))
  if (fits) c(old, numbers) else c(label_text(old), text)
}

# Keeps estimates, which cover the strata in order, within the census.
within_census <- function(estimates, strata) {
  observed <- lapply(estimates, `[[`, "observed")
  strata$census <- strata[["census"]] %||% rep(Inf, sum(lengths(observed)))
  short <- which(unlist(observed) > strata$census)
  if (length(short) > 0) {
    where <- paste0( # nolint: object_usage_linter.
      if (length(strata$labels) > 0) paste0(stratum_names(strata$labels), ": "),
      format_count(strata$census), " against ", format_count(unlist(observed))
    )
    raise_error("census", c(
      "The census has fewer holdings than were observed.",
      x = "{list_text(where[short])}.",
      i = if (any(strata$census[short] == 0)) "Do the labels agree?"
    ))
  }
  place <- rep(seq_along(observed), lengths(observed))
  # A stratum with no label has no census of its own, but lies in the whole.
  whole <- pmax(strata$whole_census %||% Inf, unlist(observed))
  most <- ifelse(is.na(strata$census), whole, strata$census)
  Map(cap_estimate, estimates, split(most, place), split(strata$empty, place))
}

cap_estimate <- function(x, most, empty) {
  x$most <- most
  for (field in c("hidden", "lower", "upper")) {
    x[[field]] <- x[[field]] %||% (NA_real_ * most)
  }
  x$hidden[empty] <- x$lower[empty] <- 0
  x$upper[empty & !(x$upper > 0) %in% TRUE] <- Inf
  x$problems <- lapply(x$problems, function(p) {
    p$applies <- p$applies & !empty & (p$code != "no_upper_limit" | most == Inf)
    p
  })
  over <- x$upper > most | x$observed + x$hidden > most
  x$excess <- pmax(x$observed + x$hidden - most, 0)
  x$hidden <- pmin(x$hidden, most - x$observed)
  x[c("lower", "upper")] <- lapply(x[c("lower", "upper")], pmin, most)
  if (!is.null(x$completeness_lower)) x$completeness_lower[which(over)] <- NA
  flag(flag(x, "no_case", empty), "capped", over & !empty)
}
