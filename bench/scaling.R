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
  timed <- function(threads) {
    options(hiddenherd.threads = threads)
    stats::median(replicate(7, system.time(run(data))[["elapsed"]]))
  }
  c(two = timed(2), one = timed(1), matrices = memory / (rows * 80 / 2^20))
}

small <- callr::r(measure, list(1e5, peak_memory))
large <- callr::r(measure, list(1e6, peak_memory))
cat(sprintf(
  "%s holdings: %.3f s, %.3f s on one thread; %.1f model matrices (limit 5)\n",
  c("  100,000", "1,000,000"), c(small[1], large[1]), c(small[2], large[2]),
  c(small[3], large[3])
), sep = "")
cat(sprintf("Time grows %.1f-fold (limit 12)\n", large[1] / small[1]))

bootstrap_memory <- function(replicates, peak_memory) {
  set.seed(1)
  data <- data.frame(cases = 1 + stats::rpois(500, 1), x = rep(1:10, 50))
  fit <- hiddenherd::fit_truncated(cases ~ x, data)
  run <- function(replicates) {
    hiddenherd::popsize(fit, interval = "bootstrap", replicates = replicates)
  }
  run(100)
  peak_memory(function() run(replicates))
}

for (replicates in c(1e4, 1e6)) {
  cat(sprintf(
    "%7d bootstrap replicates: %4.1f MB at peak, for %.1f MB of draws\n",
    replicates, callr::r(bootstrap_memory, list(replicates, peak_memory)),
    8 * replicates / 2^20
  ))
}
