#' Random intercepts and smooth terms
#'
#' The formula of [fit_chao()], [fit_zelterman()] or [fit_truncated()] may add:
#' * `(1 | county)`, a normal effect for each level. Groupings may be crossed,
#'   `(1 | county) + (1 | year)`, or nested, `(1 | country/county)`.
#' * `s(x)`, any smooth of [mgcv::s()] that has one penalty. It is centred, and
#'   its knots are placed, on the holdings that are in the likelihood.
#'   `bs`, `k`, `m`, `by`, `fx`, `xt` and the fit's `knots` mean what they mean
#'   in mgcv. A logical `by` is a factor; a date needs `as.numeric()`.
#' * `s(month, bs = "cc")`, a cycle. Give its ends, as in
#'   `knots = list(month = c(0.5, 12.5))`, or December will be January.
#' * `s(county, bs = "mrf", xt = list(nb = neighbours))`, which draws each area
#'   towards its [neighbours][area_neighbours]. The list, or a `penalty` or
#'   `polys` in its place, must name the areas. Unlike in mgcv, the level of a
#'   group of areas with no link to the rest is shrunk too. Add `(1 | county)`
#'   for an effect that ignores neighbours.
#'
#' Each term's standard deviation maximises Laplace's approximation to the
#' marginal likelihood. With random intercepts alone that is maximum likelihood,
#' as in glmmTMB and lme4. With any smooth, the fixed effects are integrated out
#' too, as in mgcv's REML. A smooth's standard deviation is the typical size of
#' its bends, on the scale of the linear predictor. Its likelihood may have
#' several maxima, so its whole range is searched for the highest.
#'
#' `logLik()`, `AIC()` and `BIC()` use the likelihood at the fitted effects,
#' with effective degrees of freedom. `logLik(marginal = TRUE)` is the one that
#' was maximised, and that glmmTMB reports. Standard errors take the standard
#' deviations as known. `predict()` gives an unseen level the typical effect,
#' and adds the spread between levels to its error.
#'
#' `(x | county)`, tensor products, a smooth's `sp`, `id` and `pc`, and Firth's
#' penalty are refused. So are the methods that need an unpenalised likelihood:
#' profile and bootstrap intervals, likelihood ratio tests, robust variances,
#' deletion diagnostics and marginal means.
#'
#' @section Limits for areas:
#' On a Chao fit with an area effect of either kind, `popsize(method =
#' "bounded")` predicts each stratum's hidden holdings. It draws the standard
#' deviations, under an exponential prior of mean 1, then the coefficients and
#' effects, then the number hidden; `replicates` times, from R's seed. The lower
#' limit takes the least heterogeneity. The upper takes the greatest, and one
#' more holding with one or two cases, so an area of the `census` with no case
#' has limits too. The estimates add up to the nation's; the limits do not. For
#' speed, if over 50,000 rows have one or two cases, about eight weighted rows
#' stand for each area's in the draws.
#'
#' The column `chance_worse` is the chance that a stratum hides more holdings
#' for each one found than all the strata of the result do together, if
#' heterogeneity is the same in all. `vignette("counties")` has the record of
#' these limits on real data.
#'
#' @param object,x A fit with such terms.
#' @param marginal `TRUE` or `FALSE`: whether to integrate the effects out.
#' @param sigma,... Not used.
#' @return `fixef()` gives the named coefficients that belong to no smooth.
#'   `ranef()` gives a list with a data frame for each grouping, and `VarCorr()`
#'   one with each grouping's variance, as a matrix whose attribute `stddev` is
#'   its root.
#' @references Wood (2011), Journal of the Royal Statistical Society B 73, 3-36.
#' @seealso [plot_effects()] to see each term, and [plot_areas()] for each
#'   area's estimate.
#' @examples
#' # Synthetic records
#' fit <- fit_truncated(cases ~ s(log(size)) + (1 | county), snd_synthetic)
#' summary(fit)
#' VarCorr(fit)
#' @name penalised
NULL

#' @importFrom nlme fixef
#' @export
nlme::fixef

#' @importFrom nlme ranef
#' @export
nlme::ranef

#' @importFrom nlme VarCorr
#' @export
nlme::VarCorr

solve_penalised <- function(view, penalised, max_iterations) {
  solution <- cpp_fit_penalised(
    view, penalised_blocks(penalised), length(penalised$smooths) > 0,
    max_iterations
  )
  if (length(solution) == 0) refuse_unevaluated()
  # Far from a maximum, the curvature may have the wrong sign.
  if (any(diag(solution$covariance) < 0, na.rm = TRUE)) {
    solution$covariance[] <- NA
  }
  solution
}

# `what` names the feature, and ends in "is" or "are".
refuse_penalised <- function(fit, what) {
  if (!is.null(fit$penalised)) {
    raise_error("penalised", c(
      "{what} not available with a smooth or a random effect.",
      i = "{.code ?penalised} says what is."
    ))
  }
  fit
}

#' @export
as_regression.hiddenherd_penalised <- refuse_penalised # nolint

#' @export
describe_fit.hiddenherd_penalised <- function(fit) { # nolint
  out <- NextMethod()
  blocks <- penalised_blocks(fit$penalised)
  out$df <- fit$df - length(blocks$column) + sum(fit$solution$freedom)
  terms <- penalised_table(fit)
  # A smooth that has become a line is an answer, and no problem.
  flat <- terms$term[terms$sd %in% 0 & terms$areas]
  if (length(flat) > 0) {
    out$problems <- c(out$problems, problem("sigma_zero", terms = flat))
    out$boundary <- c(out$boundary, "sigma_zero")
  }
  out
}

# A row for each grouping and smooth. `areas` says whether the term gives an
# effect to each of some areas or groups.
penalised_table <- function(fit) {
  smooths <- unname(fit$penalised$smooths)
  term <- c(names(fit$penalised$groups), names(fit$penalised$smooths))
  block <- match(term, penalised_blocks(fit$penalised)$names)
  sizes <- unname(group_sizes(fit$penalised))
  each <- function(get) vapply(smooths, get, 0)
  new_frame(list(
    term = term, size = c(sizes, each(function(x) length(x$ridge))),
    edf = replace(fit$solution$freedom[block], is.na(block), 0) +
      c(0 * sizes, each(function(x) sum(!x$ridge))),
    sd = fit$solution$sigma[block],
    areas = c(sizes, each(function(x) {
      length(x$areas) + inherits(x$basis, "random.effect")
    })) > 0
  ))
}

# The places of the smooths' coefficients.
smooth_places <- function(fit) {
  size <- length(unlist(lapply(fit$penalised$smooths, `[[`, "ridge")))
  ncol(fit$design$x$count) - size + seq_len(size)
}

#' @export
coefficient_groups.hiddenherd_penalised <- function(fit) { # nolint
  hidden <- smooth_places(fit)
  Filter(length, lapply(NextMethod(), function(x) x[!x %in% hidden]))
}

#' @export
print_parameters.hiddenherd_penalised <- function(fit) { # nolint
  terms <- penalised_table(fit)
  cat("\nRandom effects and smooths:\n")
  print(data.frame(
    "Size" = terms$size, "Effective df" = round(terms$edf, 2),
    "Std. dev." = round(terms$sd, 4), row.names = terms$term,
    check.names = FALSE
  ))
  NextMethod()
  print_text(sprintf(
    "Marginal log-likelihood %.2f (Laplace, %s)", fit$solution$marginal,
    if (length(fit$penalised$smooths) > 0) "REML" else "ML"
  ))
}

#' @export
formula.hiddenherd_penalised <- function(x, ...) {
  fixed <- NextMethod()
  with_right(fixed, add_terms(c(
    if (!identical(fixed[[3]], 1)) fixed[[3]], x$penalised$written
  )))
}

#' @rdname penalised
#' @export
logLik.hiddenherd_penalised <- function(object, marginal = FALSE, ...) {
  if (check_flag(marginal)) {
    blocks <- penalised_blocks(object$penalised)
    object$loglik <- object$solution$marginal
    object$df <- round(object$df - sum(object$solution$freedom)) + blocks$count
  }
  as_loglik(object)
}

#' @rdname penalised
#' @export
fixef.hiddenherd_fit <- function(object, ...) { # nolint
  all <- stats::coef(object)
  all[!seq_along(all) %in% smooth_places(object)]
}

#' @rdname penalised
#' @export
ranef.hiddenherd_fit <- function(object, ...) { # nolint
  by_group(object, function(levels, k) {
    in_group <- penalised_blocks(object$penalised)$effect == k - 1
    effects <- object$solution$effects[in_group]
    effects <- effects * (object$solution$sigma[k] > 0)
    data.frame("(Intercept)" = effects, row.names = levels, check.names = FALSE)
  })
}

#' @rdname penalised
#' @export
VarCorr.hiddenherd_fit <- function(x, sigma = 1, ...) { # nolint
  by_group(x, function(levels, k) as_variance(x$solution$sigma[k]))
}

as_variance <- function(sd) {
  name <- "(Intercept)"
  structure(
    matrix(sd^2, dimnames = list(name, name)),
    stddev = stats::setNames(sd, name)
  )
}

by_group <- function(fit, make) {
  groups <- fit$penalised$groups
  if (length(groups) == 0) {
    raise_error("penalised", "This fit has no {.code (1 | group)} term.")
  }
  Map(make, lapply(groups, `[[`, "levels"), seq_along(groups))
}
