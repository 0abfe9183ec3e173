# How large a survey's herds are. A visit is a herd in one period: the herd has
# one size then, and its animals tested are a sample of that many.

# The formulas' variables, with a value for each set of covariates.
set_variables <- function(fit) {
  names <- intersect(unlist(lapply(fit$parts, all.vars)), names(fit$data))
  if (length(names) == 0) {
    return(lapply(fit$frame, labelled_as_factor))
  }
  rows <- fit$rows[fit$first_rows]
  lapply(fit$data[rows, names, drop = FALSE], labelled_as_factor)
}

# Numbers the fit's sets of covariates by their values of these `columns`.
number_sets <- function(fit, columns) {
  group_numbers(c(list(0 * fit$first_rows), columns))
}

row_visits <- function(fit) {
  variables <- set_variables(fit)
  period <- number_sets(fit, variables[period_names(variables)])
  group_numbers(list(row_herds(fit), period[row_sets(fit)]))
}

# The sum of `x` over the rows of each row's visit.
visit_sums <- function(x, visit) sum_by(x, visit, max(visit))[visit]

# The animals tested in each fitted row, however often the row occurs.
animals_tested <- function(fit) row_animals(fit) * row_results(fit)$weight

has_herd_sizes <- function(fit) !is.null(fit$herds[["animals"]])

# Gives the fit the size of each row's herd, as `herds$animals`.
add_herd_sizes <- function(fit, quosure) {
  size <- evaluate_column(quosure, fit$data, NULL, "herd_size")
  if (is.null(size) || unit_name(fit) == "herd") {
    return(fit)
  }
  if (is.null(fit$herds)) {
    raise_error("herd_size", c(
      "{.arg herd_size} needs to know which animals share a herd.",
      i = "Add {.code (1 | herd)} to the formula."
    ))
  }
  size <- if (length(size) == 1 && is.numeric(size)) {
    rep(size, length(fit$rows))
  } else {
    evaluate_column(quosure, fit$data, nrow(fit$data), "herd_size")[fit$rows]
  }
  finite <- !size %in% Inf
  size <- replace(rep(Inf, length(size)), finite, parse_exact_counts(
    size[finite], "herd_size", fit$rows[finite]
  ))
  visit <- row_visits(fit)
  periods <- "If herds were tested in several periods, put {.var year} in the
    formula, or use {.code (1 | herd:year)}. If herds in different places share
    a name, give each its own."
  refuse_herds(
    fit, is.na(size), "herd_size",
    "{.arg herd_size} is missing for some herds.",
    "Give every herd's size, or leave those herds out with {.arg subset}."
  )
  refuse_herds(
    fit, size != size[match(visit, visit)], "herd_size",
    "{.arg herd_size} must be the same throughout a herd and year.", periods
  )
  refuse_herds(
    fit, size < visit_sums(animals_tested(fit), visit), "herd_size",
    "{.arg herd_size} is under the number of animals tested.",
    paste("It is all the animals that could have been sampled.", periods)
  )
  fit$herds$animals <- size
  fit
}

# Stops if any of the fitted rows is `wrong`, naming their herds.
refuse_herds <- function(fit, wrong, class, problem, advice) {
  if (any(wrong)) {
    raise_error(class, env = list2env(parent = environment(), list(
      names = fit$herds$levels[unique(row_herds(fit)[wrong])]
    )), c(problem, x = "See {identifiers_text(names)}.", i = advice))
  }
}

# If each herd has only one result, the survey's units are its herds, whatever
# went into each sample.
herds_as_units <- function(survey, aged) {
  if (length(survey$herd) < 2 || anyDuplicated(survey$herd) > 0 ||
    any(survey$sampled * survey$weight != 1)) {
    return(survey)
  }
  if (aged || length(all.vars(survey$parts$affected)) > 0) {
    raise_error("formula", c(
      "Each herd has one result, as from a pool or bulk milk, so the herds are
       the units.",
      i = "Leave out {.arg age} and {.arg affected}, and put covariates in the
           main formula."
    ))
  }
  raise_message("herd_units", c(
    "Each herd has one result, which is taken as a test of the whole herd, as of
     bulk milk. The figures are shares of herds, and the test's accuracy must be
     that for a herd.",
    i = "If each result is one animal's, leave out {.code (1 | herd)}."
  ))
  survey[c("herd", "pool")] <- survey$parts$affected <- NULL
  c(survey, unit = "herd")
}

# Whether prevalence() can give the share of all animals, where a herd effect
# alone gives that in the average herd.
counts_animals <- function(fit) {
  if (is.null(fit$herds)) {
    return(TRUE)
  }
  if (has_design(fit)) {
    return(weights_stand_for(fit) != "herds")
  }
  has_herd_sizes(fit) && all(is.finite(fit$herds$animals))
}

# The animals that each of a row's animals stands for.
animal_weights <- function(fit) {
  if (has_design(fit)) {
    return(fit$sampling$weight)
  }
  weight <- row_results(fit)$weight
  if (is.null(fit$herds) || !counts_animals(fit)) {
    return(weight)
  }
  weight * fit$herds$animals / visit_sums(animals_tested(fit), row_visits(fit))
}

# The design that those weights make, with the herds as its clusters.
herd_sampling <- function(fit) {
  need_packages("survey", "the share of all animals in this model")
  rows <- data.frame(herd = row_herds(fit), weight = animal_weights(fit))
  design <- survey::svydesign(~herd, weights = ~weight, data = rows)
  read_sampling(design, NULL, list(weights = null_quosure))
}
