# The analysis of a report on a survey. Its answer is for the latest period.

# A herd with over this prevalence can be told from a free one.
herd_threshold <- 0.1

analyse_survey <- function(given, plan, env) {
  fit <- check_survey(given$data)
  plan$weights <- survey_weights(given)
  tables <- list(
    fit = list(
      value = fit, code = shown_call(fit$call), names = names(fit$data)
    ),
    census = report_table(given, "census", given$census_options)
  )
  found <- list(
    plan = plan, fit = fit, tables = tables, records = fit$data,
    script = new_script(tables, env),
    queries = unname(lapply(fit$problems, problem_phrase)),
    periods = survey_periods(fit, given$columns$by)
  )
  check_survey_census(found)
  found$sets <- survey_sets(found)
  found$shares <- survey_shares(found)
  step <- function(name, fun) {
    run_step(found$script, name, fun, quote(fit), level = plan$level)
  }
  found$sensitivity <- step("sensitivities", "sensitivity")
  found$specificity <- step("specificities", "specificity")
  c(
    found, survey_change(found),
    optional_part("The odds ratios", odds_step(found)),
    if (!has_design(fit) && !needs_no_shape(fit)) {
      optional_part("The checks of the fit", list(goodness = run_step(
        found$script, "goodness", "goodness_of_fit", quote(fit),
        seed = plan$seed
      )))
    }
  )
}

# The name of the census's column of animals, if there is a census.
survey_weights <- function(given) {
  for_cases <- c(
    "holding", "date", "cases", "covariates", "area", "all_holdings",
    "boundaries", "heterogeneity", "min_count", "stream", "year_starts",
    "until", "anchor", "anchor_at_end"
  )
  stray <- c(intersect(for_cases, given$stated), names(given$options))
  if (length(stray) > 0) {
    raise_error("argument", c(
      "{.arg {stray}} {?is/are} for a file of cases, not for a survey.",
      i = "A survey's regions and herds come from its {.fn fit_prevalence}."
    ))
  }
  weights <- column_name(
    given$columns$weights %||% null_quosure, names(given$census), "weights"
  )
  if (is.null(weights) != is.null(given$census)) {
    raise_error("argument", "A national figure needs both {.arg census} and
      {.arg weights}, which names the census's column of animals.")
  }
  weights
}

check_survey_census <- function(found) {
  names <- found$tables$census$names
  if (is.null(names)) {
    return(invisible())
  }
  check_choice(found$plan$weights, names, "weights")
  if (unit_name(found$fit) == "herd" && found$plan$weights == "animals" &&
    !"herds" %in% names) {
    raise_error("census", "This survey gives a share of herds, so {.arg weights}
      must name the census's column of herds.")
  }
  groups <- setdiff(names(set_variables(found$fit)), found$periods$name)
  if (length(groups) > 0 && !any(fold_case(groups) %in% fold_case(names))) {
    raise_error(
      "census", "{.arg census} needs a column for {.or {.var {groups}}}."
    )
  }
}

# The call of a fit, with a name for each argument that may quote the data.
shown_call <- function(call) {
  call[[1]] <- quote(fit_prevalence)
  for (name in names(call)[-1]) {
    private <- name %in% c("data", "design", "subset", "validation")
    if (private || nchar(deparse1(call[[name]])) > 200) {
      call[[name]] <- code_name(call[[name]], name)
    }
  }
  call
}

# The `name` of the period's column, its `labels` in order of time, and each set
# of covariates' `place` among them; or NULL if there is one period. Labels with
# no order of their own, such as "before" and "after", keep that of the data.
survey_periods <- function(fit, by) {
  variables <- set_variables(fit)
  name <- all.vars(read_by(rlang::eval_tidy(by), globalenv()))
  if (length(name) > 0) check_choice(name, names(variables), "by")
  name <- c(name, period_names(variables))[1]
  if (is.na(name) || !length(unique(variables[[name]])) %in% 2:60) {
    return(NULL)
  }
  x <- variables[[name]]
  unordered <- is.character(x) && !all(grepl("[0-9]", x))
  labels <- if (unordered) unique(x) else sorted_labels(x)
  list(name = name, labels = label_text(labels), place = match(x, labels))
}

# The latest period's sets of covariates. `latest` says which those are. If they
# make a table, there are also their `labels`, their `rows` in the result of
# prevalence(), and each set's `index` among them. They make none if they are
# one, are too many, or would name herds.
survey_sets <- function(found) {
  fit <- found$fit
  place <- found$periods$place %||% (1 + 0 * fit$first_rows)
  latest <- place == max(place)
  if (!sum(latest) %in% 2:60 || length(latest) > 1000) {
    return(list(latest = latest))
  }
  all <- covariate_rows(fit, NULL)
  rows <- which(latest[all$place])
  labels <- lapply(
    all$labels[setdiff(names(all$labels), found$periods$name)], `[`, rows
  )
  named <- is_identifier_name(names(labels), of_holding = TRUE)
  if (length(labels) == 0 || any(named) && !found$plan$identifiers) {
    return(list(latest = latest))
  }
  list(
    latest = latest, labels = labels, rows = rows,
    index = match(seq_along(latest), all$place[rows])
  )
}

# For the animals and for each kind of herd: the `overall` figure of each
# period, with the `arguments` that weighted it, and the latest period's
# `groups`.
survey_shares <- function(found) {
  fit <- found$fit
  kinds <- list(
    animals = list(), affected = list(of = "herds"),
    over = list(of = "herds", above = herd_threshold)
  )[c(TRUE, has_free_herds(fit), !is.null(fit$herds))]
  Map(function(name, kind) {
    step <- function(suffix, ...) {
      run_step(found$script, paste0(name, suffix), "prevalence", quote(fit),
        !!!kind, ...,
        level = found$plan$level
      )
    }
    arguments <- overall_arguments(found, kind$of %||% "animals")
    overall <- naming_census(step("", !!!arguments))
    time <- found$periods
    order <- if (is.null(time)) {
      1
    } else {
      match(time$labels, label_text(overall[[time$name]]))
    }
    if (anyNA(order)) {
      raise_error("census", "{.arg census} has no row for {.var {time$name}}
        {labels_text(time$labels[is.na(order)])}.")
    }
    list(
      overall = overall[order, ], order = order, arguments = arguments,
      groups = if (!is.null(found$sets$rows)) {
        step("_by_group")[found$sets$rows, ]
      }
    )
  }, names(kinds), kinds)
}

# The user gave as `census` what prevalence() knows as `newdata`.
naming_census <- function(code) {
  withCallingHandlers(code, hiddenherd_error = function(cause) {
    said <- gsub("newdata", "census", conditionMessage(cause), fixed = TRUE)
    if (said != conditionMessage(cause)) raise_error("census", "{said}")
  })
}

overall_arguments <- function(found, of) {
  by <- list(by = strata_formula(found$periods$name))
  names <- found$tables$census$names
  of_herds <- of == "herds" || unit_name(found$fit) == "herd" &&
    "herds" %in% names
  weights <- if (of_herds) "herds" else found$plan$weights
  if (any(weights %in% names)) {
    return(c(list(newdata = quote(census), weights = as.name(weights)), by))
  }
  if (is.null(by$by)) {
    return(list(overall = if (length(found$fit$first_rows) > 1) TRUE))
  }
  c(latest_mix(found, of), by)
}

# With no census, earlier periods take the latest one's mix of groups if they
# can, so that a change in the sample is not taken for one in the disease. The
# annex shows that mix, so a public report goes without.
latest_mix <- function(found, of) {
  fit <- found$fit
  sets <- found$sets
  groups <- number_sets(fit, set_variables(fit)[names(sets$labels)])
  periods <- tabulate(groups)[groups[sets$latest]]
  if (any(
    is.null(sets$labels), periods < length(found$periods$labels),
    has_design(fit), found$plan$least > 1
  )) {
    return(NULL)
  }
  sizes <- sample_weights(fit, of)[match(seq_along(sets$rows), sets$index)]
  list(weights = quote(in_sample), newdata = as.call(c(
    quote(data.frame), lapply(sets$labels, as.vector),
    list(in_sample = sizes, check.names = FALSE)
  )))
}

# The latest period against the one before: for the animals, and for any herds.
survey_change <- function(found) {
  if (is.null(found$periods)) {
    return(NULL)
  }
  kinds <- intersect(c("animals", "over"), names(found$shares))
  list(changes = lapply(kinds, function(kind) {
    rows <- utils::tail(found$shares[[kind]]$order, 2) + 0
    run_step(found$script, paste0(kind, "_change"), "compare_strata",
      bquote(.(as.name(kind))[.(rows), ]),
      contrast = "ratio", reference = utils::tail(found$periods$labels, 2)[1]
    )
  }))
}

odds_step <- function(found) {
  factors <- setdiff(names(set_variables(found$fit)), found$periods$name)
  named <- is_identifier_name(factors, of_holding = TRUE) &
    !found$plan$identifiers
  if (length(factors) > 0 && length(found$fit$coefficients) <= 30 &&
    !any(named)) {
    list(odds = run_step(found$script, "odds", "tidy", quote(fit),
      conf.int = TRUE, conf.level = found$plan$level, exponentiate = TRUE
    ))
  }
}
