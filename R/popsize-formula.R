#' @rdname popsize
#' @param formula A formula: another name for `x`.
#' @export
popsize.formula <- function(x = formula, data = NULL, # nolint
                            method = c("zelterman", "chao"), by = NULL,
                            weights = NULL, subset = NULL,
                            na.action = getOption("na.action"), # nolint
                            interval = "lognormal", level = 0.95,
                            incomplete = "scale", total_cases = NULL,
                            cutoff = 10, pair = 1, replicates = 2000,
                            resample = "conditional", threads = NULL,
                            prior = "mixture", components = "bic", ...,
                            formula = NULL, tested = NULL,
                            heterogeneity = 2, min_count = 1, census = NULL,
                            unreached = 1 / 3, total = FALSE, anchor = NULL,
                            anchor_at_end = FALSE) {
  check_no_dots(...)
  by <- read_by(by)
  columns <- column_arguments("weights", "subset", "tested", "total_cases")
  stated <- stated_arguments(one_list_arguments, "interval", "heterogeneity")
  # These two wait until the holdings and the methods are known.
  strata_of <- function(holdings, weight) {
    popsize_strata(by, holdings, weight, census, total, columns$subset)
  }
  settings_of <- function(chosen) {
    method_settings(chosen, stated, interval, heterogeneity, min_count)
  }
  check_anchor_call(anchor, names_lists(x), stated_arguments(
    "method", "interval", "heterogeneity", "unreached", "anchor_at_end"
  ))
  if (names_lists(x)) {
    if (!missing(method)) check_choice(method, "bounded")
    settings <- lists_settings(
      stated, interval, level, heterogeneity, unreached
    )
    return(popsize_lists(
      read_lists(x, data, columns), strata_of, settings, anchor, anchor_at_end
    ))
  }
  if (!missing(unreached)) {
    raise_error("argument", "{.arg unreached} is for several lists.")
  }
  settings <- c(
    interval_settings(interval, level, replicates, resample, threads),
    fit_options(incomplete),
    list(pair = check_whole(pair), cutoff = check_whole(cutoff, 2)),
    list(mixture = mixture_spec(components)),
    list(family = tested_family(columns, data))
  )
  priors <- list(
    mixture = settings$mixture, gamma = model_spec("truncated", "negbin")
  )
  settings$prior <- priors[[check_choice(prior, names(priors))]]
  known <- known_parts(method, settings)
  if (!is.null(split_penalised(check_formula(x, "formula")))) {
    chosen <- penalised_methods(method, settings, columns)
    settings <- c(settings, settings_of(chosen))
    return(popsize_penalised(chosen, by, strata_of, settings, function(spec) {
      fit_counts(spec, NULL, x, data, columns, na.action, settings)
    }))
  }
  holdings <- read_holdings(
    model_parts(x, known, columns, data), data, columns,
    read_na_action(na.action)
  )
  covariates <- has_covariates(holdings$parts$count)
  chosen <- read_methods(method, covariates, settings$pair)
  settings <- c(settings, settings_of(chosen))
  strata <- strata_of(holdings, holdings$weight)
  totals <- read_totals(columns$total_cases, holdings, strata)
  report_incomplete(holdings$incomplete, incomplete)
  if (strata$windows && "bounded" %in% names(chosen)) {
    if (length(chosen) > 1) refuse_with_windows("other methods beside it")
    settings$control <- "window"
    return(popsize_table(chosen, strata, settings, function(...) {
      list(bounded_windows(holdings, strata, settings))
    }))
  }
  warn_unused_windows(holdings$data)
  popsize_table(chosen, strata, settings, function(...) {
    estimate_strata(holdings, strata, totals, ...)
  })
}

# The parts of the methods' models that are known numbers, such as `tested`.
known_parts <- function(method, settings) {
  each <- lapply(estimators[names(estimators) %in% method], function(record) {
    spec <- record$model(settings)
    if (!is.null(spec)) Filter(function(x) is.null(x$link), parts_of(spec))
  })
  without <- c(names(each)[lengths(each) == 0], intersect(method, "all"))
  if (settings$family == "binomial" && length(without) > 0) {
    raise_error("method", c(
      "{.val {without}} cannot use {.arg tested}.",
      i = "Use {.val {c('bounded', 'chao', 'binomial')}}."
    ))
  }
  utils::head(do.call(c, unname(each)), 1)
}

# The records of the methods asked for, with "all" spelt out.
read_methods <- function(method, covariates, pair, known = names(estimators)) {
  method <- check_choice(method, c(known, "all"), several = TRUE)
  if ("all" %in% method) {
    all <- intersect(estimators_with("closed"), estimators_with("all"))
    if (covariates) all <- intersect(all, estimators_with("covariates"))
    method <- union(all, setdiff(method, "all"))
  }
  without <- if (covariates) setdiff(method, estimators_with("covariates"))
  if (length(without) > 0) {
    raise_error("method", c(
      "{.val {without}} cannot use covariates.",
      i = "Use {.val {estimators_with('covariates')}}, or stratify with
           {.arg by}."
    ))
  }
  if (covariates && pair != 1) {
    refuse_argument("pair", "1 when there are covariates", pair)
  }
  estimators[method]
}

# Analyses each stratum apart. A closed formula serves all strata at once. If
# the interval needs refits, the estimator's model is fitted, if it has one.
estimate_strata <- function(holdings, strata, totals, estimator, method,
                            settings) {
  tested <- common_tested(holdings)
  closed <- is_closed(estimator, holdings, tested)
  by_formula <- function(rows, stratum, totals) {
    classes <- lapply(holdings[c("count", "open", "weight")], `[`, rows)
    classes[c("stratum", "total_cases")] <- list(stratum - 1L, totals)
    estimator$from_counts(c(classes, tested = tested), method, settings)
  }
  if (closed && intervals[[settings$interval]]$analytic) {
    return(list(by_formula(TRUE, strata$index, totals)))
  }
  spec <- estimator$model(settings)
  refit <- if (!is.null(spec)) stratum_fitter(spec, holdings, settings)
  Map(function(rows, s) {
    if (closed) {
      out <- by_formula(rows, rep(1L, length(rows)), totals[s])
      if (is.null(spec) || length(out$problems) > 0) {
        return(out)
      }
      # So that the order of the rows changes no digit.
      rows <- rows[order(holdings$count[rows], holdings$open[rows])]
    }
    total <- if (closed) totals[s] else NA
    refit(estimator, rows, strata$incomplete == s, total)
  }, split_by(strata$index, strata$size), seq_len(strata$size))
}

# The one number tested in every holding: Inf for Poisson counts, and NA if it
# varies.
common_tested <- function(holdings) {
  if (is.null(holdings$parts$tested)) {
    return(Inf)
  }
  design <- build_design(holdings)
  families$binomial$check(design, holdings$rows)
  tested <- unique(design$offset$tested[design$weight > 0])
  if (length(tested) == 1 && is.null(holdings$incomplete)) tested else NA
}

is_closed <- function(estimator, holdings, tested) {
  estimator$closed && !has_covariates(holdings$parts$count) && !is.na(tested) &&
    (tested == Inf || estimator$closed_binomial)
}

# A function that fits the model to some of the holdings, for an estimate.
stratum_fitter <- function(spec, holdings, settings) {
  absent <- setdiff(names(parts_of(spec)), names(holdings$parts))
  holdings$parts[absent] <- list(stats::terms(constant_formula))
  design <- build_design(holdings)
  function(estimator, complete, incomplete, total) {
    part <- stratum_holdings(holdings, complete, incomplete)
    rows <- subset_design(design, complete)
    if (!is_local(spec)) rows <- close_classes(rows, total)
    if (sum(rows$weight) == 0) {
      seen <- sum(part$incomplete$weight) * (settings$incomplete == "scale")
      return(no_estimate(seen, "all_incomplete"))
    }
    fit <- fit_holdings(spec, part, rows, settings)
    estimator$from_fit(fit, holding_strata(NULL, fit, rows$weight), settings)
  }
}

stratum_holdings <- function(holdings, complete, incomplete) {
  holdings$frame <- holdings$frame[complete, , drop = FALSE]
  holdings$rows <- holdings$rows[complete]
  holdings["incomplete"] <- list(if (any(incomplete)) {
    fields <- c("count", "open", "weight", "rows")
    lapply(holdings$incomplete[fields], `[`, incomplete)
  })
  holdings
}
