# Snapshots each line of `code` with what a user would read on running it: its
# printout, and the class and words of each condition. The layout is ours, as
# testthat's own changes with the versions of testthat, rlang and cli.
expect_transcript <- function(code) {
  skip_on_cran()
  withr::local_seed(1)
  env <- new.env(parent = parent.frame())
  lines <- unlist(lapply(as.list(substitute(code))[-1], function(line) {
    source <- gsub(" +", " ", paste(deparse(line, 500), collapse = " "))
    c(paste(">", source), utils::capture.output(run_aloud(line, env)))
  }))
  expect_snapshot_output(writeLines(without_noise(lines)))
}

run_aloud <- function(line, env) {
  show <- function(condition) {
    words <- gsub("\\s+", " ", conditionMessage(condition))
    words <- sub("(working directory is) .*", "\\1 <path>.", words)
    cat("<", class(condition)[1], ">\n", sep = "")
    writeLines(strwrap(words, 76, indent = 2, exdent = 2))
    invisible(rlang::cnd_muffle(condition))
  }
  tryCatch(
    withCallingHandlers(message = show, warning = show, {
      result <- withVisible(eval(line, env))
      if (result$visible) print(result$value)
    }),
    hiddenherd_error = show
  )
}

# Removes what differs between machines and days.
without_noise <- function(lines) {
  lines <- gsub("[\u2018\u2019]", "'", lines)
  lines <- gsub("-?[0-9.]+e-(0[7-9]|1[0-5])\\b", "<tiny>", lines)
  lines <- sub("(Largest gradient: [0-9]+[.][0-9]{2})[0-9]+", "\\1", lines)
  lines <- gsub("(hiddenherd|R) [0-9]+([.][0-9]+){2,}", "\\1 <version>", lines)
  trimws(lines, "right")
}
