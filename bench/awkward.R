# Small, awkward synthetic data sets through every model and estimator.
# The tests run the first few; this runs the rest, and prints any fault.
# Usage: Rscript bench/awkward.R [first seed] [last seed]

source("bench/common.R")
helpers <- new.env(parent = asNamespace("hiddenherd"))
invisible(testthat::source_test_helpers("tests/testthat", helpers))

# Wording conditions takes most of the time, so only the first hundred data sets
# have it done; after them, conditions keep just their classes.
skip_wording <- function() {
  signals <- list(error = stop, warning = warning, message = message)
  for (kind in names(signals)) {
    local({
      classes <- c(paste0("hiddenherd_", kind), kind, "condition")
      signal <- signals[[kind]]
      utils::assignInNamespace(paste0("raise_", kind), function(...) {
        signal(structure(list(message = ""), class = classes))
      }, "hiddenherd")
    })
  }
}

options(hiddenherd.threads = 1)
given <- as.integer(commandArgs(trailingOnly = TRUE))
seeds <- if (length(given) == 2) given[1]:given[2] else 1:5000
models <- helpers$awkward_models()
faults <- 0
slowest <- 0
for (seed in seeds) {
  if (seed == max(seeds[1], 101)) skip_wording()
  start <- proc.time()[["elapsed"]]
  found <- c(
    helpers$awkward_faults(seed, models), helpers$awkward_survey_faults(seed)
  )
  slowest <- max(slowest, proc.time()[["elapsed"]] - start)
  if (length(found) > 0) message(paste(found, collapse = "\n"))
  faults <- faults + length(found)
}
cat(sprintf(
  "%d seeds, %d count models, 3 others: %d faults; the slowest took %.1f s\n",
  length(seeds), length(models), faults, slowest
))
quit(status = as.integer(faults > 0))
