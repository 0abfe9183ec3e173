# A survey's rows in classes, with the positives observed and expected. No class
# depends on the order of the rows, which users may have sorted by result.

# For each test, every row's units `tested`, `observed` positives and `fitted`
# positives. A test's positives in a row are binomial, given the row's herd. A
# confirmatory test's are binomial given the positives of its screen.
test_results <- function(fit) {
  core <- fit$core
  expected <- expected_positives(fit)
  lapply(stats::setNames(seq_along(fit$tests), names(fit$tests)), function(j) {
    out <- list(
      tested = core$sampled, observed = core$positives[, j],
      fitted = as.vector(expected[, j])
    )
    screen <- core$confirms[j] + 1L
    if (isTRUE(screen > 0)) {
      out$tested <- core$positives[, screen]
      out$fitted <- out$tested * out$fitted / pmax(expected[, screen], 1e-300)
    }
    if (!anyNA(out$observed)) {
      return(out)
    }
    lapply(out, replace, is.na(out$observed), 0)
  })
}

# Numbers the rows' kinds, by age or size of pool and then by covariates, so
# that neighbouring kinds are alike.
row_kinds <- function(fit) {
  core <- fit$core
  ages <- fit$classes$from + fit$classes$to
  ages <- ranks_or_tenths(if (any(ages > 0)) ages else fit$classes$pool %||% 0)
  kinds <- ages[core$age + 1L]
  if (nrow(core$design) == 1) {
    return(kinds)
  }
  slopes <- fit$maxima[[1]]$parameters[survey_blocks(fit)$infection]
  covariates <- ranks_or_tenths(core$offset + drop(core$design %*% slopes))
  (kinds - 1L) * max(covariates) + covariates[core$group + 1L]
}

# A few values keep a class each, and many are cut into tenths.
ranks_or_tenths <- function(values) {
  size <- length(values)
  if (size <= 30) {
    return(if (size == 1) 1L else order(order(values, method = "radix")))
  }
  some <- sort(values[seq(1, size, length.out = min(size, 1e4))])
  cuts <- some[ceiling(length(some) * 1:9 / 10)]
  findInterval(values, cuts, left.open = TRUE) + 1L
}

# Numbers the pooled classes from the left; a short last one joins the one
# before it.
pool_classes <- function(fitted, min_expected) {
  group <- integer(length(fitted))
  current <- 1L
  held <- 0
  for (i in seq_along(fitted)) {
    group[i] <- current
    held <- held + fitted[i]
    if (held >= min_expected) {
      current <- current + 1L
      held <- 0
    }
  }
  pmin(group, max(current - 1L, 1L))
}

# One test's classes. The rows numbered `alone` have a class each, which counts
# as many times as the row `repeats`. The other rows are summed by kind, and the
# kinds are pooled. `sums` has a row for each class, first the pooled ones, and
# `of_kind` is the class of each kind.
result_classes <- function(results, weight, kinds, alone, min_expected) {
  fitted <- results$fitted
  each <- cbind(
    tested = results$tested, observed = results$observed, fitted = fitted,
    variance = fitted * (1 - fitted / (results$tested + 1e-300))
  )
  if (any(weight != 1)) each <- each * weight
  sums <- rowsum(each, if (length(alone)) replace(kinds, alone, 0L) else kinds)
  present <- as.integer(rownames(sums))
  used <- present > 0 & sums[, "tested"] > 0
  sums <- sums[used, , drop = FALSE]
  class <- pool_classes(
    rarer_result(sums[, "fitted"], sums[, "tested"]), min_expected
  )
  if (anyDuplicated(class)) sums <- rowsum(sums, class)
  list(
    sums = rbind(sums, each[alone, , drop = FALSE]), alone = alone,
    repeats = c(rep(1, nrow(sums)), weight[alone]),
    of_kind = replace(rep(NA_integer_, max(kinds)), present[used], class)
  )
}

# The expected positives or negatives, whichever are fewer.
rarer_result <- function(fitted, tested) pmin.int(fitted, tested - fitted)

# The classes that are tested. A herd's expected positives follow its own
# results, so they must not decide which of its rows stand alone.
tested_classes <- function(results, fit, kinds, min_expected) {
  alone <- if (is.null(fit$herds)) which(results$tested > 1) else integer()
  enough <- rarer_result(results$fitted[alone], results$tested[alone])
  result_classes(
    results, fit$core$weight, kinds, alone[enough >= min_expected], min_expected
  )
}

# The class of each fitted row, or NA if the row did not have the test.
class_of_rows <- function(classes, results, kinds) {
  out <- replace(classes$of_kind[kinds], results$tested == 0, NA)
  pooled <- nrow(classes$sums) - length(classes$alone)
  replace(out, classes$alone, pooled + seq_along(classes$alone))
}

# Each class's term of Pearson's statistic and of the deviance, G.
class_distances <- function(sums) {
  observed <- sums[, "observed"]
  fitted <- sums[, "fitted"]
  term <- function(found, mean) {
    found * log((found + 1e-300) / pmax.int(mean, 1e-100))
  }
  cbind(
    chi_square = (observed - fitted)^2 / pmax.int(sums[, "variance"], 1e-100),
    g = 2 * pmax.int(0, term(observed, fitted) +
      term(sums[, "tested"] - observed, sums[, "tested"] - fitted))
  )
}

# Whether positives cluster in rows, which pooling would hide: a standard
# `statistic` and its `p_value`, or NULL if no row has several units.
#
# Let x be a unit's result less its chance q, and s = q (1 - q). A row's score
# is the sum of x x' over the n (n - 1) ordered pairs of its units. Its mean is
# 0, its variance 2 n (n - 1) s^2, and its third moment
# 4 n (n - 1) s^2 ((1 - 2 q)^2 + 2 (n - 2) s). Dividing by 1 + n s makes large
# rows count as in Pearson's statistic, while no tiny row can dominate. The
# p-value is that of the chi-squared distribution with the same three moments.
row_dispersion <- function(results, weight) {
  several <- which(results$tested > 1)
  n <- results$tested[several]
  q <- results$fitted[several] / n
  s <- q * (1 - q)
  residual <- results$observed[several] - n * q
  scale <- 1 / (1 + n * s)
  weight <- weight[several] * scale
  variances <- 2 * weight * scale * n * (n - 1) * s^2
  variance <- sum(variances)
  if (!isTRUE(variance > 1e-12)) {
    return(NULL)
  }
  third <- 2 * sum(variances * scale * ((1 - 2 * q)^2 + 2 * (n - 2) * s))
  df <- min(8 * variance^3 / third^2, 1e12)
  z <- sum(weight * (residual * (residual - 1 + 2 * q) - n * s)) /
    sqrt(variance)
  # A pair of positives adds twice its row's scale. Taking off half of that step
  # keeps the p-value large where positives are too rare to have formed a pair.
  corrected <- z - sum(variances * scale) / variance^1.5
  c(
    statistic = z,
    p_value = stats::pchisq(df + corrected * sqrt(2 * df), df,
      lower.tail = FALSE
    )
  )
}
