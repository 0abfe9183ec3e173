# The row that adds up the strata of popsize().

# Gives the strata a `total`, with its `census`, if one is asked for.
with_total <- function(strata, total) {
  if (!check_flag(total)) {
    return(strata)
  }
  if (length(strata$labels) == 0) {
    raise_error("argument", c(
      "{.arg total} adds up strata, and there are none.",
      i = "Give {.arg by}. Without it, the one row is already the total."
    ))
  }
  if ("is_total" %in% names(strata$labels)) {
    raise_error(
      "strata", "{.var is_total} in {.arg by} would clash with a column."
    )
  }
  # Affected holdings with no label are in some stratum of the census, unless
  # the census has such holdings too.
  strata$total <- list(census = if (!is.null(strata$census)) {
    sum(strata$census, na.rm = !isTRUE(strata$census_unlabelled))
  })
  strata
}

# The total of `parts`, which are estimates with limits that cover the strata.
# `whole` is the estimate of the one fit that they come from, if they do.
total_estimate <- function(parts, whole, strata, settings) {
  # `get(part)` for every stratum, or NA where a part lacks it.
  gather <- function(get) {
    unlist(lapply(parts, function(part) {
      rep_len(get(part) %||% NA_real_, length(part$observed))
    }))
  }
  fields <- c("observed", "hidden", "variance", "lower", "upper", "excess")
  each <- sapply(fields, function(name) {
    gather(function(part) part[[name]])
  }, simplify = FALSE)
  capped <- gather(function(part) part$problems$capped$applies) %in% TRUE
  out <- if (is.null(whole)) {
    add_strata(each, parts, gather, strata, settings)
  } else if (any(capped)) {
    less_excess(whole, each)
  } else {
    whole
  }
  # Nothing is compared with a total, so it needs no ends.
  out$ends <- NULL
  if (!is.null(strata$census)) {
    census <- strata$total$census
    out <- within_census(list(out), list(census = census, empty = FALSE))[[1]]
    out <- flag(out, "some_capped", any(capped) && is.null(out$problems$capped))
  }
  flag(flag(flag_limits(out), "part_period", any(strata$part)), "total")
}

# A fit's own total, where the census has cut the figures of `each` stratum.
less_excess <- function(whole, each) {
  if (is.null(whole$lower)) {
    return(whole)
  }
  excess <- sum(each$excess, na.rm = TRUE)
  whole$hidden <- whole$hidden - excess
  least <- sum(pmax(each$lower, each$observed, na.rm = TRUE))
  whole$lower <- max(whole$lower - excess, min(least, whole$lower))
  whole$upper <- min(whole$upper, sum(each$upper), na.rm = !is.na(whole$upper))
  whole[c("completeness_lower", "completeness_upper")] <- NULL
  if (isTRUE(whole$upper < Inf)) whole$problems$no_upper_limit <- NULL
  whole
}

# The sum of strata that were analysed apart, and so have independent errors.
# The heterogeneity is common to them, so a bounded range is summed at each end.
add_strata <- function(each, parts, gather, strata, settings) {
  empty <- strata$empty %||% logical(strata$size)
  out <- list(
    observed = sum(each$observed), hidden = sum(each$hidden),
    variance = sum(each$variance[!empty])
  )
  own <- list(
    hidden = each$hidden, lower = each$lower - each$observed,
    upper = each$upper - each$observed
  )
  ends <- parts[[which.max(lengths(lapply(parts, `[[`, "ends")))]]$ends
  if (is.null(ends)) {
    limits <- sum_limits(own, empty, settings)
    out[c("lower", "upper")] <- lapply(limits, `+`, out$observed)
  } else {
    room <- gather(function(part) part$most %||% Inf) - each$observed
    out$ends <- function(level) {
      lapply(seq_along(ends), function(k) {
        end <- Map(function(name, otherwise) {
          at_end <- pmin(gather(function(part) part$ends[[k]][[name]]), room)
          ifelse(empty, otherwise, at_end)
        }, names(own), own)
        utils::modifyList(ends[[k]], sum_limits(end, empty, settings))
      })
    }
    out <- range_interval(out, settings)
  }
  for (name in c("draws", "histories")) {
    columns <- bind_columns(name, parts, !empty, NA_real_)
    if (!is.null(columns)) out[[name]] <- as.matrix(rowSums(columns))
  }
  flag(out, "no_stratum", is.na(out$hidden))
}

# Limits for the sum of independent numbers of hidden holdings, from their own:
# the distances to the limits add in squares, as in compare_strata(). A stratum
# with no estimate, or that is `empty` of cases, adds its limits as they are.
sum_limits <- function(x, empty, settings) {
  known <- is.finite(x$hidden) & !empty
  hidden <- x$hidden[known]
  down <- hidden - x$lower[known]
  up <- x$upper[known] - hidden
  fall <- sqrt(sum(down^2))
  if (settings$interval != "wald") {
    # A skewed estimate is too high on average. Over many small strata that bias
    # adds up while the errors cancel, so the lower limit gives way by the bias
    # of the parts, less what a single estimate of this precision would have.
    bias <- function(hidden, down) {
      spread <- -log1p(-pmin(down / hidden, 0.9)) /
        normal_quantile(settings$level)
      sum(-hidden * expm1(-spread^2 / 2), na.rm = TRUE)
    }
    extra <- max(bias(hidden, down) - bias(sum(hidden), fall), 0)
    fall <- min(fall + extra, sum(down))
  }
  list(
    lower = sum(hidden) - fall + sum(x$lower[!known]),
    upper = sum(hidden) + sqrt(sum(up^2)) + sum(x$upper[!known])
  )
}
