describe_value <- function(x) {
  if (is.atomic(x) && length(x) %in% 1:5 && !is.object(x)) {
    return(paste(deparse(unname(x), control = NULL), collapse = " "))
  }
  if (is.null(x)) {
    return("NULL")
  }
  paste0("a <", class(x)[1], "> of length ", NROW(x))
}

refuse_argument <- function(name, expected, x) {
  raise_error("argument", c(
    "{.arg {name}} must be {expected}.",
    x = "It is {describe_value(x)}."
  ))
}

is_missing <- function(name, frame) {
  eval(call("missing", as.name(name)), frame)
}

# Those of these arguments that the caller's own caller gave it.
stated_arguments <- function(...) {
  names <- c(...)
  names[!vapply(names, is_missing, NA, parent.frame())]
}

# R's own error for a missing argument lacks our class.
check_given <- function(..., frame = parent.frame()) {
  for (name in c(...)) {
    if (is_missing(name, frame)) {
      raise_error("argument", "{.arg {name}} is needed, and has no default.")
    }
  }
}

check_choice <- function(x, choices, name = deparse(substitute(x)),
                         several = FALSE) {
  size_fits <- length(x) == 1 || (several && length(x) > 1)
  if (!is.character(x) || !size_fits || anyNA(match(x, choices))) {
    expected <- paste(
      if (several) "one or more of" else "one of",
      paste0("\"", choices, "\"", collapse = ", ")
    )
    refuse_argument(name, expected, x)
  }
  if (several) unique(x) else x[[1]]
}

is_number <- function(x) {
  is.numeric(x) && length(x) == 1 && is.finite(x)
}

check_whole <- function(x, least = 1, most = limits$count,
                        name = deparse(substitute(x))) {
  if (!is_number(x) || x != round(x) || x < least) {
    refuse_argument(name, paste("a whole number of at least", least), x)
  }
  check_limit(x, most, paste0("`", name, "`"))
  as.double(x)
}

check_level <- function(x, name = deparse(substitute(x))) {
  if (!is_number(x) || x <= 0 || x >= 1) {
    refuse_argument(name, "a proportion above 0 and under 1", x)
  }
  x
}

check_flag <- function(x, name = deparse(substitute(x))) {
  if (!rlang::is_bool(x)) refuse_argument(name, "TRUE or FALSE", x)
  x
}

# A misspelt argument that `...` swallowed would change the answer in silence.
check_no_dots <- function(...) {
  if (...length() == 0) {
    return(invisible())
  }
  given <- ...names() %||% character(...length())
  given[is.na(given) | given == ""] <- "(unnamed)"
  raise_error("argument", c(
    "Unused argument{?s}: {.arg {given}}.",
    i = "Check the spelling against the help page."
  ))
}

check_no_dots_but <- function(known, ...) {
  unknown <- setdiff(...names() %||% character(...length()), known)
  do.call(check_no_dots, as.list(stats::setNames(nm = unknown)))
}

check_covariance <- function(x, names, name) {
  valid <- is.numeric(x) && length(x) == length(names)^2 && all(is.finite(x))
  if (valid) {
    x <- matrix(x, length(names))
    valid <- isSymmetric(x, tol = 1e-6) &&
      min(eigen(x, TRUE)$values) >= -1e-10 * max(abs(x))
  }
  if (!valid) {
    refuse_argument(
      name, paste("the covariance matrix of", list_text(names)), x
    )
  }
  x
}

all_within <- function(x, least, most) {
  is.numeric(x) && length(x) > 0 && isTRUE(all(x >= least & x <= most))
}

check_columns <- function(x, needed) {
  absent <- setdiff(needed, names(x))
  if (length(absent) > 0) {
    raise_error("argument", "The result has lost {.field {absent}}.")
  }
}
