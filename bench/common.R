# What the benchmark scripts share. They run from the repository's root, on the
# installed package.

library(hiddenherd)
options(cli.progress_show_after = Inf)

need <- function(packages) {
  found <- vapply(packages, requireNamespace, NA, quietly = TRUE)
  if (!all(found)) {
    stop("Install these peers first: ", toString(packages[!found]))
  }
}

# The real data sets are not ours to ship; singleRcapture distributes them.
peer_data <- function(name) {
  need("singleRcapture")
  store <- new.env()
  utils::data(list = name, package = "singleRcapture", envir = store)
  store[[name]]
}

farm_formula <- TOTAL_SUB ~ log_size + log_distance + C_TYPE
dutch_formula <- capture ~ gender + age + nation

# Mean seconds a call, garbage collection included, over at least `least`
# seconds.
seconds <- function(run, least) {
  start <- as.double(Sys.time())
  calls <- 0
  repeat {
    run()
    calls <- calls + 1
    elapsed <- as.double(Sys.time()) - start
    if (elapsed >= least) {
      return(elapsed / calls)
    }
  }
}

# Median seconds a call of each function. They take turns, so that a busy
# moment on the machine falls on all alike.
race <- function(runs, rounds = 7, least = 0.3, warm = TRUE) {
  if (warm) lapply(runs, function(run) run())
  times <- replicate(rounds, vapply(runs, seconds, 0, least = least))
  apply(times, 1, stats::median)
}

# A target must be met. A goal is what we work towards.
report <- function(task, peer, ours, theirs, target = NULL, goal = NULL) {
  ratio <- theirs / ours
  aims <- c(target = target, goal = goal)
  verdict <- toString(sprintf(
    "%s %g: %s", names(aims), aims, ifelse(ratio >= aims, "met", "MISSED")
  ))
  cat(sprintf(
    "%-44s %9.3f ms  %-15s %10.3f ms %8.1fx  %s\n",
    task, 1000 * ours, peer, 1000 * theirs, ratio, verdict
  ))
}

# The most that the process grows while `run()` runs, in megabytes. Linux only.
peak_memory <- function(run) {
  megabytes <- function(field) {
    line <- grep(field, readLines("/proc/self/status"), value = TRUE)
    as.double(gsub("\\D", "", line)) / 1024
  }
  invisible(gc())
  # This resets the peak to the present.
  writeLines("5", "/proc/self/clear_refs")
  before <- megabytes("VmRSS")
  run()
  megabytes("VmHWM") - before
}

# Real data that belong to others, from the folder that the tests use too.
reference_file <- function(name) {
  folder <- Sys.getenv("HIDDENHERD_REFERENCE_DATA")
  if (folder == "") stop("Set HIDDENHERD_REFERENCE_DATA to the data's folder.")
  utils::read.csv(file.path(folder, name))
}

# Figures for the vignettes.
write_figures <- function(figures, name) {
  numbers <- vapply(figures, is.double, NA)
  figures[numbers] <- lapply(figures[numbers], signif, 6)
  utils::write.csv(
    figures, file.path("inst", "extdata", name), row.names = FALSE
  )
}
