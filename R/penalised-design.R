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

level_names <- function(columns) {
  do.call(paste, c(unname(lapply(columns, label_text)), sep = ":"))
}

# Finds names from level_names() among a fit's `levels`, part by part, since an
# older fit may have saved a part as "5e+05".
match_levels <- function(names, levels) {
  place <- match(names, levels)
  loose <- which(is.na(place) & !is.na(names))
  by_parts <- function(x) {
    vapply(strsplit(x, ":", fixed = TRUE), function(parts) {
      paste(plain_text(label_text(parts)), collapse = ":")
    }, "")
  }
  if (length(loose) > 0) {
    place[loose] <- match_labels(by_parts(names[loose]), by_parts(levels))
  }
  place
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
    place <- match_levels(names, group$levels) + sum(sizes[seq_len(k - 1)])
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
