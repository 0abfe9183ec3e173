# The bounded range for 10,000 synthetic strata of about 20 holdings.
# Usage: Rscript bench/strata.R

source("bench/common.R")
set.seed(1)
data <- data.frame(area = sample(1e4, 2e5, TRUE), cases = 1 + rpois(2e5, 0.8))
report("The bounded range for 10,000 strata", seconds(least = 2, function() {
  suppressWarnings(popsize(cases ~ 1, data, "bounded", ~area))
}))
