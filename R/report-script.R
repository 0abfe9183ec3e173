# Each step of a report's analysis is run from the call that its annex shows, so
# the two cannot differ.

# `tables` are those of report_table(). Other names are looked up from `env`.
new_script <- function(tables, env) {
  script <- list2env(list(
    made = new.env(parent = env), calls = list(quote(library(hiddenherd)))
  ))
  for (name in names(Filter(length, tables))) {
    script$made[[name]] <- tables[[name]]$value
    if (!identical(tables[[name]]$code, as.name(name))) {
      record_step(script, name, tables[[name]]$code)
    }
  }
  script
}

record_step <- function(script, name, call) {
  if (!is.null(name)) call <- call("<-", as.name(name), call)
  script$calls <- c(script$calls, call)
}

# Calls the function named `fun`, leaving out arguments that are NULL, and gives
# the result the `name`. A step with no name is a trial, and is not shown.
run_step <- function(script, name, fun, ...) {
  call <- as.call(c(as.name(fun), Filter(Negate(is.null), rlang::list2(...))))
  # The package need not be attached.
  resolved <- call
  resolved[[1]] <- get(fun, topenv(), mode = "function")
  if (is.null(name)) {
    return(suppressMessages(suppressWarnings(eval(resolved, script$made))))
  }
  script$made[[name]] <- eval(resolved, script$made)
  record_step(script, name, call)
  script$made[[name]]
}

seed_step <- function(script, seed) {
  # The user's own choice of generator must not change the report.
  call <- call("set.seed", seed, "default", "default", "default")
  eval(call, baseenv())
  record_step(script, NULL, call)
}

script_lines <- function(script) unlist(lapply(script$calls, call_lines))

# Unlike deparse(), this breaks a line only between a call's own arguments.
call_lines <- function(call) {
  text <- function(x) {
    paste(deparse(x, 500, backtick = TRUE), collapse = "\n")
  }
  if (nchar(text(call)) <= 76 || !is.call(call[[3]])) {
    return(text(call))
  }
  arguments <- as.list(call[[3]])[-1]
  named <- sub("(.)$", "\\1 = ", rlang::names2(arguments))
  ends <- c(rep(",", length(arguments) - 1), ")")
  lines <- paste0(text(call[[2]]), " <- ", text(call[[3]][[1]]), "(")
  for (piece in paste0(named, vapply(arguments, text, ""), ends)) {
    last <- lines[length(lines)]
    if (nchar(last) + nchar(piece) >= 76) {
      lines <- c(lines, paste0("  ", piece))
    } else {
      lines[length(lines)] <- paste0(last, if (!endsWith(last, "(")) " ", piece)
    }
  }
  lines
}

strata_formula <- function(names) {
  if (length(names) > 0) call("~", add_terms(lapply(names, as.name)))
}

# Outside the answer, the tables are enough to show which estimates are missing.
without_undefined <- function(code) {
  suppressWarnings(code, classes = "hiddenherd_warning_undefined")
}

# Data too thin for one model still deserve the rest of the report.
optional_part <- function(what, code) {
  tryCatch(code, hiddenherd_error = function(cause) {
    cause <- condition_phrase(cause)[1]
    raise_warning(
      "left_out", c("{typed(what, 'words')} were left out.", x = "{cause}")
    )
    NULL
  })
}
