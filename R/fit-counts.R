# The layout of a fit. A change that old saved fits would not survive needs a
# new number and a migration.
fit_format <- 1L

# What every fit_*() function does once it has chosen a likelihood. They all
# have the same data arguments, which are read from the caller's frame.
fit_here <- function(spec, call, frame = parent.frame()) {
  check_given("formula", frame = frame)
  options <- fit_options(frame$incomplete, frame$max_iterations)
  holdings <- read_holdings(
    model_parts(frame$formula, spec, frame$dispersion), frame$data,
    column_arguments(frame), read_na_action(frame$na.action),
    lowest = if (sees_zeros(spec)) 0 else 1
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

# An open class must not straddle the edge of the counts in the likelihood.
check_open_classes <- function(spec, holdings, design) {
  edge <- switch(spec$model,
    zelterman = ,
    chao = 2,
    ones_excluded = 1,
    zero_inflated = 0
  )
  if (!is.null(edge) && any(design$open)) {
    refuse_rows(
      design$open & design$count <= edge & design$weight > 0, "open_class",
      names(holdings$frame)[1],
      paste("tell a count of", edge, "from larger ones"),
      paste0(design$count, "+"), holdings$rows
    )
  }
}

fit_holdings <- function(spec, holdings, design, options) {
  check_open_classes(spec, holdings, design)
  if (spec$penalty == "firth") {
    check_limit(
      ncol(design$x$count), limits$penalised,
      "With Firth's penalty, the number of columns in the model matrix"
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
  if (is_mixture(spec)) {
    class <- c("hiddenherd_mixture", "hiddenherd_fit")
    return(structure(c(fit, describe_mixture(fit)), class = class))
  }
  fit <- c(fit, describe_solution(fit))
  if (spec$penalty == "firth") {
    plain <- unpenalised(fit)$solution
    fit$rests_on_penalty <- ncol(plain$flat) > ncol(fit$solution$flat)
  }
  structure(fit, class = "hiddenherd_fit")
}

# Likelihood ratios need the maximum of the likelihood itself.
unpenalised <- function(fit) {
  if (!identical(fit$spec$penalty, "firth")) {
    return(fit)
  }
  fit_design(
    replace(fit$spec, "penalty", "none"), fit$design, fit$max_iterations
  )
}

# The matrix-level fit, which refits share.
fit_design <- function(spec, design, max_iterations) {
  solution <- if (is_mixture(spec)) {
    solve_mixture(spec, design, max_iterations)
  } else {
    cpp_fit(spec, design, max_iterations, check_threads(NULL))
  }
  fit <- list(
    spec = spec, design = design, solution = solution,
    max_iterations = max_iterations, loglik = solution$loglik,
    converged = solution$converged, iterations = solution$iterations
  )
  partial <- !identical(likelihood_range(spec), c(1, Inf))
  fit$nobs <- cpp_total(design$weight)
  if (partial) fit$nobs <- sum(design$weight[in_likelihood(fit)])
  fit$df <- length(solution$parameters) + mixing_df(solution)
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
      "N still includes them, as if missing completely at random."
    } else {
      "N leaves them out."
    }
  ))
}
