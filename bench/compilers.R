# The Poisson fit and N on the farms, built with each compiler. The builds take
# turns, each in an R process of its own.
# Usage: Rscript bench/compilers.R [compiler ...]

source("bench/common.R")
source("tools/setup.R")
need("callr")
compilers <- union("g++", c(commandArgs(trailingOnly = TRUE), "clang++"))

sessions <- lapply(stats::setNames(nm = compilers), function(compiler) {
  library <- tempfile()
  dir.create(library)
  settings <- file.path(library, "Makevars")
  writeLines(paste("CXX17 =", compiler), settings)
  withr::with_envvar(
    c(R_MAKEVARS_USER = settings), install_checkout(".", library)
  )
  callr::r_session$new(
    callr::r_session_options(libpath = c(library, .libPaths()))
  )
})

time_fit <- function(formula, farms, seconds) {
  seconds(function() {
    hiddenherd::popsize(hiddenherd::fit_truncated(formula, farms))
  }, 0.3)
}
given <- list(farm_formula, peer_data("farmsubmission"), seconds)
times <- replicate(15, vapply(sessions, function(session) {
  session$run(time_fit, given)
}, 0))
times <- apply(times, 1, stats::median)
for (compiler in compilers[-1]) {
  report(
    paste("Poisson fit and N,", basename(compiler)), times[[compiler]], "g++",
    times[["g++"]]
  )
}
