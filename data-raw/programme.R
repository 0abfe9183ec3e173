# A synthetic control programme: 500 affected holdings in 2023, each restricted
# 60 days after its first case and then tested, beside a random survey of a
# tenth of all holdings. Run from the repository's root.

source("tests/testthat/helper-worlds.R")
set.seed(2023)
cases <- programme(control = 1, delay = 60, follow_up = 0.3, survey = 0.1)
utils::write.csv(
  cases, "inst/extdata/synthetic_programme.csv",
  quote = FALSE, row.names = FALSE
)
