# Estimates from the frequencies alone. `classes` has each row's `count`,
# `open`, `weight` and `stratum` (from zero), and each stratum's `total_cases`.
estimate_frequencies <- function(classes, method, settings) {
  size <- length(classes$total_cases)
  out <- cpp_estimate(classes, method, settings)
  out$observed <- sum_by(classes$weight, classes$stratum + 1L, size)
  out$hidden[!is.finite(out$hidden)] <- NA
  # Every holding stands for the same h, so this is the sum of h(1 + h).
  out$sampling_variance <- out$hidden * (1 + out$hidden / out$observed)
  out$bootstrap <- function(plan) {
    share_replicates(plan, cpp_bootstrap_estimator, classes, method, settings)
  }
  codes <- out$problem
  out$problem <- NULL
  for (code in setdiff(codes, "")) {
    out <- flag(out, code, codes == code,
      pair = settings$pair, cutoff = settings$cutoff
    )
  }
  out
}

# The Poisson likelihood depends on the counts only through their sum, so an
# open class whose total is known can take its mean.
close_classes <- function(design, total) {
  if (!is.na(total) && any(design$open)) {
    excess <- total - sum(design$count * design$weight)
    design$count <- design$count +
      design$open * excess / max(sum(design$weight[design$open]), 1)
    design$open[] <- FALSE
  }
  design
}
