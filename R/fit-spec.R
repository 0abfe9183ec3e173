# A spec names a likelihood: a way of observing counts, their family, and any
# penalty.

families <- c("poisson", "geometric", "negbin")

model_spec <- function(model, family = "poisson", penalty = "none") {
  check_choice(family, families)
  check_choice(penalty, c("none", "firth"))
  spec <- list(model = model, family = family, penalty = penalty)
  if (penalty == "firth" && !can_penalise(spec)) {
    raise_error("argument", c(
      "Firth's penalty is not available for this model.",
      i = "It needs {.code family = \"poisson\"} and {.code min_count = 1}."
    ))
  }
  spec
}

is_local <- function(spec) {
  spec$model %in% c("zelterman", "chao")
}

sees_zeros <- function(spec) {
  spec$model == "zero_inflated"
}

is_inflated <- function(spec) {
  grepl("inflated", spec$model, fixed = TRUE)
}

can_penalise <- function(spec) {
  is_local(spec) || (spec$model == "truncated" && spec$family == "poisson")
}

# The least and greatest counts that enter the likelihood.
likelihood_range <- function(spec) {
  switch(spec$model,
    zelterman = ,
    chao = c(1, 2),
    ones_excluded = c(2, Inf),
    zero_inflated = c(0, Inf),
    c(1, Inf)
  )
}

in_likelihood <- function(fit) {
  range <- likelihood_range(fit$spec)
  fit$design$count >= range[1] & fit$design$count <= range[2]
}

method_name <- function(spec) {
  if (is_local(spec) || is_mixture(spec)) {
    return(spec$model)
  }
  paste(c(setdiff(spec$model, "truncated"), spec$family), collapse = "_")
}

constant_formula <- stats::as.formula("~1", baseenv())

# A formula for each of the model's linear predictors, in the core's order.
model_parts <- function(formula, spec = model_spec("truncated"),
                        dispersion = NULL) {
  check_formula(formula)
  sides <- if (is_inflated(spec)) split_bar(formula) else list(formula)
  parts <- list(count = sides[[1]])
  if (spec$family == "negbin") {
    check_formula(dispersion %||% constant_formula, "dispersion", sides = 1)
    parts$dispersion <- with_right(
      formula, (dispersion %||% constant_formula)[[2]]
    )
  } else if (!is.null(dispersion)) {
    refuse_argument(
      "dispersion", "NULL unless family is \"negbin\"", dispersion
    )
  }
  if (is_inflated(spec)) parts$inflation <- sides[[2]]
  parts
}
