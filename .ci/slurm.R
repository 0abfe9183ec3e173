# The tests that .ci/slurm.sh runs, given a folder for the jobs' files.
library(testthat)
library(hiddenherd)
local_edition(3)
helpers <- new.env(parent = asNamespace("hiddenherd"))
invisible(source_test_helpers("tests/testthat", helpers))
setwd(commandArgs(trailingOnly = TRUE))
# Otherwise each failed job is reported again as R ends.
options(future.finalize = FALSE, cli.progress_show_after = Inf)

use_slurm <- function(...) {
  future::plan(future.batchtools::batchtools_slurm,
    template = system.file("slurm.tmpl", package = "hiddenherd"),
    resources = list(ncpus = 2, walltime = 300, memory = 1000, ...), workers = 2
  )
}

jobs_completed <- function() {
  length(system2("squeue", "-h --states=COMPLETED,COMPLETING", stdout = TRUE))
}

large_bootstrap <- function() {
  helpers$seeded(popsize(
    fit_truncated(cases ~ log(size), hiddenherd::snd_synthetic),
    interval = "bootstrap", replicates = 100000
  ))
}

test_that("Slurm gives the results that one process does", {
  options(hiddenherd.worker_seconds = 0.1)
  large <- large_bootstrap()
  grid <- helpers$mixed_grid()
  every <- helpers$every_bootstrap()
  use_slurm(partition = "main")
  expect_identical(large_bootstrap(), large)
  expect_equal(jobs_completed(), 2)
  expect_identical(helpers$mixed_grid(), grid)
  expect_equal(jobs_completed(), 4)
  options(hiddenherd.worker_seconds = 0)
  expect_identical(helpers$every_bootstrap(), every)
  expect_equal(jobs_completed(), 12)
})

test_that("a small bootstrap is not queued", {
  options(hiddenherd.worker_seconds = NULL)
  before <- jobs_completed()
  helpers$every_bootstrap()
  expect_equal(jobs_completed(), before)
})

test_that("a job takes its cores, and finds the user's variables", {
  assign("extra", 5, globalenv())
  threads <- function() rep(1:2, extra + getOption("hiddenherd.threads"))
  environment(threads) <- globalenv()
  found <- helpers$grid_of(threads, threads, threads = 3)
  expect_equal(found$population, c(14, 14))
})

test_that("a job that is cancelled, killed or refused gives an error", {
  cancel <- function() system("scancel $SLURM_JOB_ID; sleep 60")
  die <- function() tools::pskill(Sys.getpid(), tools::SIGKILL)
  expect_failure_of <- function(population, cause) {
    helpers$expect_refusal(
      helpers$seeded(helpers$grid_of(population)), "worker", cause
    )
  }
  expect_failure_of(cancel, "CANCELLED")
  expect_failure_of(die, "Killed")
  use_slurm(partition = "absent")
  expect_failure_of(die, "invalid partition")
})
