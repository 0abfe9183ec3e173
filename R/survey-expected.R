# The results that a fit expects, as the core works them out.

# The chance of infection in the `units` of row_units() or class_units(), at
# these logits of the prevalence at birth. `effects` are from herd_effects().
unit_prevalence <- function(logits, units, effects = NULL) {
  found <- cpp_unit_prevalence(
    units$ages, units$age, logits + (effects$mean %||% 0), effects$sd %||% 0
  )
  if (is.null(effects$affected)) {
    return(found)
  }
  # The logit is unknown where every herd is free.
  ifelse(effects$affected < 1e-15, 0, effects$affected * found)
}

# The population's prevalence at each logit of the prevalence at birth.
population_prevalence <- function(fit, logits) {
  share <- fit$population$share
  by_class <- unit_prevalence(
    rep(as.vector(logits), each = length(share)), list(
      ages = fit$population$ages,
      age = rep(seq_along(share) - 1L, length(logits))
    )
  )
  # The shares may add up to a rounding error over 1.
  logits[] <- pmin(colSums(share * matrix(by_class, length(share))), 1)
  logits
}

# The chance of infection in each fitted row's units.
row_prevalence <- function(fit) {
  logits <- target_logits(fit$maxima, birth_target(fit))[row_sets(fit)]
  unit_prevalence(logits, row_units(fit), herd_effects(fit))
}

# Each test's chance of a false positive.
false_positives <- function(fit) {
  stats::plogis(target_logits(fit$maxima, block_target(fit, "errors")))
}

# A row for every pattern of results on so many tests, the first all negative.
all_patterns <- function(tests) {
  as.matrix(expand.grid(rep(list(0:1), tests)))
}

# The expected positives, with a column for each test. `rows` has the `age`
# class and the units `sampled` of each row, and the classes' `sensitivity`.
expected_positives <- function(fit, rows, infected) {
  chances <- cpp_pattern_chances(
    positive_patterns(fit), infected, rows$age, rows$sensitivity,
    false_positives(fit)
  )
  chances[is.na(chances)] <- NA
  `colnames<-`(rows$sampled * chances, names(fit$tests))
}
