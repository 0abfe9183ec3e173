# A target is a set of logits to estimate: a column of `combinations` of the
# core's parameters for each, and its `offsets`. Target in src/survey/estimand.h
# says what the other fields make of those.

# A column for each row of `working`, which is in one block's coordinates.
in_block <- function(blocks, block, working) {
  out <- matrix(0, sum(lengths(blocks)), nrow(working))
  out[blocks[[block]], ] <- t(working)
  out
}

# The prevalence at birth in the median affected herd. `rows` has the `design`,
# the `offset` and any design for the share `affected`, as a fit's core does.
birth_target <- function(fit, rows = fit$core) {
  blocks <- survey_blocks(fit)
  list(
    combinations = in_block(blocks, "infection", rows$design),
    offsets = rows$offset, spread = blocks$spread,
    affected = if (!is.null(rows$affected)) {
      in_block(blocks, "affected", rows$affected)
    }
  )
}

# For the rows of a birth_target(): the population's prevalence over herds, or
# the share of herds whose logit at birth is `above` this one; and with
# `weights`, the mean of those rows. Without herds or weights the target stays
# linear, which is quicker, and target_prevalence() makes up the difference.
share_target <- function(fit, target, above = NA_real_, weights = NULL) {
  if (is.null(fit$herds) && is.null(weights)) {
    return(target)
  }
  target$affected <- target$affected %||% matrix(0, 0, 0)
  c(target, list(
    population = fit$population, above = above, weights = weights / sum(weights)
  ))
}

# The parameters of one block themselves.
block_target <- function(fit, block) {
  blocks <- survey_blocks(fit)
  size <- length(blocks[[block]])
  list(
    combinations = in_block(blocks, block, diag(size)), offsets = numeric(size)
  )
}

pick_target <- function(target, j) {
  for (field in c("combinations", "affected")) {
    if (length(target[[field]]) == 0) next
    target[[field]] <- target[[field]][, j, drop = FALSE]
  }
  target$offsets <- target$offsets[j]
  target
}

target_size <- function(target) {
  if (length(target$weights) > 0) 1 else length(target$offsets)
}

target_logits <- function(maxima, target) {
  logits <- cpp_survey_logits(maxima, target)
  replace(logits, is.na(logits), NA)
}

# The share that each of a share_target()'s logits stands for.
target_prevalence <- function(fit, target, logits) {
  if (is.null(target$population)) {
    return(population_prevalence(fit, logits))
  }
  stats::plogis(logits)
}
