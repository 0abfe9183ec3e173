# The bounded range for 10,000 synthetic strata of about 20 holdings, beside a
# bare tabulation of the same counts. Usage: Rscript bench/strata.R

source("bench/common.R")
set.seed(1)
data <- data.frame(area = sample(1e4, 2e5, TRUE), cases = 1 + rpois(2e5, 0.8))
times <- race(list(
  function() suppressWarnings(popsize(cases ~ 1, data, "bounded", ~area)),
  function() table(data)
))
report("Bounded range, 10,000 strata", "table()", times[1], times[2])
