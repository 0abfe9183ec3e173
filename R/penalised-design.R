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
  smooths <- lapply(terms$smooths, learn_smooths, frame, weight)
  smooths <- as.list(do.call(c, smooths))
  names(smooths) <- vapply(smooths, function(each) each$basis$label, "")
  groups <- Map(learn_group, terms$groups, names(terms$groups), list(holdings))
  list(smooths = smooths, groups = groups, written = terms$written)
}

learn_group <- function(variables, label, holdings) {
  columns <- unclass(holdings$frame)[variables]
  index <- group_numbers(columns)
  totals <- sum_by(holdings$weight, index, max(index))
  check_group_sizes(totals, label, "level", "holding")
  levels <- lapply(columns, `[`, which(!duplicated(index))[totals > 0])
  levels <- lapply(levels, `[`, do.call(order, unname(levels)))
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

level_names <- function(columns) {
  text <- lapply(columns, function(x) {
    if (is.numeric(x)) number_as_text(x) else as.character(x)
  })
  do.call(paste, c(unname(text), sep = ":"))
}

# Levels that the fit has not seen are numbered after all that it has, and
# `unseen` names the grouping of each.
add_penalised <- function(design, penalised, frame) {
  if (is.null(penalised)) {
    return(design)
  }
  if (length(penalised$smooths) > 0) {
    fixed <- design$x$count
    ridge <- unlist(lapply(penalised$smooths, `[[`, "ridge"))
    check_limit(
      (ncol(fixed) + length(ridge)) * nrow(fixed), limits$cells,
      "The number of cells in the model matrix", "Give a smaller k."
    )
    x <- do.call(cbind, lapply(penalised$smooths, smooth_columns, frame))
    design$x$count <- structure(cbind(fixed, x[, order(ridge), drop = FALSE]),
      assign = c(attr(fixed, "assign"), 0 * ridge),
      contrasts = attr(fixed, "contrasts")
    )
  }
  sizes <- group_sizes(penalised)
  design$effect <- list()
  for (k in seq_along(sizes)) {
    group <- penalised$groups[[k]]
    columns <- unclass(frame)[group$variables]
    index <- group_numbers(columns)
    names <- level_names(lapply(columns, `[`, !duplicated(index)))
    place <- match(names, group$levels)
    loose <- which(is.na(place))
    if (length(loose) > 0) {
      place[loose] <- match(label_key(names[loose]), label_key(group$levels))
    }
    place <- place + sum(sizes[seq_len(k - 1)])
    new <- is.na(place)
    place[new] <- sum(sizes) + length(design$unseen) + seq_len(sum(new))
    design$unseen <- c(
      design$unseen, stats::setNames(rep(k, sum(new)), names[new])
    )
    design$effect[[k]] <- as.integer(place - 1)[index]
  }
  design
}

group_sizes <- function(penalised) {
  vapply(penalised$groups, function(group) length(group$levels), 0L)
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

# With the effects as an offset, the core's other work needs to know no more.
fold_effects <- function(design, effects) {
  for (index in design$effect) {
    own <- c(effects, 0)[pmin(index, length(effects)) + 1L]
    design$offset$count <- (design$offset$count %||% 0) + own
  }
  design
}
