# Time and memory of a Poisson fit with its N, on synthetic holdings with ten
# columns, and the memory of a bootstrap. Each size runs in a process of its
# own, whose memory Linux reports.
# Usage: Rscript bench/scaling.R

source("bench/common.R")
need("callr")

measure <- function(rows, peak_memory) {
  set.seed(1)
  data <- as.data.frame(lapply(1:9, function(j) stats::rnorm(rows)))
  names(data) <- paste0("x", 1:9)
  rate <- exp(0.2 * data$x1 - 0.3 * data$x2)
  data$cases <- stats::qpois(stats::runif(rows, exp(-rate), 1), rate)
  run <- function(data) {
    hiddenherd::popsize(hiddenherd::fit_truncated(cases ~ ., data))
  }
  run(data[1:500, ])
  memory <- peak_memory(function() run(data))
  c(stats::median(replicate(7, system.time(run(data))[["elapsed"]])), memory)
}

for (rows in c(1e5, 1e6)) {
  found <- callr::r(measure, list(rows, peak_memory))
  report(
    paste("Poisson fit and N,", in_words(rows), "holdings, ten columns"),
    found[1],
    megabytes = found[2]
  )
}

measure_bootstrap <- function(peak_memory) {
  set.seed(1)
  data <- data.frame(cases = 1 + stats::rpois(500, 1), x = rep(1:10, 50))
  fit <- hiddenherd::fit_truncated(cases ~ x, data)
  run <- function(replicates) {
    hiddenherd::popsize(fit, interval = "bootstrap", replicates = replicates)
  }
  run(100)
  time <- system.time(memory <- peak_memory(function() run(1e6)))
  c(time[["elapsed"]], memory)
}

found <- callr::r(measure_bootstrap, list(peak_memory))
report(
  "1,000,000 bootstrap replicates, 500 holdings", found[1],
  megabytes = found[2]
)
