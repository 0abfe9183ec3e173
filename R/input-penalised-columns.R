# The columns that smooths and random intercepts add to a design.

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

smooth_columns <- function(smooth, frame) {
  values <- smooth_values(smooth$basis, smooth$areas, frame)
  x <- mgcv::PredictMat(smooth$basis, values$data) %*% smooth$map
  colnames(x) <- paste0(smooth$basis$label, ".", seq_len(ncol(x)))
  x[values$index, , drop = FALSE]
}

group_sizes <- function(penalised) {
  vapply(penalised$groups, function(group) length(group$levels), 0L)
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

# The distinct `data` of a smooth's variables, and each row's `index` in them.
smooth_values <- function(basis, areas, frame) {
  data <- unclass(frame)[smooth_variables(basis)]
  if (any(vapply(data, NCOL, 0) > 1)) {
    raise_error("smooth", "{.code {basis$label}} needs single columns.")
  }
  index <- group_numbers(data)
  data <- lapply(data, function(x) c(x[!duplicated(index)]))
  if (!is.null(areas)) data[[1]] <- match_areas(data[[1]], areas, basis$term)
  flags <- vapply(data, is.logical, NA)
  data[flags] <- lapply(data[flags], factor, c(FALSE, TRUE))
  names(data)[seq_along(basis$term)] <- basis$term
  data <- new_frame(data)
  list(data = data, index = index)
}

# The values of the variable `name`, as a factor whose levels are the areas.
match_areas <- function(values, areas, name) {
  place <- match(comparable(values), comparable(areas))
  if (anyNA(place)) {
    raise_error("areas", c(
      "Some values of {.var {name}} match no boundary:
       {values_text(unique(level_names(list(values[is.na(place)]))))}.",
      i = "The boundaries have {values_text(areas)}."
    ))
  }
  factor(areas, areas)[place]
}
