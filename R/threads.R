check_threads <- function(threads) {
  check_whole(
    threads %||% getOption("hiddenherd.threads", 2), 1, limits$threads,
    "threads"
  )
}

# What the core needs to share out tasks. It calls `progress` ten times a
# second, so a quick job never makes a bar; a bar closes when `env` returns.
task_plan <- function(label, tasks, threads, ..., env = parent.frame()) {
  force(env)
  bar <- NULL
  progress <- function(done) {
    if (is.null(bar)) {
      bar <<- cli::cli_progress_bar(label, total = tasks, .envir = env)
    }
    cli::cli_progress_update(set = done, id = bar)
  }
  list(tasks = tasks, first = 0, threads = threads, progress = progress, ...)
}
