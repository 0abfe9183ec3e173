# The synthetic testing programme in inst/extdata. Every count is invented.
# Run from the repository's root.

library(hiddenherd)
source("tests/testthat/helper-worlds.R")
set.seed(2012)
# Infection is steady until control starts with the cohort of 2002.
world <- flock(
  function(cohort) 0.003 * 0.72^pmax(cohort - 2002, 0),
  function(year) 0.05 * 0.93^(year - 2002)
)
write.csv(watch_flock(world, 200), "inst/extdata/synthetic_testing.csv",
  row.names = FALSE, quote = FALSE, na = ""
)
