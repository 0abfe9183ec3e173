# Installs hiddenherd and runs its tests. Usage: Rscript tools/test.R [filter]
# The filter is a regular expression for the names of the test files.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[1])
# Rscript writes a space in the path as "~+~".
root <- dirname(dirname(normalizePath(gsub("~+~", " ", script, fixed = TRUE))))
source(file.path(root, "tools", "setup.R"))

# Counts expectations by class, because testthat's own summary misses an error
# that is not the last result of its test.
run_tests <- function(root, filter, strict) {
  Sys.setenv(NOT_CRAN = "true")
  tests <- testthat::test_dir(
    file.path(root, "tests", "testthat"),
    filter = if (!is.na(filter)) filter,
    reporter = testthat::ProgressReporter$new(
      show_praise = FALSE, max_failures = Inf, update_interval = Inf
    ),
    stop_on_failure = FALSE, package = "hiddenherd", load_package = "installed"
  )
  results <- unlist(lapply(tests, `[[`, "results"), recursive = FALSE)
  count <- function(...) {
    sum(vapply(results, inherits, logical(1), paste0("expectation_", c(...))))
  }
  # testthat only warns when it has no snapshot to compare with, and adds one.
  unrecorded <- vapply(results, function(result) {
    grepl("^Adding new .*snapshot", conditionMessage(result))
  }, logical(1))
  c(
    passed = count("success"),
    failed = count("failure", "error") + sum(unrecorded) * strict,
    skipped = count("skip")
  )
}

options(warn = 1)
counts <- tryCatch(
  {
    install_required(root, also = "testthat")
    install_suggested(root)
    install_checkout(root)
    suppressMessages(
      run_tests(root, commandArgs(trailingOnly = TRUE)[1], strict = in_ci()),
      classes = "hiddenherd_message"
    )
  },
  error = function(error) {
    message("Error: ", conditionMessage(error))
    c(passed = 0, failed = 1, skipped = 0)
  }
)

if (counts[["passed"]] + counts[["failed"]] == 0) message("No test ran.")
cat(
  do.call(sprintf, c("\n%d passed, %d failed, %d skipped\n", as.list(counts)))
)
wrong <- counts[["failed"]] + counts[["skipped"]] * in_ci()
quit(status = as.integer(wrong > 0 || counts[["passed"]] == 0))
