#' @rdname marginal-means
#' @exportS3Method emmeans::recover_data
recover_data.hiddenherd_survey <- function(object, part = "infection", # nolint
                                           data = NULL, ...) {
  # emmeans would read a response such as `elisa == "P"` as a transformation.
  object$call <- call("fit_prevalence")
  units <- row_results(object)$sampled * row_results(object)$weight
  grid_data(object, part, units / min(units[units > 0], 1), data, ...)
}

#' @rdname marginal-means
#' @exportS3Method emmeans::emm_basis
emm_basis.hiddenherd_survey <- function(object, trms, xlev, grid, # nolint
                                        part = "infection", ...) {
  collinear <- rowSums(survey_maps(object)[[part]] != 0) == 0
  estimates <- object$coefficients[coefficient_parts(object) == part]
  unknown <- names(estimates)[!collinear & !is.finite(estimates)]
  if (length(unknown) > 0) {
    raise_error("argument", c(
      "emmeans needs finite coefficients, but there is none for
       {.field {unknown}}, as where a share is estimated at 0% or 100%.",
      i = "Use {.fn prevalence} and {.fn compare_strata}, which allow for that."
    ))
  }
  labels <- c(list(tran = "logit"), marginal_scale(object, part))
  if (part == "infection" && !is.null(labels$initMesg)) {
    raise_message("scale", "{labels$initMesg}")
  }
  grid_basis(object, trms, xlev, grid, part, labels, ...)
}

# What the inverse logit of a linear predictor is: the name of its column, and a
# line for emmeans to print if it is not simply the prevalence.
marginal_scale <- function(fit, part) {
  if (part == "affected") {
    return(list(
      inv.lbl = "share_affected",
      initMesg = "These are for the share of herds affected."
    ))
  }
  where <- c(
    median_herd = if (!is.null(fit$herds)) {
      paste0("in the median ", if (has_free_herds(fit)) "affected ",
        "herd"
      )
    },
    at_birth = if (!is.null(fit$incubation)) "at birth"
  )
  if (is.null(where)) {
    return(list(inv.lbl = "prevalence"))
  }
  list(inv.lbl = paste(names(where), collapse = "_"), initMesg = paste0(
    "These are for the prevalence ", paste(where, collapse = ", "), ", not ",
    if (is.null(fit$herds)) "the population's" else "that in the average herd",
    ", which prevalence() gives."
  ))
}
