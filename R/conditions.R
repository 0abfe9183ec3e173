# Messages are cli templates. Users' text reaches them only as an interpolated
# value, never pasted into the template, so braces in it stay text.

raise_error <- function(class, message, ..., env = parent.frame()) {
  cli::cli_abort(
    message, ...,
    class = c(paste0("hiddenherd_error_", class), "hiddenherd_error"),
    call = entry_call(), .envir = env
  )
}

raise_warning <- function(class, message, env = parent.frame()) {
  cli::cli_warn(
    message,
    class = c(paste0("hiddenherd_warning_", class), "hiddenherd_warning"),
    .envir = env
  )
}

raise_message <- function(class, message, env = parent.frame()) {
  cli::cli_inform(
    message,
    class = c(paste0("hiddenherd_message_", class), "hiddenherd_message"),
    .envir = env
  )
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

# Gives an error from R's own formula machinery our class, keeping its words.
with_cause <- function(code, what) {
  withCallingHandlers(code, error = function(cause) {
    if (!inherits(cause, "hiddenherd_error")) {
      raise_error("evaluation", c(
        "Could not evaluate {what}.",
        x = "{conditionMessage(cause)}"
      ))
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

list_text <- function(items, most = 5) {
  extra <- length(items) - most
  if (extra > 0) {
    items <- c(items[seq_len(most)], paste(format_count(extra), "more"))
  }
  last <- length(items)
  if (last < 2) {
    return(as.character(items))
  }
  paste(paste(items[-last], collapse = ", "), "and", items[last])
}

rows_text <- function(rows) {
  paste(if (length(rows) == 1) "row" else "rows", list_text(as.integer(rows)))
}

values_text <- function(values) {
  values <- unique(values)
  shown <- as.character(values)
  if (!is.numeric(values)) shown <- encodeString(shown, quote = "\"")
  list_text(shown)
}

format_count <- function(x) {
  formatC(x, format = "f", digits = 0, big.mark = ",", decimal.mark = ".")
}

counted <- function(n, noun = "holding") {
  paste0(format_count(n), " ", noun, ifelse(n == 1, "", "s"))
}
