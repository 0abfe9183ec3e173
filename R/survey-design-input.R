# A sampling design from the survey package, and the weights that it gives.

# The `design` without its `data`, and each row's `weight`; or NULL. A row that
# subset() took out of a calibrated design is still there, with a weight of 0.
read_sampling <- function(design, data, columns) {
  if (inherits(data, c("survey.design", "svyrep.design"))) {
    raise_error("design", "Give a sampling design as {.code design = }.")
  }
  if (is.null(design)) {
    return(NULL)
  }
  if (!is.null(data) || !rlang::quo_is_null(columns$weights)) {
    raise_error("design", c(
      "Give {.arg design} or {.arg {if (is.null(data)) 'weights' else 'data'}},
       not both.",
      i = "A design holds its own data and sampling weights. If a row stands
           for several animals, count them in {.arg sampled}."
    ))
  }
  if (!inherits(design, c("survey.design2", "pps", "svyrep.design")) ||
    !is.data.frame(design$variables)) {
    refuse_argument("design", paste(
      "a one-phase design of a data frame, from survey::svydesign() or",
      "survey::svrepdesign()"
    ), design)
  }
  need_packages("survey", "a sampling design")
  weight <- as.double(unlist(stats::weights(design, "sampling")))
  refuse_rows(
    !is.finite(weight) | weight < 0, "weights", "design",
    "have weights that are finite, not missing and not negative", weight,
    seq_along(weight)
  )
  if (!any(weight > 0)) {
    raise_error("weights", "The weights of {.arg design} are all 0.")
  }
  data <- design$variables
  design$variables <- new_frame(list(row = seq_along(weight)))
  design$call <- NULL
  list(design = design, data = data, weight = weight)
}

# Gives the core its weights, which add up to the survey's effective size. Then
# the scale of the design's weights does not matter, and a validation study
# counts for as much as it should beside the survey.
add_sampling <- function(fit, sampling) {
  fit$sampling <- list(
    design = sampling$design, weight = sampling$weight[fit$rows]
  )
  fit$design_df <- design_domain(fit, TRUE)$df
  if (fit$design_df < 1) {
    raise_error("design", c(
      "The design has no degrees of freedom in the rows that are analysed.",
      i = "A variance needs two or more clusters in a stratum."
    ))
  }
  if (!is.null(fit$herds)) {
    return(weigh_herds(fit, sampling$weight))
  }
  weight <- fit$sampling$weight
  units <- fit$core$sampled
  # The test that most units had stands for the survey.
  test <- which.max(colSums(weight * units_tested(fit)))
  size <- apparent_share(fit, !is.na(fit$core$positives[, test]), test)$size
  # A census has no sampling error, and so no finite size.
  size <- min(size, 100 * sum(units))
  fit$core$weight <- weight * size / sum(weight * units)
  fit
}

# The `design` for some of the fitted rows, which are `chosen` by a logical
# vector, with its number of `rows` and its degrees of freedom `df`. The design
# remembers the whole sample, as a domain's variance must.
design_domain <- function(fit, chosen, design = fit$sampling$design) {
  kept <- seq_len(nrow(design)) %in% fit$rows[chosen]
  if (!inherits(design, "svyrep.design")) {
    # Some versions of the survey package cannot cut a design with `pps`.
    pps <- inherits(design, "pps")
    if (pps) design$prob[!kept] <- Inf else design <- design[kept, ]
    df <- survey::degf(design)
    return(list(design = design, rows = nrow(design), df = df))
  }
  # Cutting replicate weights finds their rank from every row, which is slow. So
  # the design stays whole, its variables must be 0 outside the domain, and the
  # rank comes from the distinct rows.
  weights <- design$repweights
  weights <- if (inherits(weights, "repweights_compressed")) {
    weights$weights[unique(weights$index[kept]), , drop = FALSE]
  } else {
    unique(as.matrix(weights)[kept, , drop = FALSE])
  }
  df <- design$degf
  if (is.null(df) || !all(kept)) df <- min(df, qr(t(weights), 1e-5)$rank - 1)
  list(design = design, rows = sum(kept), df = df)
}

# Kish's effective number of units.
effective_size <- function(weight, units = 1) {
  sum(weight * units)^2 / sum(weight^2 * units)
}
