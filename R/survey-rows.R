# The sets of covariates for which a prevalence is wanted.

# The rows' `labels`, a `target` for those that are complete, and each row's
# `place` in it. `sets` says which of the fit's sets each of the target's is.
covariate_rows <- function(fit, newdata) {
  variables <- intersect(unlist(lapply(fit$parts, all.vars)), names(fit$data))
  if (is.null(newdata)) {
    check_limit(
      length(fit$first_rows), 1000, "The number of distinct sets of covariates",
      "Choose some in `newdata`."
    )
    labels <- set_variables(fit)
    place <- seq_along(fit$first_rows)
    if (length(labels) > 0) place <- order_labels(labels)
    return(list(
      labels = lapply(labels, `[`, place), target = birth_target(fit),
      place = place, sets = seq_along(place)
    ))
  }
  warn_collinear(names(which(
    rowSums(do.call(rbind, survey_maps(fit)) != 0) == 0
  )))
  design <- new_design(fit, newdata)
  working <- design$x$infection %*% fit$transform
  list(
    labels = as.list(clean_data(newdata))[variables],
    target = birth_target(fit, list(
      design = working,
      offset = design$offset$infection %||% numeric(nrow(working)),
      affected = if (!is.null(design$x$affected)) {
        design$x$affected %*% fit$herds$transform
      }
    )),
    place = unname(
      ifelse(design$complete, cumsum(design$complete), NA_integer_)
    )
  )
}

# The fit's set of covariates that each of a target's rows is, or NA.
matching_sets <- function(fit, target) {
  keys <- function(x) {
    affected <- if (length(x$affected) > 0) x$affected
    do.call(
      paste, asplit(round(rbind(x$combinations, affected, x$offsets), 8), 1)
    )
  }
  match(keys(target), keys(birth_target(fit)))
}

# As covariate_rows(), for the arguments of prevalence(). Where rows are means,
# `mix` has for each the `place` and the `weights` of its parts in the target.
wanted_rows <- function(fit, newdata, weights, by, overall, of) {
  if (overall && !is.null(newdata)) {
    raise_error("argument", c(
      "{.arg overall} is for the sample, so it takes no {.arg newdata}.",
      i = "For a mean over the rows of {.arg newdata}, give {.arg weights}."
    ))
  }
  newdata <- clean_data(newdata, "newdata")
  weights <- read_row_weights(weights, newdata)
  if (is.null(weights) && is.null(by) && !overall) {
    return(covariate_rows(fit, newdata))
  }
  variables <- set_variables(fit)
  by <- by_variables(by, union(names(variables), names(newdata)))
  if (is.null(newdata)) {
    sets <- seq_along(fit$first_rows)
    rows <- list(target = birth_target(fit), place = sets, sets = sets)
    return(mix_rows(rows, variables, by, sample_weights(fit, of), "sample"))
  }
  census_rows(fit, with_aliases(newdata, names(variables)), weights, by, of)
}

census_rows <- function(fit, newdata, weights, by, of) {
  variables <- set_variables(fit)
  known <- names(variables) %in% names(newdata)
  for (name in setdiff(period_names(variables[!known]), by)) {
    raise_error("newdata", c(
      "{.arg newdata} lacks {.var {name}}.",
      i = "For a figure in each period, give {.code by = ~{name}}."
    ))
  }
  if (!is.null(weights) && any(known) &&
    !all(names(variables)[!known] %in% by)) {
    return(spread_census(fit, newdata, weights, by, of))
  }
  # A census with no years serves for each of them.
  absent <- variables[setdiff(by, names(newdata))]
  absent <- lapply(absent, `[`, !duplicated(number_sets(fit, absent)))
  each <- rep(seq_len(nrow(newdata)), max(lengths(absent), 1))
  copy <- cumsum(each == 1)
  newdata <- keep_rows(newdata, each)
  newdata[names(absent)] <- lapply(absent, `[`, copy)
  rows <- covariate_rows(fit, newdata)
  kind <- if (is.null(weights)) "equal" else "given"
  weights <- weights[each] %||% rep(1, length(each))
  refuse_rows(
    weights > 0 & is.na(rows$place), "weights", "weights",
    "be 0 where a covariate is missing", weights, each
  )
  mix_rows(rows, lapply(newdata[by], labelled_as_factor), by, weights, kind)
}

# A census that lacks some covariates, such as sex, shares each of its rows'
# `weights` among their values as the sample does.
spread_census <- function(fit, census, weights, by, of) {
  variables <- set_variables(fit)
  by_variables(
    stats::reformulate(c("1", sprintf("`%s`", by))), names(variables)
  )
  shared <- intersect(names(variables), names(census))
  key <- group_numbers(lapply(shared, function(name) {
    joint_keys(
      variables[[name]], recode_like(census[[name]], variables[[name]], NULL)
    )
  }))
  sets <- seq_along(fit$first_rows)
  wanted <- sum_by(weights, key[-sets], max(key))
  cell <- group_numbers(c(list(key[sets]), variables[by]))
  layers <- max(number_sets(fit, variables[setdiff(by, shared)]))
  sampled <- tabulate(key[sets][!duplicated(cell)], max(key)) >= layers
  refuse_rows(
    weights > 0 & !sampled[key[-sets]], "weights", "weights",
    paste(
      "be 0 where no sample shows the mix of",
      list_text(setdiff(names(variables), c(shared, by)))
    ),
    weights, seq_along(weights)
  )
  own <- sample_weights(fit, of)
  mix_rows(
    list(target = birth_target(fit), place = sets, sets = sets), variables, by,
    wanted[key[sets]] * own / visit_sums(own, cell), "spread"
  )
}

by_variables <- function(by, known) {
  names <- all.vars(by)
  if (!all(names %in% known)) {
    raise_error("argument", c(
      "{.arg by} names {.var {setdiff(names, known)}}, which the fit lacks.",
      i = "Put it in the fit's formula, as in {.code ~ region * year}."
    ))
  }
  names
}

# The animals or the herds that the sample stands for in each set of covariates.
sample_weights <- function(fit, of) {
  weight <- animal_weights(fit) * row_animals(fit)
  if (of == "herds" && !is.null(fit$herds)) {
    weight <- weight / visit_sums(weight, row_visits(fit)) * herd_weights(fit)
  }
  sum_by(weight, row_sets(fit), length(fit$first_rows))
}

# The animals in each fitted row, whether or not they were pooled.
row_animals <- function(fit) {
  row_results(fit)$sampled * (fit$classes$pool[row_ages(fit)] %||% 1)
}

read_row_weights <- function(weights, newdata) {
  weights <- evaluate_column(weights, newdata, nrow(newdata), "weights")
  if (is.null(weights)) {
    return(NULL)
  }
  if (is.null(newdata) || !is.numeric(weights)) {
    refuse_argument("weights", "a column of numbers in `newdata`", weights)
  }
  refuse_rows(
    !is.finite(weights) | weights < 0, "weights", "weights",
    "be finite, not missing and not negative", weights, seq_along(weights)
  )
  if (!any(weights > 0)) raise_error("weights", "{.arg weights} are all 0.")
  as.double(weights)
}

# The rows become one for each value of the columns named `by`. `weighted` says
# where their weights came from.
mix_rows <- function(rows, columns, by, weights, weighted) {
  used <- which(weights > 0)
  labels <- lapply(columns[by], `[`, used)
  group <- group_numbers(c(list(0 * used), labels))
  check_limit(max(group), 1000, "The number of values of `by`")
  target <- rows$target
  alike <- rows$sets %||% group_numbers(asplit(
    rbind(target$combinations, target$affected, target$offsets), 1
  ))
  rows$mix <- lapply(split_by(group, max(group)), function(k) {
    place <- rows$place[used[k]]
    same <- group_numbers(list(alike[place]))
    list(
      place = place[!duplicated(same)],
      weights = sum_by(weights[used[k]], same, max(same))
    )
  })
  labels <- lapply(labels, `[`, !duplicated(group))
  rows$place <- if (length(by) > 0) order_labels(labels) else 1
  rows$labels <- lapply(labels, `[`, rows$place)
  mixed <- any(lengths(lapply(rows$mix, `[[`, "place")) > 1)
  c(rows, list(weighted = if (mixed || weighted == "given") weighted))
}
