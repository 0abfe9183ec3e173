# The share of lines of R and of C++ that the tests run. Needs covr and gcov.
# Usage, from the repository's root: Rscript tools/coverage.R

Sys.setenv(NOT_CRAN = "true")
# covr would build without optimisation, which makes Eigen far too slow.
options(covr.flags = c(
  CXX17FLAGS = "-O1 --coverage -fprofile-update=atomic", LDFLAGS = "--coverage"
))
coverage <- covr::package_coverage(
  line_exclusions = list("R/RcppExports.R", "src/RcppExports.cpp")
)
lines <- covr::tally_coverage(coverage, by = "line")
missed <- table(lines$filename[lines$value == 0])
print(utils::head(sort(missed, decreasing = TRUE), 12))
shares <- 100 * tapply(lines$value > 0, sub("/.*", "", lines$filename), mean)
cat(sprintf("%s: %.1f%%\n", names(shares), shares), sep = "")
quit(status = as.integer(any(shares < 95)))
