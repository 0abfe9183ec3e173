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

peer_fit <- function(formula, data, ...) {
  suppressWarnings(singleRcapture::estimatePopsize(
    formula, data, singleRcapture::ztpoisson(), ...
  ))
}

bootstrap <- function(fit, kind = "conditional", threads = 1) {
  suppressWarnings(popsize(fit,
    interval = "bootstrap", resample = kind, replicates = 2000,
    threads = threads
  ))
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

# Prints a figure, and under bench/all.R keeps it. `ours` and `theirs` are in
# seconds.
report <- function(task, ours = NA, peer = "", theirs = NA, megabytes = NA) {
  row <- data.frame(
    task, lanes = hiddenherd:::cpp_lanes(), seconds = signif(unname(ours), 4),
    peer, peer_seconds = signif(unname(theirs), 4),
    megabytes = signif(unname(megabytes), 3)
  )
  cat(
    sprintf("%-60s", task), if (!is.na(ours)) sprintf("%.4g ms", 1000 * ours),
    if (!is.na(theirs)) sprintf("%.3gx %s", theirs / ours, peer),
    if (!is.na(megabytes)) sprintf("%.0f MB", megabytes), "\n"
  )
  kept <- Sys.getenv("HIDDENHERD_FIGURES")
  if (nzchar(kept)) {
    saveRDS(rbind(if (file.exists(kept)) readRDS(kept), row), kept)
  }
}

in_words <- function(size) formatC(size, format = "d", big.mark = ",")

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

# Binds each row of `cells` to the figures that `run` makes of it.
each_cell <- function(cells, run) {
  found <- parallel::mclapply(seq_len(nrow(cells)), function(k) {
    set.seed(k)
    cbind(cells[k, , drop = FALSE], run(cells[k, , drop = FALSE]))
  }, mc.cores = 2, mc.preschedule = FALSE)
  print(do.call(rbind, found), row.names = FALSE)
}
