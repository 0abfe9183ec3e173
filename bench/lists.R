# Overlapping lists: four lists against Rcapture, and a million holdings by
# year. The data are synthetic. Usage: Rscript bench/lists.R

source("bench/common.R")
need("Rcapture")
set.seed(1)

draw <- function(size) {
  rate <- stats::rgamma(size, 2, 2)
  cases <- stats::rpois(4 * size, outer(rate, c(0.3, 0.25, 0.2, 0.1)))
  data <- data.frame(matrix(cases, size, dimnames = list(NULL, letters[1:4])))
  data[rowSums(data) > 0, ]
}

holdings <- data.frame((draw(4000) > 0) + 0)
table <- stats::aggregate(list(n = holdings$a), holdings, length)
formula <- cbind(a, b, c, d) ~ 1
ours <- function() popsize(fit_lists(formula, table, n, ~ a:b))
theirs <- function() {
  Rcapture::closedpCI.t(table, dfreq = TRUE, mX = ~ . + c1:c2)
}
stopifnot(all.equal(
  c(confint(ours())), unname(theirs()$CI[1, 2:3]), tolerance = 1e-4
))
times <- race(list(
  ours, function() popsize(formula, table, weights = n), theirs
))
report("Four lists: log-linear fit and limits", times[1], "Rcapture", times[3])
report("Four lists: the bounded range", times[2], "Rcapture", times[3])

many <- draw(2.1e6)[1:1e6, ]
many$year <- sample(2005:2024, 1e6, TRUE)
report(
  "Four lists: 1,000,000 holdings in 20 years",
  seconds(function() popsize(formula, many, by = ~year), least = 2)
)
