# A seed for the core's random streams, taken from R's generator so that
# set.seed() governs them.
new_seed <- function() {
  floor(stats::runif(2) * 2^32)
}

with_seed <- function(seed, code) {
  if (is.null(seed)) {
    return(code)
  }
  check_whole(seed, -.Machine$integer.max, .Machine$integer.max)
  withr::with_seed(seed, code)
}
