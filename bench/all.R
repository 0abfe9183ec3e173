# Every benchmark of speed and memory, one after another, on Linux. It writes
# inst/extdata/benchmarks.csv, from which the vignette is made. Then
# tools/document.R brings the README's figures into line.
# Usage: Rscript bench/all.R

source("bench/common.R")
kept <- tempfile()

run <- function(script, lanes) {
  cat("\n==", script, "on", lanes, "lanes\n")
  flush(stdout())
  status <- system2(
    file.path(R.home("bin"), "Rscript"), paste0("bench/", script, ".R"),
    env = paste0("HIDDENHERD_", c("FIGURES=", "LANES="), c(kept, lanes))
  )
  if (status != 0) stop("bench/", script, ".R failed.")
}

widest <- hiddenherd:::cpp_lanes()
for (lanes in Filter(function(lanes) lanes <= widest, c(8, 4, 2))) {
  for (script in c("fit", "inflated", "resample")) run(script, lanes)
}
others <- c(
  "threads", "penalised", "influence", "survey", "herds", "mixture", "scaling",
  "strata", "lists", "line-list", "survey-scaling", "worlds"
)
for (script in others) run(script, widest)

first_line <- function(...) system2(..., stdout = TRUE)[1]
compiler <- first_line(file.path(R.home("bin"), "R"), "CMD config CXX17")
peers <- c(
  "singleRcapture", "VGAM", "pscl", "glmmTMB", "mgcv", "lme4", "data.table",
  "Rcapture"
)
versions <- vapply(peers, function(x) format(utils::packageVersion(x)), "")
about <- c(
  Processor = sub(".*: ", "", first_line("grep", "'model name' /proc/cpuinfo")),
  Cores = parallel::detectCores(),
  System = utils::osVersion,
  R = format(getRversion()),
  Compiler = first_line(compiler, "--version"),
  Peers = toString(paste(peers, versions)),
  Method = paste(
    "Our code and its peer take turns in one process, for up to 21 rounds.",
    "A time is the median over rounds of the mean over at least 0.3 seconds,",
    "garbage collection included. A task with no peer may be timed just once."
  )
)
results <- file("inst/extdata/benchmarks.csv", "w")
writeLines(paste0("# ", names(about), ": ", about), results)
utils::write.csv(readRDS(kept), results, row.names = FALSE, na = "")
close(results)
