# Small, awkward synthetic data sets through every model, estimator and reader,
# and the report. The tests run the first few; this runs more, and prints any
# fault. The default seeds take about five minutes.
# Usage: Rscript bench/awkward.R [[first seed] last seed] [kind ...]

source("bench/common.R")
helpers <- new.env(parent = asNamespace("hiddenherd"))
invisible(testthat::source_test_helpers("tests/testthat", helpers))

# Wording conditions takes much of the count models' time, so only their first
# hundred data sets have it done. After them, conditions keep just a class.
skip_wording <- function() {
  signals <- list(error = stop, warning = warning, message = message)
  for (kind in names(signals)) {
    local({
      classes <- c(paste0("hiddenherd_", kind), kind, "condition")
      signal <- signals[[kind]]
      utils::assignInNamespace(paste0("raise_", kind), function(...) {
        signal(structure(list(message = ""), class = classes))
      }, "hiddenherd")
    })
  }
}

# Each gives the faults at one seed. The last must be last, as it stops wording.
trials <- c(
  "penalised", "bounded", "binomial", "herds", "latent", "plan", "line_list",
  "report"
)
kinds <- c(
  lapply(stats::setNames(nm = trials), function(name) {
    function(seed) helpers$trial_faults(helpers[[paste0(name, "_trial")]], seed)
  }),
  surveys = helpers$awkward_survey_faults,
  counts = function(seed) {
    if (seed == max(seeds[1], 101)) skip_wording()
    helpers$awkward_faults(seed)
  }
)

options(hiddenherd.threads = 1)
given <- commandArgs(trailingOnly = TRUE)
numbers <- grepl("^[0-9]+$", given)
ends <- utils::tail(c(1, if (any(numbers)) given[numbers] else 250), 2)
seeds <- as.integer(ends[1]):as.integer(ends[2])
if (!all(numbers)) {
  chosen <- match.arg(given[!numbers], names(kinds), several.ok = TRUE)
  kinds <- kinds[names(kinds) %in% chosen]
}
faults <- 0
for (name in names(kinds)) {
  time <- system.time(found <- unlist(lapply(seeds, kinds[[name]])))
  cat(sprintf(
    "%s: %d seeds, %d faults, %.0f s\n",
    name, length(seeds), length(found), time[["elapsed"]]
  ), paste0("  ", found, "\n", recycle0 = TRUE), sep = "")
  faults <- faults + length(found)
}
quit(status = as.integer(faults > 0))
