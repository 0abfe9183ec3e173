#' Other processes and clusters
#'
#' A long bootstrap, and the scenarios of a [simulation_study()], run on the
#' workers of your `future::plan()`. With no plan they run in your own R
#' process, on `threads` threads. After [set.seed()] the results are the same on
#' any plan, and so are the random numbers that you draw next. Workers with
#' another kind of processor may round the last digits differently.
#'
#' Every worker needs the version of hiddenherd that you have. On one machine:
#' ```
#' future::plan(future::multisession, workers = 4)
#' popsize(fit, interval = "bootstrap", replicates = 100000)
#' future::plan(future::sequential)
#' ```
#'
#' @section What is sent:
#' * Every scenario of a grid.
#' * The replicates of a bootstrap in [popsize()], [prevalence()],
#'   [specificity()] or [sensitivity()]. The first few run in your own process,
#'   and are timed. The rest are sent only if they would take over 10 seconds.
#'   The option `hiddenherd.worker_seconds`, a number, changes that: 0 sends
#'   every replicate, and `Inf` none. Set it above the wait in your queue.
#'
#' The limits of the [bounded] range for areas are always drawn in your own
#' process. There is no progress bar while workers run.
#'
#' @section Threads:
#' A worker uses at most `threads` threads. Within that, it takes the cores that
#' `future::availableCores()` gives it, such as a Slurm job's, or an equal part
#' of `threads` if that is more.
#'
#' @section Slurm:
#' Install future.batchtools, and work in a folder that the nodes can read and
#' write. The package has a template for the jobs. It reads the `resources`
#' `ncpus`, `walltime` in seconds, `memory` in megabytes a core, `partition` and
#' `account`. Copy and edit it if your nodes must load a module to find R.
#' ```
#' future::plan(future.batchtools::batchtools_slurm,
#'   template = system.file("slurm.tmpl", package = "hiddenherd"),
#'   resources = list(ncpus = 8, walltime = 3600), workers = 20
#' )
#' simulation_study(grid, threads = 8)
#' ```
#'
#' @section When a worker fails:
#' A worker may be killed, its job may be cancelled or run out of time, or it
#' may lack this version of the package. Each gives an error of class
#' `hiddenherd_error_worker` with the cause, and never a result from the other
#' workers alone. Their jobs may still be running.
#'
#' @seealso [simulation_study()] and [bootstrap_replicates()], which use them.
#' @name hiddenherd-workers
#' @aliases hiddenherd.worker_seconds
NULL

# The workers of the future plan, or 0 if there is no plan. A plan can have been
# set only if future is loaded.
count_workers <- function() {
  if (isNamespaceLoaded("future") && !inherits(future::plan(), "sequential")) {
    future::nbrOfWorkers()
  } else {
    0
  }
}

worker_seconds <- function() {
  seconds <- getOption("hiddenherd.worker_seconds", 10)
  if (!is.numeric(seconds) || !isTRUE(seconds >= 0)) {
    refuse_argument("hiddenherd.worker_seconds", "a number, 0 or more", seconds)
  }
  seconds
}

# Calls the core's `bootstrap(..., plan)`, which gives a row for each replicate.
# If that proves slow, the workers make the later rows.
share_replicates <- function(plan, bootstrap, ...) {
  workers <- count_workers()
  if (workers == 0) {
    return(bootstrap(..., plan))
  }
  patience <- worker_seconds()
  rows <- NULL
  left <- plan$tasks
  run_here <- function(tasks) {
    share <- plan_share(plan, plan$tasks - left, tasks)
    share$progress <- function(done) plan$progress(share$first + done)
    rows <<- rbind(rows, cbind(bootstrap(..., share)))
    left <<- left - tasks
  }
  spent <- 0
  began <- Sys.time()
  while (left > 0 && spent < patience / 10) {
    run_here(min(left, max(plan$threads, 3 * NROW(rows))))
    spent <- as.double(Sys.time() - began, units = "secs")
  }
  # A share is worth a worker if it takes half as long as we would wait.
  shares <- if (patience == 0) Inf else 2 * spent * left / NROW(rows) / patience
  if (shares <= 2) {
    if (left > 0) run_here(left)
    return(rows)
  }
  shares <- min(floor(shares), workers, left)
  edges <- plan$tasks - left + floor(left * (0:shares) / shares)
  jobs <- Map(plan_share, list(plan), edges[-(shares + 1)], diff(edges))
  found <- on_workers(jobs, run_share, plan$threads, bootstrap, ...)
  do.call(rbind, c(list(rows), found))
}

plan_share <- function(plan, first, tasks) {
  plan[c("first", "tasks", "progress")] <- list(first, tasks, invisible)
  plan
}

run_share <- function(plan, bootstrap, ...) cbind(bootstrap(..., plan))

# As lapply(jobs, run, ...), on the plan's workers if there are any. Each job is
# a list, whose `threads` the worker sets. `needs` are functions of the user's
# that the jobs call.
on_workers <- function(jobs, run, threads, ..., needs = list()) {
  workers <- min(count_workers(), length(jobs))
  if (workers == 0) {
    return(lapply(jobs, run, ...))
  }
  # Some plans draw random numbers, to name their files or choose a port.
  withr::local_preserve_seed()
  # Jobs are dealt in turn, since a grid often ends with its slowest.
  worker <- (seq_along(jobs) - 1) %% workers
  found <- withCallingHandlers(error = explain_worker, {
    needed <- users_globals(needs)
    future::value(lapply(split(jobs, worker), function(dealt) {
      work <- list(dealt, run, c(threads %/% workers, threads), ...)
      future::future(
        worker_call(),
        substitute = FALSE, globals = c(needed$globals, list(.work = work)),
        packages = needed$packages, seed = NULL
      )
    }))
  })
  unsplit(found, worker)
}

# What these functions use from the workspace and from attached packages. Their
# local variables travel with them, and must not stand in for global ones.
users_globals <- function(functions) {
  found <- lapply(unique(functions), function(each) {
    future::getGlobalsAndPackages(quote(.each), list2env(list(.each = each)))
  })
  names <- unique(unlist(lapply(found, function(x) names(x$globals))))
  names <- as.character(Filter(function(x) exists(x, globalenv()), names))
  list(
    globals = mget(names, globalenv(), inherits = TRUE),
    packages = unique(unlist(lapply(found, `[[`, "packages")))
  )
}

# Our own errors are those that the work would have raised in any process.
explain_worker <- function(cause) {
  if (!inherits(cause, "hiddenherd_error")) {
    raise_error("worker", c(
      "A worker of the {.pkg future} plan failed, so there is no result.",
      x = "{conditionMessage(cause)}",
      i = if (inherits(cause, "FutureError")) {
        "A worker dies if it is killed, if its job is cancelled, or if it runs
         out of memory or time."
      },
      i = "Mend the cause and set the plan again, or do without workers:
           {.code future::plan(future::sequential)}."
    ))
  }
}

# The code that a worker runs. It uses base R only, since the worker may not
# have the package.
worker_call <- function() {
  version <- unname(getNamespaceVersion("hiddenherd"))
  bquote({
    if (!requireNamespace("hiddenherd", quietly = TRUE)) {
      stop("hiddenherd is not installed on ", Sys.info()[["nodename"]], ".")
    }
    if (getNamespaceVersion("hiddenherd") != .(version)) {
      stop(
        "hiddenherd is version ", getNamespaceVersion("hiddenherd"), " on ",
        Sys.info()[["nodename"]], ", but ", .(version), " here."
      )
    }
    do.call(asNamespace("hiddenherd")$run_jobs, .work, quote = TRUE)
  })
}

# `threads` are the least and the most that this worker may use.
run_jobs <- function(jobs, run, threads, ...) {
  threads <- min(max(future::availableCores(), threads[1]), threads[2])
  withr::local_options(
    hiddenherd.threads = threads, cli.progress_show_after = Inf
  )
  lapply(jobs, function(job) run(replace(job, "threads", threads), ...))
}
