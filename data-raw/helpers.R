# Shared by the scripts in this folder, which run from the repository root.
#
# Both synthetic data sets are made in two steps. Each column is first given
# its published distribution. Values are then swapped between holdings, which
# leaves those distributions alone, until the published regression
# coefficients nearly solve the score equations.

countries <- c("England", "Wales", "Scotland")

# Naming the generators keeps the output independent of the R profile.
start_stream <- function(seed) {
  set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
}

save_data <- function(value, name) {
  dir.create("data", showWarnings = FALSE)
  save(
    list = name, envir = list2env(setNames(list(value), name)),
    file = file.path("data", paste0(name, ".rda")),
    version = 3, compress = "xz"
  )
}

read_counts <- function(name) {
  counts <- read.csv(file.path("data-raw", paste0(name, ".csv")))
  stopifnot(is.character(counts$cases), is.integer(counts$holdings))
  counts
}

# Unlike sample(), this is safe for a single number.
shuffle <- function(x) x[sample.int(length(x))]

# Whole sizes with the given summary, in random order. Each side of the median
# is half a log-normal cut off at the extreme. `spread` is the log-scale
# standard deviation below the median; the one above is solved from the mean.
draw_sizes <- function(n, minimum, median, mean, maximum, spread) {
  middle <- if (n %% 2 == 0) c(floor(median), ceiling(median)) else median
  fixed <- c(minimum, middle, maximum)
  k <- (n - length(fixed)) / 2
  # One draw per quantile band avoids gaps and clumps in so small a sample.
  p <- (seq_len(k) - runif(k)) / k
  half <- function(extreme, sd) {
    mass <- pnorm(log(extreme / median) / sd) - 0.5
    round(median * exp(sd * qnorm(0.5 + p * mass)))
  }
  lower <- half(minimum, spread)
  owed <- round(n * mean) - sum(fixed, lower)
  sd <- uniroot(function(sd) sum(half(maximum, sd)) - owed, c(0.1, 10))$root
  upper <- half(maximum, sd)
  upper[k - 1] <- upper[k - 1] + owed - sum(upper)
  shuffle(as.integer(c(fixed, lower, upper)))
}

# The score statistic of a canonical-link model: roughly the squared distance,
# in standard errors, from the fitted coefficients to those that gave `mean`.
# Rows with a missing covariate are dropped, as a fit would drop them.
score_gap <- function(x, y, mean, variance) {
  known <- !is.na(mean)
  x <- x[known, , drop = FALSE]
  score <- crossprod(x, (y - mean)[known])
  sum(score * solve(crossprod(x, x * variance[known]), score))
}

# Zero-truncated Poisson regression on a polynomial in log(size).
truncated_gap <- function(cases, size, beta) {
  x <- outer(log(size), seq_along(beta) - 1, "^")
  lambda <- exp(drop(x %*% beta))
  mean <- lambda / -expm1(-lambda)
  score_gap(x, cases, mean, mean * (1 + lambda - mean))
}

# Logistic regression of two cases against one. `beta` is the intercept, log
# size, Wales and Scotland.
zelterman_gap <- function(records, beta, rows = TRUE) {
  rows <- rows & records$cases <= 2
  country <- records$country[rows]
  x <- cbind(
    1, log(records$size[rows]), country == "Wales", country == "Scotland"
  )
  p <- plogis(drop(x %*% beta))
  score_gap(x, records$cases[rows] - 1, p, p * (1 - p))
}

# Large enough to outweigh any gain in fit, so no holding keeps more cases
# than animals.
excess_penalty <- function(cases, animals) {
  1e4 * sum(cases > animals, na.rm = TRUE)
}

# Swaps pairs of values, keeping the swaps that lower `loss`. `strata` names
# the columns that may move and gives, for each, the groups to stay within.
rearrange <- function(records, strata, loss, swaps) {
  records <- as.list(records)
  best <- loss(records)
  for (column in rep_len(names(strata), swaps)) {
    group <- strata[[column]]
    peers <- which(group == group[sample.int(length(group), 1)])
    pair <- peers[sample.int(length(peers), 2, replace = TRUE)]
    trial <- records
    trial[[column]][pair] <- trial[[column]][rev(pair)]
    value <- loss(trial)
    # The margin stops rounding error, which varies by platform, from
    # deciding between equally good arrangements.
    if (value < best - 1e-6) {
      records <- trial
      best <- value
    }
  }
  as.data.frame(records)
}
