# Small synthetic data sets of the kinds that break optimisers, each made from
# its seed, and what must hold of every model's answer to them.

awkward_data <- function(seed) {
  withr::local_seed(seed)
  size <- sample(c(1:6, 10, 20, 40), 1)
  x <- switch(sample(4, 1),
    rnorm(size),
    sample(0:1, size, TRUE),
    1e4 + 100 * rexp(size)^2,
    c(rnorm(size - 1), 15)
  )
  y <- switch(sample(5, 1),
    rpois(size, 0.3),
    rpois(size, 4),
    rnbinom(size, 0.2, mu = 6),
    sample(c(0, 0, 0, 1, 60, 3000), size, TRUE),
    as.double(x > stats::median(x))
  )
  weights <- list(1, 1, 0:3, c(1, 500), c(1, 1e6))[[sample(5, 1)]]
  data <- data.frame(
    y, x,
    group = sample(c("a", "b", "c"), size, TRUE),
    open = y >= 3 & y < 100 & runif(size) < sample(c(0, 0, 0.5, 1), 1),
    n = weights[sample.int(length(weights), size, TRUE)]
  )
  if (runif(1) < 0.2) data$x[1] <- NA
  attr(data, "right") <- sample(c("1", "1", "x", "group", "x + group"), 1)
  data
}

awkward_models <- function() {
  models <- c(
    every_model[c("zelterman", "chao")],
    firth = function(...) fit_truncated(..., penalty = "firth"),
    firth_chao = function(...) fit_chao(..., penalty = "firth"),
    mixture = function(...) fit_mixture(...),
    npmle = function(...) fit_mixture(..., components = "npmle")
  )
  fits <- c(
    inflated_models,
    truncated = function(...) fit_truncated(...),
    ones_excluded = function(...) fit_truncated(..., min_count = 2)
  )
  for (name in names(fits)) {
    for (family in c("poisson", "geometric", "negbin")) {
      models[[paste(name, family)]] <- local({
        fit <- fits[[name]]
        chosen <- family
        function(...) fit(..., family = chosen)
      })
    }
  }
  models
}

# Runs code, and gives its `value`, whether it `warned` or was `refused` by an
# error, and the `faults`: conditions that are not of our classes.
watch <- function(code) {
  out <- list(warned = FALSE, refused = FALSE, faults = character())
  out$value <- withCallingHandlers(
    tryCatch(suppressMessages(code), error = function(error) {
      out$refused <<- TRUE
      if (!inherits(error, "hiddenherd_error")) {
        out$faults <<- c(out$faults, conditionMessage(error))
      }
      NULL
    }),
    warning = function(warning) {
      out$warned <<- TRUE
      if (!inherits(warning, "hiddenherd_warning")) {
        out$faults <<- c(out$faults, conditionMessage(warning))
      }
      invokeRestart("muffleWarning")
    }
  )
  out
}

result_faults <- function(code) {
  run <- watch(code)
  result <- run$value
  if (is.null(result)) {
    return(run$faults)
  }
  numbers <- as.matrix(result[c("estimate", "std_error", "lower", "upper")])
  c(
    run$faults,
    if (any(rowSums(is.na(numbers)) > 0 & is.na(result$note))) "NA, no note",
    if (any(numbers[, -2] < result$observed, na.rm = TRUE)) "N under n"
  )
}

# The plain-R likelihood loses its digits far out, so what optim() finds is
# scored by the core, which other tests check against that likelihood.
is_beaten <- function(fit) {
  if (fit$spec$model == "mixture") {
    start <- mixture_point(fit)
    loglik <- function(point) cpp_evaluate(core_view(fit), point)$value
  } else {
    start <- fit$solution$parameters
    loglik <- function(point) cpp_evaluate(core_view(fit), point)$value
  }
  starts <- list(start + 0.3, rnorm(length(start), sd = 2))
  beats(loglik, starts, loglik(start), fit$nobs)
}

beats <- function(loglik, starts, own, scale) {
  control <- list(fnscale = -scale, maxit = 40)
  best <- vapply(starts, function(from) {
    tryCatch(
      optim(from, loglik, method = "BFGS", control = control)$value,
      error = function(error) -Inf
    )
  }, 0)
  max(best) > own + 1e-4 + 1e-9 * abs(own)
}

awkward_faults <- function(seed, models = awkward_models()) {
  data <- awkward_data(seed)
  withr::local_seed(seed)
  formula <- stats::reformulate(attr(data, "right"), "cases")
  label <- function(shift) paste0(data$y + shift, ifelse(data$open, "+", ""))
  faults <- lapply(stats::setNames(nm = names(models)), function(name) {
    data$cases <- label(!startsWith(name, "zero"))
    run <- watch(models[[name]](formula, data, weights = data$n))
    fit <- run$value
    if (is.null(fit)) {
      return(run$faults)
    }
    interval <- sample(c("profile", "bootstrap"), 1)
    # New counts for millions of holdings are right, but take seconds.
    kinds <- resample_kinds[c(TRUE, TRUE, sum(data$n) < 200)]
    c(
      run$faults, result_faults(popsize(fit, ~group, replicates = 4)),
      result_faults(popsize(fit,
        interval = interval, resample = sample(kinds, 1),
        replicates = 4, threads = 1
      )),
      if (!run$warned && is_beaten(fit)) "beaten in silence"
    )
  })
  faults$frequencies <- result_faults(
    popsize(rep(label(1), pmin(data$n, 9)), method = "all")
  )
  fault_lines(seed, unlist(faults))
}

fault_lines <- function(seed, faults) {
  paste0("seed ", seed, ", ", names(faults), ": ", faults, recycle0 = TRUE)
}
