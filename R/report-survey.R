# The analysis of a report on a survey, and its facts.

# A herd with over this prevalence can be told from a free one.
herd_threshold <- 0.1

analyse_survey <- function(given, plan, env) {
  fit <- check_survey(given$data)
  plan$weights <- survey_weights(given)
  tables <- list(
    fit = list(value = fit, code = shown_call(fit$call)),
    census = report_table(given, "census", given$census_options)
  )
  if (!is.null(plan$weights)) {
    check_choice(plan$weights, tables$census$names, "weights")
  }
  found <- list(
    plan = plan, fit = fit, tables = tables, records = fit$data,
    script = new_script(tables, env),
    queries = unname(lapply(fit$problems, problem_phrase))
  )
  found$sets <- survey_sets(fit, plan)
  found$shares <- survey_shares(found)
  step <- function(name, fun) {
    run_step(found$script, name, fun, quote(fit), level = plan$level)
  }
  found$sensitivity <- step("sensitivities", "sensitivity")
  found$specificity <- step("specificities", "specificity")
  c(found, survey_change(found), if (!has_design(fit) && !needs_no_shape(fit)) {
    optional_part("The checks of the fit", list(goodness = run_step(
      found$script, "goodness", "goodness_of_fit", quote(fit), seed = plan$seed
    )))
  })
}

# The name of the census's column of animals, if there is a census.
survey_weights <- function(given) {
  for_cases <- c(
    "holding", "date", "cases", "by", "covariates", "area", "all_holdings",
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

# The `labels` of the fit's sets of covariates and each row's `index` among
# them; or NULL if they are one, are too many for a table, or would name herds.
survey_sets <- function(fit, plan) {
  rows <- if (length(fit$first_rows) %in% 2:60) covariate_rows(fit, NULL)
  named <- is_identifier_name(names(rows$labels), of_holding = TRUE)
  if (length(rows$labels) > 0 && (plan$identifiers || !any(named))) {
    list(labels = rows$labels, index = match(row_sets(fit), rows$place))
  }
}

# For the animals and for each kind of herd, the overall figure and then the
# sets' own.
survey_shares <- function(found) {
  fit <- found$fit
  census <- found$tables$census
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
    weights <- if (name == "animals") found$plan$weights else "herds"
    overall <- if (any(weights %in% census$names)) {
      step("", newdata = quote(census), weights = as.name(weights))
    } else {
      step("", overall = if (length(fit$first_rows) > 1) TRUE)
    }
    list(overall, if (!is.null(found$sets)) step("_by_group"))
  }, names(kinds), kinds)
}

# The latest year against the one before, if the fit's groups are years.
survey_change <- function(found) {
  labels <- found$sets$labels
  if (!identical(fold_case(names(labels)), "year")) {
    return(NULL)
  }
  rows <- as.double(length(labels[[1]]) - 1:0)
  list(change = run_step(found$script, "change", "compare_strata",
    bquote(animals_by_group[.(rows), ]),
    contrast = "ratio", reference = label_text(labels[[1]])[rows[1]]
  ), changed = rows + 1)
}

# The sums of the columns of `x` over all the rows, and then over each set's.
set_sums <- function(x, index) {
  unname(rbind(colSums(x), if (!is.null(index)) rowsum(x, index)))
}

# The first row is the total of the others.
protect_sets <- function(cells, sizes, least) {
  part <- function(rows, ...) {
    protect(cells[rows, , drop = FALSE], least, ...,
      sizes = sizes[rows, , drop = FALSE]
    )
  }
  whole <- part(1)
  if (nrow(cells) == 1) whole else Map(c, whole, part(-1, 1, whole))
}

survey_facts <- function(found) {
  fit <- found$fit
  rows <- row_results(fit)
  index <- found$sets$index
  weight <- if (has_design(fit)) 1 else rows$weight
  positives <- weight * replace(rows$positives, is.na(rows$positives), 0)
  tested <- set_sums(weight * units_tested(fit), index)
  positive <- set_sums(positives, index)
  sizes <- set_sums(weight * cbind(rows$sampled, row_animals(fit)), index)
  basis <- protect_sets(
    cbind(positive, tested - positive), sizes, found$plan$least
  )
  main <- order(-tested[1, ], -positive[1, ])[1]
  labels <- found$sets$labels
  list(
    about = survey_labels(found, names(fit$tests)[main]),
    animals = table_facts(
      list(label = c("Overall", group_names(labels, names(labels), 0))),
      list(units = sizes[, 1], animals = sizes[, 2]),
      c(
        list(tested = tested[, main], positive = positive[, main]),
        share_figures(found$shares$animals)
      ), basis
    ),
    herds = if (!is.null(fit$herds)) {
      herd_facts(found, positives[, main], basis)
    },
    tests = table_facts(
      list(test = names(fit$tests)),
      estimate = c(
        list(tested = tested[1, ], positive = positive[1, ]),
        share_figures(found["sensitivity"], "sensitivity_"),
        share_figures(found["specificity"], "specificity_")
      ), basis = pick_basis(basis, 1)
    ),
    change = if (!is.null(found$change)) {
      table_facts(
        unclass(found$change)[c("stratum", "reference")],
        estimate = unclass(found$change)[c("lower", "upper")],
        basis = lapply(pick_basis(basis, found$changed), any)
      )
    },
    goodness = if (!is.null(found$goodness)) {
      table_facts(
        estimate = found$goodness$tests["p_value"], basis = pick_basis(basis, 1)
      )
    }
  )
}

survey_labels <- function(found, test) {
  fit <- found$fit
  label_facts(
    subject = "prevalence survey", unit = unit_name(fit), test = test,
    groups = names(found$sets$labels), national = !is.null(found$plan$weights),
    national_herds = "herds" %in% found$tables$census$names,
    varied = length(fit$first_rows) > 1, design = has_design(fit),
    aged = !is.null(fit$incubation), free = has_free_herds(fit),
    average = !counts_animals(fit), sized = has_herd_sizes(fit),
    counted = needs_no_shape(fit), problems = names(fit$problems),
    unknown_weights = has_design(fit) && !is.null(fit$herds) &&
      weights_stand_for(fit) == "unknown"
  )
}

share_figures <- function(results, prefix = "") {
  columns <- c("estimate", "lower", "upper")
  figures <- lapply(columns, function(x) unlist(lapply(results, `[[`, x)))
  stats::setNames(lapply(figures, unname), paste0(prefix, columns))
}

# A herd counts in each set in which it has animals.
herd_facts <- function(found, positives, animals) {
  herd <- row_herds(found$fit)
  index <- found$sets$index
  count <- function(key, index) {
    key <- group_numbers(key)
    any <- sum_by(positives, key, max(key)) > 0
    set_sums(cbind(any, !any) + 0, index[!duplicated(key)])
  }
  cells <- count(list(herd), NULL)
  if (!is.null(index)) {
    cells <- rbind(cells, count(list(herd, index), index)[-1, , drop = FALSE])
  }
  basis <- protect_sets(cells, cbind(rowSums(cells)), found$plan$least)
  basis$withheld <- basis$withheld | animals$withheld
  table_facts(
    count = list(herds = rowSums(cells)),
    estimate = c(
      list(positive = cells[, 1]),
      share_figures(found$shares$affected, "affected_"),
      share_figures(found$shares$over, "over_")
    ), basis = basis
  )
}
