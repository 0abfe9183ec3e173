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
                            formula = NULL) {
  check_no_dots(...)
  settings <- c(
    interval_settings(interval, level, replicates, resample, threads),
    fit_options(incomplete),
    list(pair = check_whole(pair), cutoff = check_whole(cutoff, 2)),
    list(prior = check_choice(prior, c("mixture", "gamma"))),
    list(mixture = mixture_spec(components))
  )
  holdings <- read_holdings(
    model_parts(x), data, column_arguments(environment()),
    read_na_action(na.action)
  )
  covariates <- has_covariates(holdings$parts$count)
  method <- read_methods(method, covariates, settings$pair)
  strata <- holding_strata(by, holdings, holdings$weight, popsize_columns)
  warn_repeated_holdings(holdings, holdings$weight, strata$index, by)
  check_profile(settings, method)
  check_draws(settings, strata$size * length(method))
  members <- split_by(strata$index, strata$size)
  totals <- read_totals(rlang::enquo(total_cases), holdings, members)
  regress <- covariates | !method %in% frequency_methods
  design <- if (any(regress)) build_design(holdings)
  report_incomplete(holdings$incomplete, incomplete)
  estimates <- lapply(seq_len(strata$size), function(s) {
    own <- members[[s]]
    classes <- c(
      lapply(holdings[c("count", "open", "weight")], `[`, own),
      list(total_cases = totals[s])
    )
    Map(function(name, regress) {
      if (!regress) {
        return(estimate_frequencies(classes, name, settings))
      }
      part <- stratum_holdings(holdings, own, strata$incomplete == s)
      estimate_regression(part, subset_design(design, own), name, settings)
    }, method, regress)
  })
  labels <- lapply(strata$labels, rep, each = length(method))
  new_popsize(
    labels, rep(method, strata$size), unlist(estimates, recursive = FALSE),
    settings
  )
}

frequency_methods <- c(
  "zelterman", "zelterman_r", "chao", "chao_bc", "poisson", "moore", "turing",
  "coverage", "ace", "ace1", "jackknife1", "jackknife2", "ichao", "ratio"
)

regression_methods <- c(
  "zelterman", "chao", "poisson", "geometric", "negbin", "smoothed", "mixture"
)

read_methods <- function(method, covariates, pair) {
  known <- unique(c(frequency_methods, regression_methods, smoothing_methods))
  method <- check_choice(method, c(known, "all"), several = TRUE)
  if ("all" %in% method) {
    all <- if (covariates) regression_methods[1:3] else frequency_methods
    method <- union(all, setdiff(method, "all"))
  }
  without <- setdiff(method, regression_methods)
  if (covariates && length(without) > 0) {
    raise_error("method", c(
      "{.val {without}} cannot use covariates.",
      i = "Use {.val {regression_methods}}, or stratify with {.arg by}."
    ))
  }
  if (covariates && pair != 1) {
    refuse_argument("pair", "1 when there are covariates", pair)
  }
  method
}

stratum_holdings <- function(holdings, complete, incomplete) {
  holdings$frame <- holdings$frame[complete, , drop = FALSE]
  holdings$rows <- holdings$rows[complete]
  holdings["incomplete"] <- list(if (any(incomplete)) {
    lapply(holdings$incomplete[c("count", "weight", "rows")], `[`, incomplete)
  })
  holdings
}

estimate_regression <- function(holdings, design, method, settings) {
  if (sum(design$weight) == 0) {
    seen <- sum(holdings$incomplete$weight) * (settings$incomplete == "scale")
    return(no_estimate(seen, "Every holding here lacks a covariate."))
  }
  spec <- method_spec(method, settings)
  if (spec$family == "negbin") {
    holdings$parts$dispersion <- stats::terms(constant_formula)
    design$x$dispersion <- stats::model.matrix(constant_formula, holdings$frame)
    design$offset["dispersion"] <- list(NULL)
  }
  fit <- fit_holdings(spec, holdings, design, settings)
  estimate_method(
    method, fit, holding_strata(NULL, fit, design$weight), settings
  )
}

method_spec <- function(method, settings) {
  if (method == "smoothed" && settings$prior == "gamma") method <- "negbin"
  if (method == "robbins") method <- "poisson"
  if (method %in% smoothing_methods) {
    return(settings$mixture)
  }
  if (method %in% families) {
    return(model_spec("truncated", method))
  }
  model_spec(method)
}
