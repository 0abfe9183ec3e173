local_workers <- function(..., workers = 2, env = parent.frame()) {
  skip_on_cran()
  skip_if_not_installed("future")
  previous <- future::plan(future::multisession, workers = workers, ...)
  withr::defer(future::plan(previous), env)
}

# The shares that a bootstrap is made in: each row has its number and process.
trace_shares <- function(tasks, seconds = 0) {
  bootstrap <- function(seconds, plan) {
    Sys.sleep(seconds)
    cbind(plan$first + seq_len(plan$tasks), Sys.getpid(), plan$threads)
  }
  environment(bootstrap) <- baseenv()
  share_replicates(task_plan("", tasks, 2), bootstrap, seconds)
}

test_that("a grid and every bootstrap are the same on workers", {
  withr::local_options(hiddenherd.worker_seconds = 0)
  in_sequence <- list(mixed_grid(), every_bootstrap())
  local_workers()
  expect_identical(list(mixed_grid(1), every_bootstrap()), in_sequence)

  shares <- trace_shares(5)
  expect_equal(shares[, 1], 1:5)
  expect_length(setdiff(shares[, 2], Sys.getpid()), 2)
  expect_equal(shares[, 3], rep(1, 5))

  # The first replicates are made here, and show whether the rest are slow.
  withr::local_options(hiddenherd.worker_seconds = 0.01)
  shares <- trace_shares(9, 0.05)
  expect_equal(shares[, 1], 1:9)
  expect_equal(shares[, 2] == Sys.getpid(), 1:9 <= 2)
  withr::local_options(hiddenherd.worker_seconds = Inf)
  expect_equal(trace_shares(99)[, 1:2], cbind(1:99, Sys.getpid()))
  expect_identical(every_bootstrap(), in_sequence[[2]])

  withr::local_options(hiddenherd.worker_seconds = "10")
  expect_refusal(trace_shares(5), "argument", "worker_seconds")
  expect_refusal(grid_of(function() 1.5), "count")
})

test_that("a population function keeps its own and the global variables", {
  assign("hiddenherd_rate", 3, globalenv())
  withr::defer(rm("hiddenherd_rate", envir = globalenv()))
  global <- function() stats::rpois(50, hiddenherd_rate)
  own <- global
  environment(global) <- globalenv()
  environment(own) <- list2env(list(hiddenherd_rate = 1), parent = globalenv())
  in_sequence <- seeded(grid_of(own, global, global))
  local_workers()
  expect_identical(seeded(grid_of(own, global, global)), in_sequence)
})

test_that("a worker that is killed gives an error, and a new plan works", {
  local_workers()
  die <- function() tools::pskill(Sys.getpid(), tools::SIGTERM)
  environment(die) <- baseenv()
  expect_refusal(grid_of(function() 1:3, die), "worker", "is killed")
  local_workers()
  expect_equal(grid_of(function() 1:3, function() 1:4)$population, 3:4)
})

test_that("a worker without this version of the package is named", {
  skip_on_cran()
  # The worker's empty library would lack covr too.
  skip_on_covr()
  skip_if_not_installed("callr")
  folder <- withr::local_tempdir()
  on_worker <- function() {
    callr::r(function(call, folder) {
      .libPaths(folder, include.site = FALSE)
      tryCatch(eval(call), error = conditionMessage)
    }, list(worker_call(), folder))
  }
  skip_if(nzchar(system.file(package = "hiddenherd", lib.loc = .Library)))
  expect_match(on_worker(), "not installed on")
  source <- file.path(withr::local_tempdir(), "hiddenherd")
  dir.create(source)
  write.dcf(
    list(Package = "hiddenherd", Version = "0.0.1"),
    file.path(source, "DESCRIPTION")
  )
  file.create(file.path(source, "NAMESPACE"))
  callr::rcmd("INSTALL", c("-l", folder, source), fail_on_status = TRUE)
  expect_match(on_worker(), "version 0.0.1 on")
})
