# A target is a set of logits to estimate: a column of `combinations` of the
# core's parameters for each, and its `offsets`. With a `population`, they are
# the logits of that population's prevalence, averaged over herds.

# The prevalence at birth for each row of `working`, in the core's coordinates.
birth_target <- function(fit, working = fit$core$design,
                         offsets = fit$core$offset, mean = FALSE) {
  blocks <- survey_blocks(fit)
  combinations <- matrix(
    0, sum(lengths(blocks)), nrow(working),
    dimnames = list(NULL, rownames(working))
  )
  combinations[blocks$infection, ] <- t(working)
  list(
    combinations = combinations, offsets = offsets, spread = blocks$spread,
    population = if (mean && !is.null(fit$herds)) fit$population
  )
}

# The parameters of one block themselves.
block_target <- function(fit, block) {
  blocks <- survey_blocks(fit)
  places <- blocks[[block]]
  all <- diag(sum(lengths(blocks)))
  list(combinations = all[, places, drop = FALSE], offsets = 0 * places)
}

pick_target <- function(target, j) {
  target$combinations <- target$combinations[, j, drop = FALSE]
  target$offsets <- target$offsets[j]
  target
}

target_logits <- function(maxima, target) {
  logits <- cpp_survey_logits(maxima, target)
  replace(logits, is.na(logits), NA)
}

# The population's prevalence at each of a target's logits.
target_prevalence <- function(fit, target, logits) {
  if (is.null(target$population)) {
    return(population_prevalence(fit, logits))
  }
  stats::plogis(logits)
}
