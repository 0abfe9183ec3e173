# Each stratum's estimate by a `method` that needs only the numbers of holdings
# with each count, as no_estimate() describes an estimate.
# `classes` has each row's `count`,
# `open`, `weight` and `stratum` (from zero), and each stratum's `total_cases`.
estimate_frequencies <- function(classes, method, settings) {
  size <- length(classes$total_cases)
  out <- cpp_estimate(classes, method, settings)
  out$observed <- sum_by(classes$weight, classes$stratum + 1L, size)
  out$hidden[!is.finite(out$hidden)] <- NA
  # Each holding that was seen stands for h = hidden / observed that were not,
  # and chance in which holdings are seen adds h (1 + h) for each.
  out$sampling_variance <- out$hidden * (1 + out$hidden / out$observed)
  out$bootstrap <- function(plan) {
    share_replicates(plan, cpp_bootstrap_estimator, classes, method, settings)
  }
  # The core names, for each stratum, any reason why its estimate is undefined.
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
