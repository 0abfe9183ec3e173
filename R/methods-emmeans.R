#' Marginal means with emmeans
#'
#' `emmeans::emmeans()` works on one linear predictor of a count model other
#' than a mixture. With `type = "response"` it gives the untruncated rate, or
#' for Zelterman's and Chao's models the chance of two cases against one.
#'
#' @param object A `hiddenherd_fit`.
#' @param part A string: `"count"`, `"dispersion"` or `"inflation"`.
#' @param data,trms,xlev,grid,... Supplied by emmeans.
#' @return What emmeans needs of a model.
#' @examplesIf requireNamespace("emmeans", quietly = TRUE)
#' # Synthetic records
#' fit <- fit_truncated(cases ~ country, snd_synthetic, family = "geometric")
#' emmeans::emmeans(fit, ~country, type = "response")
#' @name marginal-means
#' @exportS3Method emmeans::recover_data
recover_data.hiddenherd_fit <- function(object, part = "count", # nolint
                                        data = NULL, ...) {
  object <- as_regression(object, "Marginal means are")
  terms <- part_terms(object, check_choice(part, names(object$parts)))
  data <- clean_data(data)
  if (is.null(data) && !is.null(object$data)) {
    # Covariates are averaged over holdings, not rows.
    rows <- object$rows[spread_rows(object$design$weight, 1e6)]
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
  in_part <- coefficient_parts(object) == part
  fitted <- object$design$x[[part]]
  frame <- stats::model.frame(
    trms, grid, na.action = stats::na.pass, xlev = xlev
  )
  estimates <- object$coefficients[in_part]
  kept <- !is.na(estimates)
  estimable <- names(which(kept))
  logit <- identical(part_field(object$spec, part, "link"), "logit")
  list(
    X = stats::model.matrix(trms, frame, attr(fitted, "contrasts")),
    bhat = unname(estimates),
    nbasis = if (all(kept)) matrix(NA) else null_space(fitted, kept),
    V = emmeans::.my.vcov(object, ...)[estimable, estimable, drop = FALSE],
    dffun = function(k, dfargs) Inf, dfargs = list(),
    misc = emmeans::.std.link.labels(
      if (logit) stats::binomial() else stats::poisson(), list()
    )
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
