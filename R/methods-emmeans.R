#' Marginal means with emmeans
#'
#' `emmeans::emmeans()` works on one linear predictor of a count model other
#' than a mixture. With `type = "response"` it gives the untruncated rate, or
#' for Zelterman's and Chao's models the chance of two cases against one.
#'
#' @section Surveys:
#' For [fit_prevalence()] the scale is the logit of the true prevalence. With
#' herds that is the prevalence in the median affected herd, and with ages the
#' prevalence at birth. `type = "response"` is then **not** the population's
#' prevalence, which [prevalence()] gives: a message, the column's name and a
#' line under the table all say so. `part = "affected"` gives the share of herds
#' affected. The limits are Wald limits, which are poor with few positives, and
#' a fit with a coefficient on its boundary is refused. [compare_strata()] has
#' neither drawback. A fit with a `design` gives emmeans the design's covariance
#' and degrees of freedom.
#'
#' @param object A `hiddenherd_fit` or a `hiddenherd_survey`.
#' @param part A string: `"count"`, `"dispersion"` or `"inflation"`; for a
#'   survey, `"infection"` or `"affected"`.
#' @param data,trms,xlev,grid,... Supplied by emmeans.
#' @return What emmeans needs of a model.
#' @seealso [compare_strata()] to compare numbers affected, or prevalences.
#' @examplesIf requireNamespace("emmeans", quietly = TRUE)
#' # Synthetic records
#' fit <- fit_truncated(cases ~ country, snd_synthetic, family = "geometric")
#' emmeans::emmeans(fit, ~country, type = "response")
#' @name marginal-means
#' @exportS3Method emmeans::recover_data
recover_data.hiddenherd_fit <- function(object, part = "count", # nolint
                                        data = NULL, ...) {
  object <- as_regression(object, "Marginal means are")
  grid_data(object, part, object$design$weight, data, ...)
}

# The data from which emmeans makes its grid. Each fitted row stands for
# `weight` holdings or animals.
grid_data <- function(object, part, weight, data, ...) {
  terms <- part_terms(object, check_choice(part, names(object$parts)))
  data <- clean_data(data)
  if (is.null(data) && !is.null(object$data)) {
    # Covariates are averaged over holdings or animals, not rows.
    rows <- object$rows[spread_rows(weight, 1e6)]
    data <- keep_rows(object$data, rows)
  }
  for (name in names(data)) {
    x <- data[[name]]
    if (is.factor(object$frame[[name]])) x <- labelled_as_factor(x)
    data[[name]] <- `attr<-`(x, "labels", NULL)
  }
  call <- object$call
  call$weights <- NULL
  emmeans::recover_data(call, terms, object$na.action, data = data, ...)
}

#' @rdname marginal-means
#' @exportS3Method emmeans::emm_basis
emm_basis.hiddenherd_fit <- function(object, trms, xlev, grid, # nolint
                                     part = "count", ...) {
  logit <- identical(part_field(object$spec, part, "link"), "logit")
  family <- if (logit) stats::binomial() else stats::poisson()
  labels <- emmeans::.std.link.labels(family, list())
  grid_basis(object, trms, xlev, grid, part, labels, ...)
}

# `labels` tell emmeans of the scale.
grid_basis <- function(object, trms, xlev, grid, part, labels, ...) {
  in_part <- coefficient_parts(object) == part
  fitted <- object$design$x[[part]]
  frame <- stats::model.frame(
    trms, grid, na.action = stats::na.pass, xlev = xlev
  )
  estimates <- object$coefficients[in_part]
  kept <- !is.na(estimates)
  estimable <- names(which(kept))
  list(
    X = stats::model.matrix(trms, frame, attr(fitted, "contrasts")),
    bhat = unname(estimates),
    nbasis = if (all(kept)) matrix(NA) else null_space(fitted, kept),
    V = emmeans::.my.vcov(object, ...)[estimable, estimable, drop = FALSE],
    dffun = function(k, dfargs) dfargs$df,
    dfargs = list(df = object[["design_df"]] %||% Inf), misc = labels
  )
}

# The combinations of coefficients that the data cannot estimate.
null_space <- function(x, kept) {
  basis <- diag(ncol(x))[, !kept, drop = FALSE]
  basis[kept, ] <- -qr.coef(
    qr(x[, kept, drop = FALSE]), x[, !kept, drop = FALSE]
  )
  qr.Q(qr(basis))
}

# One predictor's terms, with the transformations that the fit learnt.
part_terms <- function(fit, part) {
  terms <- fit$parts[[part]]
  whole <- attr(fit$frame, "terms")
  place <- match(variable_names(terms), variable_names(whole))
  structure(terms, predvars = attr(whole, "predvars")[c(1, place + 1)])
}
