# The part of a design that has a penalty. Smooths add columns to the count's
# matrix, those with a ridge last. Each grouping adds an `effect` for each row,
# numbered from zero across the groupings.

# What the terms that split_penalised() found learn from the holdings.
learn_penalised <- function(terms, spec, holdings) {
  if (spec$penalty != "none") {
    raise_error(
      "argument", "Firth's penalty cannot join a smooth or a random effect."
    )
  }
  frame <- holdings$frame
  weight <- holdings$weight *
    in_likelihood(list(spec = spec, design = holdings))
  if (sum(weight) == 0) {
    raise_error("empty", "No holding has a count that this model uses.")
  }
  smooths <- lapply(terms$smooths, recode_areas, holdings)
  smooths <- lapply(smooths, learn_smooths, frame, weight)
  smooths <- as.list(do.call(c, smooths))
  names(smooths) <- vapply(smooths, function(each) each$basis$label, "")
  groups <- Map(learn_group, terms$groups, names(terms$groups), list(holdings))
  list(smooths = smooths, groups = groups, written = terms$written)
}

# Neighbours may be named by the codes of labelled areas, and the holdings by
# their labels, or the other way round.
recode_areas <- function(spec, holdings) {
  neighbours <- if (is.list(spec$xt)) spec$xt$nb
  if (!is.null(names(neighbours))) {
    term <- spec$term[1]
    names(spec$xt$nb) <- recode_like(
      names(neighbours), holdings$frame[[term]],
      value_labels_of(holdings$data[[term]]) %||% value_labels_of(neighbours)
    )
  }
  spec
}

learn_group <- function(variables, label, holdings) {
  columns <- unclass(holdings$frame)[variables]
  index <- group_numbers(columns)
  totals <- sum_by(holdings$weight, index, max(index))
  check_group_sizes(totals, label, "level", "holding")
  levels <- lapply(columns, `[`, which(!duplicated(index))[totals > 0])
  levels <- lapply(levels, `[`, order_labels(levels))
  list(variables = variables, levels = level_names(levels))
}

check_group_sizes <- function(sizes, label, level, unit) {
  few <- sum(sizes > 0) < 2
  if (few || max(sizes) < 2) {
    raise_error("group", c(
      paste0(
        "{.var {label}} has only one ", if (!few) "{unit} in each ", "{level}."
      ),
      i = "A random effect needs several {level}s of several {unit}s."
    ))
  }
}

# The groupings' blocks come first, and then those of the smooths with a ridge.
penalised_blocks <- function(penalised, unseen = NULL) {
  sizes <- group_sizes(penalised)
  widths <- vapply(penalised$smooths, function(each) sum(each$ridge), 0L)
  widths <- widths[widths > 0]
  list(
    effect = c(rep(seq_along(sizes), sizes), unname(unseen)) - 1L,
    column = rep(seq_along(widths), widths) + length(sizes) - 1L,
    count = length(sizes) + length(widths),
    names = c(names(sizes), names(widths))
  )
}

# Adds the fitted effects to the offset, so that the rest of the core can treat
# the model as a plain regression.
fold_effects <- function(design, effects) {
  for (index in design$effect) {
    effect <- c(effects, 0)[pmin(index, length(effects)) + 1L]
    design$offset$count <- (design$offset$count %||% 0) + effect
  }
  design
}
