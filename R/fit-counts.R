# The layout of a fit. A change that old saved fits would not survive needs a
# new number and a migration.
fit_format <- 1L

# What every fit_*() function does once it has chosen a likelihood. They all
# have the same data arguments, which are read from the caller's frame.
fit_here <- function(spec, parts, call, frame = parent.frame()) {
  options <- fit_options(frame$incomplete, frame$max_iterations)
  holdings <- read_holdings(
    parts, frame$data, column_arguments(frame), read_na_action(frame$na.action)
  )
  fit <- fit_holdings(spec, holdings, build_design(holdings), options)
  fit$call <- call
  fit$formula <- frame$formula
  report_incomplete(holdings$incomplete, options$incomplete)
  report_problems(fit)
  fit
}

fit_options <- function(incomplete = "scale", max_iterations = 200) {
  list(
    incomplete = check_incomplete(incomplete),
    max_iterations = check_whole(max_iterations, 1, 1e4)
  )
}

check_incomplete <- function(incomplete) {
  check_choice(incomplete, c("scale", "drop"), "incomplete")
}

model_spec <- function(model, family = "poisson") {
  list(model = model, family = family)
}

is_local <- function(spec) {
  spec$model %in% c("zelterman", "chao")
}

# The least and greatest counts that enter the likelihood.
likelihood_range <- function(spec) {
  c(1, if (is_local(spec)) 2 else Inf)
}

in_likelihood <- function(fit) {
  range <- likelihood_range(fit$spec)
  fit$design$count >= range[1] & fit$design$count <= range[2]
}

fit_holdings <- function(spec, holdings, design, options) {
  if (is_local(spec) && any(design$open)) {
    refuse_rows(
      design$open & design$count <= 2 & design$weight > 0, "open_class",
      names(holdings$frame)[1], "tell ones and twos from larger counts",
      paste0(design$count, "+"), holdings$rows,
      "fit_truncated() can use such a class."
    )
  }
  fit <- c(
    list(format = fit_format),
    fit_design(spec, design, options$max_iterations),
    holdings[c("frame", "parts", "data", "size", "rows")],
    list(
      incomplete = holdings$incomplete,
      incomplete_rule = options$incomplete,
      na.action = holdings$omitted
    )
  )
  fit <- c(fit, describe_solution(fit))
  structure(fit, class = "hiddenherd_fit")
}

# The matrix-level fit, which refits share.
fit_design <- function(spec, design, max_iterations) {
  solution <- cpp_fit(spec, design, max_iterations)
  fit <- list(
    spec = spec, design = design, solution = solution,
    max_iterations = max_iterations, loglik = solution$loglik,
    converged = solution$converged, iterations = solution$iterations
  )
  partial <- !identical(likelihood_range(spec), c(1, Inf))
  fit$nobs <- sum(design$weight)
  if (partial) fit$nobs <- sum(design$weight[in_likelihood(fit)])
  fit$df <- length(solution$parameters)
  if (ncol(solution$flat) > 0 && partial) {
    used <- in_likelihood(fit) & design$weight > 0
    fit$df <- sum(mapply(function(x, transform) {
      qr(x[used, , drop = FALSE] %*% transform)$rank
    }, design$x, solution$transforms))
  }
  fit
}

report_incomplete <- function(incomplete, rule) {
  if (is.null(incomplete)) {
    return(invisible())
  }
  raise_message("incomplete", c(
    paste(
      "The model is fitted without {counted(sum(incomplete$weight))} lacking",
      "{.var {incomplete$variables}}."
    ),
    i = if (rule == "scale") {
      "N still includes them, taking them to be missing at random."
    } else {
      "N leaves them out."
    }
  ))
}
