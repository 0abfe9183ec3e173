# From a programme's rows to the core's numbers, and its solution.

is_tested <- function(fit, table = fit$table) table$stream <= length(fit$tests)

# Only a tested stream can tell the level of infection.
has_level <- function(fit) length(fit$tests) > 0

row_years <- function(table) {
  ifelse(is.na(table$year), table$cohort + floor(table$from), table$year)
}

# The years of the rows, and every cohort that stands in any of them.
add_cohorts <- function(fit) {
  table <- fit$table
  fit$years <- sort(unique(row_years(table)))
  fit$cohorts <- seq(
    min(table$first, fit$years - ceiling(max(fit$population$to))),
    max(table$last, fit$years)
  ) + 0
  fit
}

# The `terms` and the model matrix `x` of a formula in one variable.
time_columns <- function(formula, values, name, argument) {
  others <- setdiff(all.vars(formula), name)
  others <- others[lengths(lapply(others, get0, environment(formula))) != 1]
  terms <- read_terms(list(formula), values, NULL)$whole
  if (length(others) > 0 || !is.null(attr(terms, "offset"))) {
    raise_error("formula", c(
      "{.arg {argument}} takes terms in {.var {name}} alone, and no offset.",
      i = if (name == "cohort") "Infection is at birth, so a trend in time is
        one by cohort. Give the year of testing as {.arg year}."
    ))
  }
  frame <- with_cause(stats::model.frame(terms, values), argument)
  x <- with_cause(stats::model.matrix(terms, frame), argument)
  if (nrow(x) != nrow(values) || ncol(x) == 0 || !all(is.finite(x))) {
    raise_error("formula", "{.arg {argument}} needs a finite value for each
      {name} from {typed(paste(range(values), collapse = ' to '), 'label')}.")
  }
  list(terms = terms, x = x, frame = frame)
}

# The columns for the logit at birth. Those of a smooth that have a ridge come
# last, and are counted in `smooth`.
add_births <- function(fit, formula) {
  split <- split_penalised(formula)
  if (length(split$groups) > 0 || length(split$smooths) > 1 ||
    !all(all.vars(split$variables[-2]) == "cohort")) {
    raise_error("formula", "The only smooth here is one {.code s(cohort)}, and
      there is no random effect.")
  }
  cohorts <- new_frame(list(cohort = fit$cohorts))
  found <- time_columns(
    (split$fixed %||% formula)[-2], cohorts, "cohort", "formula"
  )
  fit[c("frame", "smooth", "penalised")] <- list(found$frame, 0L, split$written)
  for (spec in split$smooths) {
    if (spec$bs.dim < 0) {
      spec$bs.dim <- min(nrow(cohorts), 8 + nrow(cohorts) %/% 5)
    }
    smooth <- learn_smooths(spec, cohorts, rep(1, nrow(cohorts)))[[1]]
    more <- smooth_columns(smooth, cohorts)[, order(smooth$ridge), drop = FALSE]
    found$x <- cbind(found$x, more)
    fit$smooth <- sum(smooth$ridge)
  }
  fit$parts$cohort <- found$terms
  fit$design$x$cohort <- found$x
  fit
}

# The columns for the log of the share reported, with a row for each year.
add_reporting <- function(fit, reporting) {
  clinical <- !is_tested(fit)
  years <- fit$table$year[clinical]
  tested <- any(fit$table$cases[!clinical] > 0)
  yearly <- all(tested, !is.na(years), length(unique(years)) > 1)
  reporting <- reporting %||% if (yearly) ~year else ~1
  if ("year" %in% all.vars(reporting) && !yearly && any(clinical)) {
    raise_error("formula", c(
      "These data cannot show a trend in {.arg reporting}.",
      x = if (tested) {
        "That needs several years, and a year in every clinical row."
      } else {
        "With no tested stream that has a case, fewer reports look just like
         fewer cases."
      },
      i = "Give {.code reporting = ~ 1}."
    ))
  }
  if (has_level(fit) && any(clinical)) {
    fit$reported <- if (anyNA(years)) fit$years else sort(unique(years))
    found <- time_columns(
      reporting, new_frame(list(year = fit$reported)), "year", "reporting"
    )
    fit$parts$reporting <- found$terms
    fit$design$x$reporting <- found$x
  }
  fit
}

# The columns that add to some rows' predictors: one for each stream but the
# first of its kind, and then those of reporting.
row_effects <- function(fit, table) {
  later <- setdiff(seq_along(fit$streams), c(1, length(fit$tests) + 1))
  x <- outer(table$stream, later, "==") + 0
  colnames(x) <- paste0("stream_", fit$streams[later], recycle0 = TRUE)
  reporting <- fit$design$x$reporting
  if (is.null(reporting)) {
    return(x)
  }
  constant <- all(reporting == reporting[rep(1, nrow(reporting)), ])
  year <- match(table$year, fit$reported, if (constant) 1 else NA)
  reporting <- reporting[year, , drop = FALSE]
  reporting[is_tested(fit, table), ] <- 0
  cbind(x, `colnames<-`(reporting, paste0("reporting_", colnames(reporting))))
}

# What C++ reads. With no number of animals, so many are supposed that infection
# is rare; any other number would change only the share reported.
cohort_view <- function(fit, table = fit$table, tests = fit$tests) {
  animals <- if (fit$counted) {
    table$animals
  } else {
    1e6 * (1 + sum(fit$table$cases))
  }
  fields <- c("stream", "year", "cohort", "from", "to", "sampled", "cases")
  c(table[fields], list(
    tests = c(lapply(tests, core_curve), vector("list", length(fit$streams))),
    incubation = core_curve(fit$guess %||% fit$incubation, TRUE),
    estimated = fit$guess$kind, population = fit$population,
    first_cohort = fit$cohorts[1],
    births = fit$design$x$cohort %*% fit$transforms$births,
    effects = row_effects(fit, table) %*% fit$transforms$effects,
    offset = ifelse(is_tested(fit, table), 0, log(animals))
  ))
}

# A first guess at an incubation period that is to be estimated.
guess_incubation <- function(fit) {
  table <- fit$table
  ages <- paste(table$from, table$to, table$year - table$cohort)
  if (max(tapply(ages, table$stream, function(x) length(unique(x)))) < 3) {
    raise_error("curve", c(
      "The incubation period can be estimated only from the cases' ages, in
       three or more classes.",
      i = "Give {.arg age}, or the incubation period's parameters."
    ))
  }
  age <- table$year - table$cohort
  age <- ifelse(is.na(age), (table$from + table$to) / 2, age)
  age <- stats::weighted.mean(age, table$cases + 1e-9)
  switch(fit$incubation$kind,
    lognormal = incubation_lognormal(log(age), 0.4),
    gamma = incubation_gamma(6, 6 / age), weibull = incubation_weibull(3, age)
  )
}

# The incubation period's parameters as the core has them, if it estimates them.
working_incubation <- function(curve) {
  values <- curve$parameters
  logged <- names(values) != "meanlog"
  values[logged] <- log(as.double(values[logged]))
  stats::setNames(values, paste0(ifelse(logged, "log_", ""), names(values)))
}

# The core's parameters for one logit in every cohort, and these row effects.
level_parameters <- function(fit, view, logit, effects = 0) {
  nearest <- function(x, y) crossprod(x, y + numeric(nrow(x))) / nrow(x)
  births <- nearest(view$births, logit)
  births[seq_along(births) > length(births) - fit$smooth] <- 0
  c(
    births, nearest(view$effects, effects),
    if (!is.null(fit$guess)) working_incubation(fit$guess)
  )
}

# The columns are made orthonormal, but for a smooth's, which its penalty suits.
solve_cohorts <- function(fit, dispersion = fit$dispersion) {
  whiten <- function(x) {
    if (ncol(x) == 0) diag(0) else cpp_whiten(x, rep(1 / nrow(x), nrow(x)))
  }
  x <- fit$design$x$cohort
  plain <- whiten(x[, seq_len(ncol(x) - fit$smooth), drop = FALSE])
  fit$transforms <- list(
    births = block_diagonal(plain, diag(fit$smooth)),
    effects = whiten(row_effects(fit, fit$table))
  )
  view <- cohort_view(fit)
  table <- fit$table
  rare <- level_parameters(fit, view, -12)
  means <- cpp_cohort_means(view, rare, NULL)
  refuse_rows(
    means == 0 & table$cases > 0, "curve", "age",
    "be one at which the curves allow a case", age_text(table), table$rows
  )
  # The start gives each stream its total.
  total <- function(x) sum_by(x, table$stream, length(fit$streams))
  gain <- log((total(table$cases) + 0.5) / pmax(total(means), 1e-200))
  level <- min(gain[1], 11)
  start <- level_parameters(fit, view, level - 12, gain[table$stream] - level)
  fit$solution <- cpp_cohort_fit(view, start, fit$smooth, dispersion)
  fit[c("loglik", "converged")] <- fit$solution[c("loglik", "converged")]
  fit$df <- fit$solution$freedom + is.na(fit$dispersion)
  fit
}

# The matrix that turns the core's parameters into the coefficients.
cohort_map <- function(fit) {
  curve <- if (!is.null(fit$guess)) names(working_incubation(fit$guess))
  map <- Reduce(block_diagonal, c(fit$transforms, list(diag(length(curve)))))
  `rownames<-`(map, c(
    colnames(fit$design$x$cohort), colnames(row_effects(fit, fit$table)), curve
  ))
}

# Adds to a solved fit all that its methods read.
describe_cohorts <- function(fit) {
  map <- cohort_map(fit)
  untold <- c(
    if (!has_level(fit)) "(Intercept)",
    if (!fit$counted) "reporting_(Intercept)"
  )
  map[rownames(map) %in% untold, ] <- 0
  found <- map_solution(map, fit$solution)
  fit[c("coefficients", "vcov")] <- found[1:2]
  for (name in names(which(found$unsettled))) {
    edge <- cohort_figures(fit, list(map[name, ]), 0.95)
    fit$coefficients[name] <- edge$values[1]
  }
  if (!is.null(fit$guess)) {
    values <- utils::tail(fit$solution$parameters, 2)
    logged <- names(fit$guess$parameters) != "meanlog"
    fit$incubation$parameters[] <- ifelse(logged, exp(values), values)
  }
  add_evidence(fit)
}

# Which cohorts are `seen`, in that the rows would show their infection; the
# `reference`, which has most cases; and the logits at which each year's
# prevalence and each cohort's share infected would give `one_case`, if all
# cohorts were alike.
add_evidence <- function(fit) {
  view <- cohort_view(fit)
  equal <- fit$solution$parameters
  births <- seq_len(ncol(view$births))
  equal[births] <- level_parameters(fit, view, -12)[births]
  means <- cpp_cohort_means(view, equal, NULL)
  evidence <- cpp_cohort_means(view, equal, means)
  fit$seen <- evidence >= 0.05 * max(evidence)
  cases <- cpp_cohort_means(view, fit$solution$parameters, fit$solution$means)
  fit$reference <- which.max(cases)
  one_year <- replace(year_measures(fit)$measures[[1]], "sampled", 1)
  yearly <- sum_by(
    means, match(row_years(fit$table), fit$years), length(fit$years)
  )
  fit$one_case <- list(
    years = log(cpp_cohort_means(one_year, equal, NULL) / yearly),
    cohorts = -12 - log(pmax(evidence, 0.05 * max(evidence)))
  )
  fit
}

# The quantile of the limits, which is t's if a dispersion was estimated.
cohort_quantile <- function(fit, level) {
  df <- if (fit$solution$dispersion > 0) max(fit$solution$left, 1) else Inf
  stats::qt((1 + level) / 2, df)
}

# Each measure's estimate and limits, as a row of `values`, and its `slopes`. On
# a boundary the one limit is no closer than the exact one-sided limit.
cohort_figures <- function(fit, measures, level) {
  z <- cohort_quantile(fit, level)
  found <- cpp_cohort_figures(
    cohort_view(fit), fit$solution, measures,
    c(z, max(z, sqrt(-2 * log1p(-level))))
  )
  values <- t(found[1:3, , drop = FALSE])
  values[is.na(values) | !fit$converged] <- NA
  list(values = values, slopes = found[-(1:3), , drop = FALSE])
}
