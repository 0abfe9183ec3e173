# The sets of covariates for which a prevalence is wanted.

# The rows' `labels`, a `target` for those that are complete, and each row's
# `place` in it.
covariate_rows <- function(fit, newdata) {
  variables <- intersect(unlist(lapply(fit$parts, all.vars)), names(fit$data))
  if (is.null(newdata)) {
    check_limit(
      length(fit$first_rows), 1000, "The number of distinct sets of covariates",
      "Choose some in `newdata`."
    )
    labels <- if (length(variables) > 0) {
      fit$data[fit$rows[fit$first_rows], variables, drop = FALSE]
    } else {
      fit$frame
    }
    labels <- lapply(labels, labelled_as_factor)
    place <- seq_along(fit$first_rows)
    if (length(labels) > 0) place <- order_labels(labels)
    return(list(
      labels = lapply(labels, `[`, place),
      target = birth_target(fit),
      place = place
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

# The fit's sets of covariates as one row, each weighted by the animals or the
# herds that its sample stands for.
sample_rows <- function(fit, newdata, of) {
  if (!is.null(newdata)) {
    raise_error("argument", c(
      "{.arg overall} is for the sample, so it takes no {.arg newdata}.",
      i = "For a mean over the rows of {.arg newdata}, give {.arg weights}."
    ))
  }
  weight <- fit$sampling$weight %||% row_results(fit)$weight
  weight <- weight * row_animals(fit)
  if (of == "herds") {
    herd <- row_herds(fit)
    weight <- weight / sum_by(weight, herd, max(herd))[herd] *
      if (has_design(fit)) core_weights(fit) else 1
  }
  sets <- length(fit$first_rows)
  list(
    target = birth_target(fit), place = 1,
    weights = if (sets > 1) sum_by(weight, row_sets(fit), sets)
  )
}

# The animals in each fitted row, whether or not they were pooled.
row_animals <- function(fit) {
  row_results(fit)$sampled * (fit$classes$pool[row_ages(fit)] %||% 1)
}

# With weights, the rows of `newdata` become one.
weigh_rows <- function(rows, newdata, weights) {
  newdata <- clean_data(newdata, "newdata")
  weights <- evaluate_column(weights, newdata, nrow(newdata), "weights")
  if (is.null(weights)) {
    return(rows)
  }
  if (is.null(newdata) || !is.numeric(weights)) {
    refuse_argument("weights", "a column of numbers in `newdata`", weights)
  }
  each <- seq_along(weights)
  refuse_rows(
    !is.finite(weights) | weights < 0, "weights", "weights",
    "be finite, not missing and not negative", weights, each
  )
  used <- weights > 0
  if (!any(used)) raise_error("weights", "{.arg weights} are all 0.")
  refuse_rows(
    used & is.na(rows$place), "weights", "weights",
    "be 0 where a covariate is missing", weights, each
  )
  target <- pick_target(rows$target, rows$place[used])
  alike <- group_numbers(asplit(
    rbind(target$combinations, target$affected, target$offsets), 1
  ))
  list(
    target = pick_target(target, !duplicated(alike)), place = 1,
    weights = sum_by(as.double(weights[used]), alike, max(alike))
  )
}
