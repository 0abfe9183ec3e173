# Every benchmark of speed and memory, one after another.
# Usage: Rscript bench/all.R

scripts <- c(
  "fit", "resample", "inflated", "survey", "mixture", "scaling", "strata",
  "penalised", "herds", "line-list"
)
failed <- vapply(scripts, function(script) {
  cat("\n==", script, "\n")
  flush(stdout())
  system2(file.path(R.home("bin"), "Rscript"), paste0("bench/", script, ".R"))
}, 0L)
quit(status = as.integer(any(failed != 0)))
