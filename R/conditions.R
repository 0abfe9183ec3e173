# Messages are cli templates. Users' text reaches them only as an interpolated
# value, never pasted into the template, so braces in it stay text. A condition
# has the fields `phrase` and `facts`, which R/conditions-facts.R describes.

raise_error <- function(class, message, ..., env = parent.frame()) {
  raise_with(
    cli::cli_abort, classes_of("error", class), message, env, ...,
    call = entry_call(), .frame = env
  )
}

raise_warning <- function(class, message, env = parent.frame()) {
  raise_with(cli::cli_warn, classes_of("warning", class), message, env)
}

raise_message <- function(class, message, env = parent.frame()) {
  raise_with(cli::cli_inform, classes_of("message", class), message, env)
}

raise_with <- function(signal, classes, templates, env, ...) {
  said <- phrase(templates, env, markup = TRUE)
  filled <- cli_template(said)
  signal(
    filled$message, ...,
    class = classes, phrase = said, facts = phrase_facts(said),
    .envir = filled$env
  )
}

classes_of <- function(kind, class) {
  paste0("hiddenherd_", kind, c(paste0("_", class), ""))
}

# A warning or message whose `lines` are a phrase with no markup, or finished
# text. It takes a tenth of the time that cli does, which is longer than most
# estimates take.
raise_plain <- function(kind, class, lines) {
  said <- as_phrase(lines)
  lines <- phrase_text(said)
  marks <- c(i = cli::symbol$info, x = cli::symbol$cross)[rlang::names2(lines)]
  lines <- paste0(ifelse(is.na(marks), "", paste0(marks, " ")), lines)
  text <- paste(
    strwrap(lines, cli::console_width(), exdent = 2), collapse = "\n"
  )
  classes <- c(classes_of(kind, class), kind, "condition")
  if (kind == "message") text <- paste0(text, "\n")
  match.fun(kind)(structure(class = classes, list(
    message = text, call = NULL, phrase = said, facts = phrase_facts(said)
  )))
}

# Another package's condition has no phrase, so all that it says is untyped.
condition_phrase <- function(condition) {
  condition[["phrase"]] %||% as_phrase(conditionMessage(condition))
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
