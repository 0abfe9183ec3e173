estimate_frequencies <- function(classes, method, settings) {
  found <- cpp_estimate(classes, method, settings)
  observed <- sum(classes$weight)
  note <- status_note(found$status, settings)
  if (!is.finite(found$hidden)) {
    return(no_estimate(observed, note))
  }
  wald <- settings$interval == "wald"
  out <- list(
    observed = observed, hidden = found$hidden,
    variance = if (wald) found$wald_variance else found$variance,
    # Every holding stands for the same h, so this is the sum of h(1 + h).
    sampling_variance = found$hidden * (1 + found$hidden / observed),
    log_rate_error = found$log_rate_error, note = note
  )
  add_interval(out, settings, list(
    profile = function(...) cpp_profile_poisson(classes, ...),
    bootstrap = function(plan) {
      cpp_bootstrap_estimator(classes, method, settings, plan)
    }
  ))
}

no_ones_note <- paste(
  "No holding has exactly one case, so none is estimated to be hidden;",
  "the interval does not measure the doubt in that."
)

status_note <- function(status, settings) {
  lacking <- function(count) {
    paste0(
      "No holding has exactly ", counted(count, "case"), " (f", count,
      " = 0), so the estimator is undefined."
    )
  }
  switch(status,
    ok = NA_character_,
    no_ones = no_ones_note,
    corrected_without_twos = paste(
      "No holding has exactly 2 cases (f2 = 0), so the estimate rests on the",
      "bias correction alone."
    ),
    no_twos = lacking(2),
    no_pair_low = lacking(settings$pair),
    no_pair_high = lacking(settings$pair + 1),
    only_ones = "Every holding has one case, so the estimator is undefined.",
    only_rare_ones = paste(
      "Every count up to the cut-off is one, so the estimator is undefined."
    ),
    open_too_low = "An open class hides frequencies that the estimator needs.",
    under_observed = "The estimator falls under the number observed.",
    few_ratios = "The regression needs two ratios of neighbouring frequencies.",
    needs_total = "An open class hides the number of cases: give total_cases.",
    open_within_cutoff = paste0(
      "An open class hides counts up to the cut-off of ", settings$cutoff,
      ": lower cutoff, or give those counts."
    ),
    "The counts do not determine the rate."
  )
}
