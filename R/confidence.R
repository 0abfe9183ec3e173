# What every kind of interval shares.

# The shares of a distribution that lie under a central interval's limits.
level_tails <- function(level) {
  (1 + c(-1, 1) * level) / 2
}

tail_names <- function(level) {
  paste(format(
    100 * level_tails(level),
    trim = TRUE, digits = 7, scientific = FALSE, decimal.mark = "."
  ), "%")
}

normal_quantile <- function(level) {
  stats::qnorm((1 - level) / 2, lower.tail = FALSE)
}

# The core's profile limits, with a warning for any that it could not find.
found_limits <- function(limits) {
  if (anyNA(limits)) {
    raise_warning("interval", "A profile limit could not be found, and is NA.")
  }
  replace(limits, is.na(limits), NA)
}
