#' @export
result_display.hiddenherd_popsize <- function(x) { # nolint
  if (!all(popsize_columns %in% names(x))) {
    return(NULL)
  }
  heading <- result_heading(x)
  methods <- unique(x$method)
  footers <- lapply(estimators[names(estimators) %in% methods], `[[`, "footer")
  # A model that is not one of the estimators has limits of the usual kind.
  if (length(footers) == 0 && is.null(heading$caution)) {
    footers <- list(point_to_range)
  }
  shares <- all(census_columns %in% names(x))
  two_figures <- function(share) format_share(share, 2)
  list(
    title = c(
      paste0("Affected holdings", interval_text(x, heading)), attr(x, "reading")
    ),
    columns = c(
      printed_labels(x), list(
        method = x$method, observed = format_count(x$observed),
        estimate = format_size(x$estimate),
        interval = format_limits(x$lower, x$upper)
      ),
      if (shares) {
        limits <- format_limits(x$share_lower, x$share_upper, two_figures)
        list(share = paste(two_figures(x$share), limits))
      } else {
        list(
          hidden = format_size(x$hidden),
          completeness = format_percent(x$completeness)
        )
      },
      if (is.numeric(x$chance_worse)) {
        list(chance_worse = format_percent(x$chance_worse, 0))
      },
      added_columns(x, c(
        popsize_columns, if (shares) census_columns, "chance_worse", "is_total"
      ))
    ),
    footer = c(
      unique(unlist(lapply(footers, function(f) f(heading, methods)))),
      heading$caution
    )
  )
}

interval_text <- function(x, heading = result_heading(x)) {
  if (is.null(heading)) {
    return("")
  }
  words <- vapply(intervals[heading$interval], `[[`, "", "words")
  paste0(
    ", with ", percent_text(heading$level), " ",
    paste(c(heading$resample, list_text(words)), collapse = " "), " intervals",
    if (!is.null(heading$variance)) {
      paste(" from a", heading$variance, "variance")
    }
  )
}

range_assumption <- function(heading, methods) {
  if (is.null(heading$heterogeneity)) {
    return(NULL)
  }
  if (!is.null(heading$unreached)) {
    return(lists_assumption(heading))
  }
  # The share of all the risk in the riskiest fifth, under gamma rates.
  spread <- function(v) {
    top <- stats::pgamma(
      stats::qgamma(0.8, 1 / v), 1 / v + 1, lower.tail = FALSE
    )
    paste(
      "the riskiest fifth carry about", format_percent(top, 0), "of the risk"
    )
  }
  v <- unique(heading$heterogeneity)
  ends <- vapply(v, function(v) if (v == 0) "all are alike" else spread(v), "")
  paste0(
    "The bounded range assumes that every affected holding could yield a ",
    "case, and that among those missed, ",
    if (length(v) > 1) "at best ", paste(ends, collapse = " and at worst "),
    " (heterogeneity ", paste(v, collapse = " to "), ").",
    if (heading$min_count == 2) {
      " Its lower limit allows for culling at once, but not after any delay."
    },
    if (!is.null(heading$control)) {
      " It uses only the time for which each holding was watched as before, and
       takes rates to be steady through the period."
    }
  )
}

point_to_range <- function(heading, methods) {
  if (!"bounded" %in% methods) sampling_error_caution
}

sampling_error_caution <- paste(
  "These limits are for sampling error alone. For limits to publish, which",
  "allow for unequal rates, use method = \"bounded\"."
)

smoothing_caution <- function(heading, methods) {
  if ("smoothed" %in% methods) {
    paste(
      "The smoothed limits are too narrow when rates vary between holdings.",
      "For limits to publish, see vignette(\"counties\")."
    )
  }
}
