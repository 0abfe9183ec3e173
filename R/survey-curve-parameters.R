# A curve's parameters and their uncertainty.

# Uncertainty in a parameter is normal on a scale that keeps it in range. `move`
# shifts a value on that scale, and `slope` is the value's derivative in it.
parameter_scales <- list(
  plain = list(
    move = `+`, link = identity, slope = function(x) 1,
    allows = function(x) TRUE, expected = "a number"
  ),
  log = list(
    move = function(x, by) x * exp(by), link = function(x) log(abs(x)),
    slope = identity, allows = function(x) x > 0, expected = "a positive number"
  ),
  logit = list(
    move = function(x, by) stats::plogis(stats::qlogis(x) + by),
    link = function(x) stats::qlogis(x), slope = function(x) x * (1 - x),
    allows = function(x) x > 0 & x <= 1,
    expected = "a proportion above 0 and at most 1"
  )
)

parameter_scale <- function(name) {
  switch(name,
    meanlog = ,
    midpoint = parameter_scales$plain,
    fraction = ,
    sensitivity = parameter_scales$logit,
    slope = utils::modifyList(parameter_scales$log, list(
      allows = function(x) x != 0, expected = "a number other than 0"
    )),
    parameter_scales$log
  )
}

# A constant sensitivity or an incubation period may be left to be estimated.
unknown_curve <- function(kind, parameters, uncertainty) {
  if (!is.null(uncertainty)) refuse_argument("uncertainty", "NULL", uncertainty)
  unknown <- new_curve(kind, lapply(parameters, function(x) 1), NULL)
  unknown$parameters[] <- NA
  unknown
}

new_curve <- function(kind, parameters, uncertainty) {
  blank <- vapply(parameters, rlang::is_na, NA)
  if (all(blank, !kind %in% c("window", "fraction", "logistic"))) {
    return(unknown_curve(kind, parameters, uncertainty))
  }
  for (name in names(parameters)) {
    value <- parameters[[name]]
    scale <- parameter_scale(name)
    if (!is_number(value) || !scale$allows(value)) {
      refuse_argument(name, scale$expected, value)
    }
  }
  parameters <- vapply(parameters, as.double, 0)
  covariance <- if (is.list(uncertainty) || is.null(uncertainty)) {
    limits_covariance(uncertainty, parameters)
  } else {
    check_covariance(uncertainty, names(parameters), "uncertainty")
  }
  dimnames(covariance) <- list(names(parameters), names(parameters))
  structure(
    list(kind = kind, parameters = parameters, vcov = covariance),
    class = "hiddenherd_curve"
  )
}

limits_covariance <- function(limits, parameters) {
  errors <- 0 * parameters
  for (name in rlang::names2(limits)) {
    check_choice(name, names(parameters), "names(uncertainty)")
    scale <- parameter_scale(name)
    ends <- limits[[name]]
    value <- parameters[[name]]
    valid <- is.numeric(ends) && length(ends) == 2 &&
      isTRUE(all(scale$allows(ends), ends[1] <= value, value <= ends[2]))
    if (valid) errors[name] <- diff(scale$link(ends)) * scale$slope(value)
    if (!valid || !is.finite(errors[name])) {
      expected <- "two limits in the parameter's range, either side of it"
      refuse_argument(paste0("uncertainty$", name), expected, ends)
    }
  }
  diag((errors / (2 * normal_quantile(0.95)))^2, length(errors))
}

# The curve moved z standard errors either way along each principal axis of its
# uncertainty: a list with a pair of curves for each axis.
moved_curves <- function(curve, z) {
  if (!is.list(curve) || is_unknown(curve)) {
    return(list())
  }
  scales <- lapply(names(curve$parameters), parameter_scale)
  slopes <- mapply(function(scale, x) scale$slope(x), scales, curve$parameters)
  slopes[slopes == 0] <- Inf
  axes <- eigen(curve$vcov / outer(slopes, slopes), symmetric = TRUE)
  lapply(which(axes$values > 0), function(k) {
    lapply(c(-z, z) * sqrt(axes$values[k]), function(distance) {
      curve$parameters[] <- mapply(
        function(scale, x, by) scale$move(x, by),
        scales, curve$parameters, distance * axes$vectors[, k]
      )
      curve
    })
  })
}
