# The tests' sweep of crossed features, at more seeds. It prints any fault, and
# fails too if under four fifths of the cases or of their steps are answered.
# Usage: Rscript bench/sweep.R [first seed] [last seed] [kind ...]

source("bench/common.R")
helpers <- new.env(parent = asNamespace("hiddenherd"))
invisible(testthat::source_test_helpers("tests/testthat", helpers))

given <- commandArgs(trailingOnly = TRUE)
seeds <- if (length(given) > 1) given[1]:given[2] else 1:1000
kinds <- if (length(given) > 2) given[-(1:2)] else names(helpers$sweep_kinds())
passed <- vapply(kinds, function(kind) {
  found <- helpers$sweep_faults(kind, seeds)
  writeLines(c(sprintf(
    "%s: %d seeds, %d faults; %.0f%% of cases and %.0f%% of steps answered",
    kind, length(seeds), length(found$faults), 100 * found$started,
    100 * found$answered
  ), found$faults))
  length(found$faults) == 0 && min(found$started, found$answered) >= 0.8
}, NA)
quit(status = as.integer(!all(passed)))
