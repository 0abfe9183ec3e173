# The rows that add up the strata of popsize().

# Gives the strata a `total`, if one is asked for. It has each total's `census`,
# the `index` of the total that each stratum goes into, and for each label
# column the `first` stratum of each total, or NA if the column is summed over.
with_total <- function(strata, total) {
  within <- if (!is.logical(total)) {
    check_choice(total, names(strata$labels), several = TRUE)
  }
  if (is.null(within) && !check_flag(total)) {
    return(strata)
  }
  if (length(strata$labels) == 0) {
    raise_error("argument", c(
      "{.arg total} adds up strata, and there are none.",
      i = "Give {.arg by}. Without it, the one row is already the total."
    ))
  }
  check_unreserved(names(strata$labels), "is_total")
  index <- group_numbers(c(list(integer(strata$size)), strata$labels[within]))
  first <- lapply(names(strata$labels) %in% within, function(kept) {
    which(!duplicated(index)) + if (kept) 0L else NA
  })
  # Affected holdings with no label are in some stratum of the census, unless
  # the census has such holdings too.
  census <- if (!is.null(strata$census)) {
    known <- !isTRUE(strata$census_unlabelled)
    as.vector(tapply(strata$census, index, function(x) {
      sum(x, na.rm = known && !all(is.na(x)))
    }))
  }
  strata$total <- list(first = first, index = index, census = census)
  strata
}

# The `k`th total of `parts`, which are estimates with limits that cover the
# strata. `whole` is the estimate of the one fit that they come from, if any.
total_estimate <- function(k, parts, whole, strata, settings) {
  chosen <- strata$total$index == k
  if (!is.null(whole) && !all(chosen)) {
    raise_error("argument", c(
      "On a fit, {.arg total} must be TRUE or FALSE.",
      i = "The fit's strata add up, so give fewer columns in {.arg by}."
    ))
  }
  # `get(part)` for each of its strata, or NA where a part lacks it.
  gather <- function(get) {
    unlist(lapply(parts, function(part) {
      rep_len(get(part) %||% NA_real_, length(part$observed))
    }))[chosen]
  }
  fields <- c("observed", "hidden", "variance", "lower", "upper", "excess")
  each <- sapply(fields, function(name) {
    gather(function(part) part[[name]])
  }, simplify = FALSE)
  capped <- gather(function(part) part$problems$capped$applies) %in% TRUE
  out <- if (is.null(whole)) {
    add_strata(each, parts, gather, chosen, strata$empty, settings)
  } else if (any(capped)) {
    less_excess(whole, each)
  } else {
    whole
  }
  if (!is.null(strata$census)) {
    census <- strata$total$census[k]
    out <- within_census(list(out), list(census = census, empty = FALSE))[[1]]
    out <- flag(out, "some_capped", any(capped) && is.null(out$problems$capped))
  }
  out <- flag(flag_limits(out), "part_period", any(strata$part[chosen]))
  flag(flag_control(list(out), strata, settings, chosen)[[1]], "total")
}

# A fit's own total, where the census has cut the figures of `each` stratum.
less_excess <- function(whole, each) {
  if (is.null(whole$lower)) {
    return(whole)
  }
  excess <- sum(each$excess, na.rm = TRUE)
  whole$hidden <- whole$hidden - excess
  whole$ends <- NULL
  least <- sum(pmax(each$lower, each$observed, na.rm = TRUE))
  whole$lower <- max(whole$lower - excess, min(least, whole$lower))
  whole$upper <- min(whole$upper, sum(each$upper), na.rm = !is.na(whole$upper))
  whole[c("completeness_lower", "completeness_upper")] <- NULL
  if (isTRUE(whole$upper < Inf)) whole$problems$no_upper_limit <- NULL
  whole
}

# The sum of strata that were analysed apart, and so have independent errors.
# The heterogeneity is common to them, so a bounded range is summed at each end.
add_strata <- function(each, parts, gather, chosen, empty, settings) {
  empty <- (empty %||% logical(length(chosen)))[chosen]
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
        c(sum_limits(end, empty, settings), list(
          hidden = sum(end$hidden), tie = 0, lower_only = ends[[k]]$lower_only
        ))
      })
    }
    out <- range_interval(out, settings)
  }
  for (name in c("draws", "histories")) {
    columns <- bind_columns(name, parts, which(chosen)[!empty], NA_real_)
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
