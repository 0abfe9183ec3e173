new_interval <- record_maker(
  words = NA,
  # Adds `lower` and `upper` to an estimate, given the settings.
  add = NA,
  # Whether it needs nothing but the estimate and its variance.
  analytic = FALSE,
  # Whether the strata of one fit can have it.
  strata = TRUE
)

intervals <- list(
  lognormal = new_interval(
    words = "log-normal", add = lognormal_interval, analytic = TRUE
  ),
  wald = new_interval(words = "Wald", add = wald_interval, analytic = TRUE),
  profile = new_interval(
    words = "profile likelihood", add = profile_interval, strata = FALSE
  ),
  bootstrap = new_interval(words = "bootstrap", add = bootstrap_interval),
  range = new_interval(
    words = "bounded-range", add = range_interval, analytic = TRUE
  ),
  anchor = new_interval(words = "anchor-survey", add = range_interval)
)

new_estimator <- record_maker(
  # Whether the core has a closed formula in the frequencies; that formula's
  # name, if it is not the estimator's; and whether "all" includes it.
  closed = FALSE, engine = NULL, all = TRUE, from_counts = estimate_frequencies,
  # Whether the formula also serves when every holding has one number `tested`.
  closed_binomial = FALSE,
  # The arguments that it alone takes, and what its printout ends with.
  arguments = character(), footer = point_to_range,
  # Given the settings, the spec of the model that it comes from, or NULL.
  model = function(settings) NULL,
  covariates = FALSE,
  # Makes the estimate from such a fit, and says whether a fit whose record
  # names this method can use it.
  from_fit = estimate_fit, offered = function(fit) TRUE,
  # The intervals that the estimator has. The first is its default.
  intervals = c("lognormal", "wald", "bootstrap"),
  # Whether it uses the fit's covariance.
  covariance = TRUE
)

family_estimator <- function(family, closed = FALSE) {
  new_estimator(
    closed = closed, covariates = TRUE,
    intervals = c("lognormal", "wald", "profile", "bootstrap"),
    model = function(settings) model_spec("truncated", family)
  )
}

smoothing_estimator <- function(method, model, covariates = TRUE, ...) {
  new_estimator(
    model = model, covariates = covariates, covariance = FALSE,
    footer = smoothing_caution,
    from_fit = function(fit, strata, settings) {
      smoothers <- c(observation_of(fit$spec)$smoothers, robbins = "robbins")
      estimate_smoothed(fit, strata, settings, smoothers[[method]], ...)
    },
    offered = function(fit) {
      family_of(fit$spec)$gamma_rates && fit$spec$penalty == "none" &&
        is.null(fit$penalised) &&
        (covariates || !has_covariates(fit$parts$count))
    }
  )
}

closed <- new_estimator(closed = TRUE)

named_estimators <- list(
  zelterman = new_estimator(
    closed = TRUE, covariates = TRUE,
    model = function(settings) if (settings$pair == 1) model_spec("zelterman")
  ),
  zelterman_r = closed,
  chao = new_estimator(
    closed = TRUE, covariates = TRUE,
    model = function(settings) model_spec("chao", settings$family)
  ),
  bounded = new_estimator(
    closed = TRUE, engine = "chao", closed_binomial = TRUE, all = FALSE,
    covariates = TRUE,
    model = function(settings) model_spec("chao", settings$family),
    from_counts = bounded_counts, from_fit = bounded_fit, intervals = "range",
    arguments = c("heterogeneity", "min_count"), footer = range_assumption
  ),
  chao_modified = new_estimator(closed = TRUE, all = FALSE),
  chao_bc = closed, poisson = family_estimator("poisson", closed = TRUE),
  moore = closed, turing = closed, coverage = closed, ace = closed,
  ace1 = closed, jackknife1 = closed, jackknife2 = closed, ichao = closed,
  ratio = closed,
  smoothed = smoothing_estimator("smoothed", function(settings) settings$prior),
  mixture = smoothing_estimator(
    "mixture", function(settings) settings$mixture,
    caveats = flag_near_zero
  ),
  robbins = smoothing_estimator(
    "robbins", function(settings) model_spec("truncated"),
    covariates = FALSE, caveats = flag_robbins, uses_fit = FALSE
  )
)

# Every family is a method too.
estimators <- c(named_estimators, sapply(
  setdiff(names(families), names(named_estimators)), family_estimator,
  simplify = FALSE
))

estimators_with <- function(field) {
  names(Filter(function(estimator) estimator[[field]], estimators))
}
