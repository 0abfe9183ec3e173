# Messages are cli templates. Users' text reaches them only as an interpolated
# value, never pasted into the template, so braces in it stay text.

raise_error <- function(class, message, ..., env = parent.frame()) {
  cli::cli_abort(
    message, ...,
    class = classes_of("error", class), call = entry_call(), .envir = env
  )
}

raise_warning <- function(class, message, env = parent.frame()) {
  cli::cli_warn(message, class = classes_of("warning", class), .envir = env)
}

raise_message <- function(class, message, env = parent.frame()) {
  cli::cli_inform(message, class = classes_of("message", class), .envir = env)
}

classes_of <- function(kind, class) {
  paste0("hiddenherd_", kind, c(paste0("_", class), ""))
}

# A warning or message whose `lines` are plain text, not templates. It takes a
# tenth of the time that cli does, which is longer than most estimates take.
raise_plain <- function(kind, class, lines) {
  marks <- c(i = cli::symbol$info, x = cli::symbol$cross)[rlang::names2(lines)]
  lines <- paste0(ifelse(is.na(marks), "", paste0(marks, " ")), lines)
  text <- paste(
    strwrap(lines, cli::console_width(), exdent = 2), collapse = "\n"
  )
  classes <- c(classes_of(kind, class), kind, "condition")
  if (kind == "message") text <- paste0(text, "\n")
  match.fun(kind)(structure(list(message = text, call = NULL), class = classes))
}

# The call by which the user entered the package.
entry_call <- function() {
  own <- topenv(environment(entry_call))
  for (depth in seq_len(sys.nframe())) {
    if (identical(environment(sys.function(depth)), own)) {
      return(sys.call(depth))
    }
  }
}

# Gives another package's error our class and a heading, keeping its words.
with_cause <- function(code, what, class = "evaluation",
                       heading = "Could not evaluate {what}.") {
  withCallingHandlers(code, error = function(cause) {
    if (!inherits(cause, "hiddenherd_error")) {
      raise_error(class, c(heading, x = "{conditionMessage(cause)}"))
    }
  })
}

# A handler that lets each distinct message or warning through once.
repeat_muffler <- function() {
  seen <- character()
  function(condition) {
    text <- conditionMessage(condition)
    if (text %in% seen) rlang::cnd_muffle(condition)
    seen <<- c(seen, text)
  }
}

need_packages <- function(packages, purpose) {
  absent <- packages[!vapply(packages, requireNamespace, NA, quietly = TRUE)]
  if (length(absent) > 0) {
    raise_error("package", c(
      "For {purpose}, {.pkg {absent}} must be installed.",
      i = "Run {.code install.packages({deparse(absent)})}."
    ))
  }
}
