popsize_columns <- c(
  "method", "observed", "estimate", "std_error", "lower", "upper", "hidden",
  "completeness", "completeness_lower", "completeness_upper",
  "observed_hidden", "note"
)

census_columns <- c("census", "share", "share_lower", "share_upper")

# An estimate is a list of vectors with an entry for each of some strata: at
# least `observed`, and as a rule `hidden` and its `variance`. It has its
# `problems`, and functions that give its `profile` limits and its `bootstrap`.
no_estimate <- function(observed, ...) {
  flag(list(observed = observed), ...)
}

# The one route from a stratum to a row. `estimate(estimator, method, settings)`
# gives a list of estimates that cover the strata, in order. If they are the
# strata of one fit, `whole()` takes the same arguments and gives the fit's own.
popsize_table <- function(estimators, strata, settings, estimate,
                          whole = NULL) {
  methods <- names(estimators)
  check_draws(settings, strata$size * length(methods))
  settings_for <- function(method) {
    settings$interval <- settings$intervals[[method]] %||% settings$interval
    settings
  }
  with_limits <- function(method, estimate) {
    settings <- settings_for(method)
    found <- estimate(estimators[[method]], method, settings)
    lapply(found, add_interval, settings)
  }
  each <- lapply(methods, function(method) {
    found <- with_limits(method, estimate)
    if (!is.null(strata$empty)) found <- within_census(found, strata)
    found <- flag_strata(lapply(found, flag_limits), "part_period", strata$part)
    flag_control(found, strata, settings)
  })
  estimates <- unlist(each, recursive = FALSE)
  # The rows are made by method, and shown by stratum.
  order <- rep(seq_len(strata$size), each = length(methods)) +
    as.integer(strata$size) * (seq_along(methods) - 1L)
  stratum <- rep(seq_len(strata$size), each = length(methods))
  census <- strata$census[stratum]
  labels <- lapply(strata$labels, `[`, stratum)
  if (!is.null(strata$total)) {
    totals <- seq_len(max(strata$total$index))
    # Totals are made last, so that they change no stratum's random numbers.
    added <- Map(function(method, parts) {
      own <- if (!is.null(whole)) with_limits(method, whole)[[1]]
      lapply(totals, total_estimate, parts, own, strata, settings_for(method))
    }, methods, each, USE.NAMES = FALSE)
    estimates <- c(estimates, unlist(added, recursive = FALSE))
    total <- rep(totals, each = length(methods))
    order <- c(
      order, length(order) + total + length(totals) * (seq_along(methods) - 1L)
    )
    census <- c(census, strata$total$census[total])
    labels <- Map(function(x, first) {
      x[c(stratum, first[total])]
    }, strata$labels, strata$total$first)
  }
  new_popsize(
    c(labels, list(method = rep_len(methods, length(order)))),
    estimates, settings, order, census, if (!is.null(strata$total)) {
      list(is_total = seq_along(order) > length(stratum))
    }
  )
}

flag_limits <- function(x) {
  x <- flag(x, "lower_too_low", x$lower < x$observed)
  if (any(x$hidden == 0, na.rm = TRUE)) {
    bare <- x$hidden == 0 & is.na(problem_notes(x))
    wide <- (x$upper > x$lower) %in% TRUE
    x <- flag(flag(x, "no_width", bare & !wide), "none_hidden", bare & wide)
  }
  flag(x, "implausible", x$hidden > 100 * pmax.int(x$observed, 1))
}

# `estimates` cover the strata in order, and the problem `applies` to some of
# the strata.
flag_strata <- function(estimates, code, applies) {
  if (!any(applies)) {
    return(estimates)
  }
  sizes <- lengths(lapply(estimates, `[[`, "observed"))
  Map(flag, estimates, code, split(applies, rep(seq_along(sizes), sizes)))
}

new_popsize <- function(labels, estimates, settings, order, census, more) {
  one <- function(each, get) {
    values <- if (is.function(get)) get(each) else each[[get]]
    rep_len(if (is.null(values)) NA_real_ else values, length(each$observed))
  }
  # `get` is a function of an estimate, or the name of a field.
  bind <- function(get) {
    if (length(estimates) == 1) {
      return(one(estimates[[1]], get)[order])
    }
    unlist(lapply(estimates, one, get), use.names = FALSE)[order]
  }
  field <- function(name) {
    values <- bind(name)
    values[is.na(values)] <- NA
    values
  }
  hidden <- field("hidden")
  observed <- field("observed")
  total <- observed + hidden
  lower <- field("lower")
  upper <- field("upper")
  shares <- cbind(field("completeness_lower"), field("completeness_upper"))
  implied <- observed / c(upper, pmax.int(lower, observed))
  shares[is.na(shares)] <- implied[is.na(shares)]
  shares[observed == 0 & is.nan(shares)] <- NA
  resampled <- settings$interval == "bootstrap"
  out <- new_result(
    c(labels, list(
      observed = observed, estimate = total,
      std_error = sqrt(field("variance") + 0 * hidden), lower = lower,
      upper = upper, hidden = hidden,
      completeness = observed / replace(total, total == 0, NA),
      completeness_lower = shares[, 1], completeness_upper = shares[, 2],
      observed_hidden = observed / replace(hidden, total == 0, NA),
      note = bind(problem_notes)
    ), if (!is.null(census)) {
      list(
        census = census, share = total / census,
        share_lower = pmax(lower, 0) / census, share_upper = upper / census
      )
    }, if (any(lengths(lapply(estimates, `[[`, "chance_worse")) > 0)) {
      list(chance_worse = field("chance_worse"))
    }, more),
    "hiddenherd_popsize",
    heading = c(list(
      interval = unique(settings$intervals) %||% settings$interval,
      level = settings$level, variance = settings$variance,
      heterogeneity = settings$heterogeneity, min_count = settings$min_count,
      resample = if (resampled) settings$resample
    ), settings[names(settings) %in% c("unreached", "caution", "control")]),
    details = list(
      shared = if (length(order) > 1) {
        lapply(c("gradient", "pull"), bind_columns, estimates, order, 0)
      },
      ends = bind_ends(estimates, bind), lists = estimates[[1]]$lists,
      histories = bind_columns("histories", estimates, order, 0),
      draws = if (resampled) bind_columns("draws", estimates, order, NA_real_),
      problems = if (any(lengths(lapply(estimates, `[[`, "problems")) > 0)) {
        problem_table(estimates, order)
      }
    )
  )
  warn_estimates(out)
  out
}

warn_estimates <- function(result) {
  problems <- attr(result, "made")[[1]]$problems
  # An anchor with a range was never meant to give an estimate.
  ranged <- problems$row[problems$code == "anchor_range"]
  undefined <- which(is.na(.subset2(result, "estimate")))
  warn_rows(result, undefined[!undefined %in% ranged], "undefined")
  for (class in unique(problems$warns[!is.na(problems$warns)])) {
    rows <- problems$row[problems$warns %in% class]
    warn_rows(result, sort(unique(rows)), class)
  }
}

# A field that has a column for each stratum, padded to one depth.
bind_columns <- function(name, estimates, order, padding) {
  depth <- max(vapply(estimates, function(each) NROW(each[[name]]), 0))
  if (depth > 0) {
    do.call(cbind, lapply(unname(estimates), function(each) {
      x <- each[[name]]
      rbind(x, matrix(padding, depth - NROW(x), length(each$observed)))
    }))[, order, drop = FALSE]
  }
}

# For each end of a bounded range, every row's figures for N there.
bind_ends <- function(estimates, bind) {
  fields <- c(
    estimate = "hidden", lower = "lower", upper = "upper", tie = "tie"
  )
  size <- max(lengths(lapply(estimates, `[[`, "ends")))
  lapply(seq_len(size), function(k) {
    lapply(fields, function(field) {
      bind(function(x) {
        values <- x$ends[[k]][[field]] %||% NA_real_
        most <- x$most %||% Inf
        if (field == "tie") values else pmin(x$observed + values, most)
      })
    })
  })
}

# An entry for each problem of each `row`: its `code`, and what it `warns` as.
problem_table <- function(estimates, order) {
  sizes <- lengths(lapply(estimates, `[[`, "observed"))
  each <- unlist(recursive = FALSE, Map(function(estimate, before) {
    lapply(estimate$problems, function(p) {
      rows <- which(p$applies)
      serious <- rep_len(p$serious %||% TRUE, length(p$applies))[rows]
      warns <- lookup(problem_records, p$code)$warns %||% NA
      list(before + rows, rep(p$code, length(rows)), ifelse(serious, warns, NA))
    })
  }, estimates, cumsum(sizes) - sizes))
  column <- function(k) unlist(lapply(each, `[[`, k), use.names = FALSE)
  list(row = match(column(1), order), code = column(2), warns = column(3))
}

warn_rows <- function(result, rows, class) {
  if (length(rows) == 0) {
    return(invisible())
  }
  shown <- paste0(row_titles(result), ": ", result$note)[utils::head(rows, 3)]
  raise_plain("warning", class, c(
    paste0(
      format_count(length(rows)), " of ", counted(nrow(result), "estimate"),
      " ", row_warnings[[class]], "."
    ),
    stats::setNames(shown, rep("x", length(shown))),
    i = if (length(rows) > 3) "The `note` column gives every reason."
  ))
}
