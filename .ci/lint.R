# Lints the files named on the command line.

count_lints <- function(files) {
  found <- parallel::mclapply(files, lintr::lint, mc.cores = 2)
  lapply(Filter(length, found), print)
  sum(lengths(found))
}

# The workers load lintr, but its lints are printed here.
invisible(loadNamespace("lintr"))
# A linter that warns has not done its whole job.
options(warn = 2)
files <- commandArgs(trailingOnly = TRUE)
is_test <- startsWith(files, "tests/")
is_bench <- startsWith(files, "bench/")
found <- count_lints(files[!is_test & !is_bench])
# The benchmarks run after their common file, which attaches the package.
source("bench/common.R")
source("tests/testthat/helper-worlds.R")
found <- found + count_lints(files[is_bench])
# Only the tests may call testthat and their helpers without naming them.
library(testthat)
invisible(source_test_helpers("tests/testthat", globalenv()))
found <- found + count_lints(files[is_test])

cat(sprintf("%d lints in %d files\n", found, length(files)))
quit(status = as.integer(found > 0))
