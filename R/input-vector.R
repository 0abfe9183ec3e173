# A vector or one-way table as counts and weights, with a line for the printout
# that says how it was read.
read_vector <- function(x, as) {
  if (!is.null(as)) check_choice(as, c("counts", "frequencies"))
  check_vector(x)
  as <- as %||% guess_reading(x)
  if (as == "frequencies") {
    if (is.null(names(x))) {
      raise_error("argument", "Frequencies must be named by their counts.")
    }
    return(list(
      data = new_frame(list(cases = names(x), holdings = as.vector(x))),
      reading = "Read as frequencies: the names are numbers of cases."
    ))
  }
  tabled <- is.table(x)
  # A table lists a factor's unused levels, which are no holdings.
  cases <- if (tabled) as.vector(x[x != 0]) else unname(clean_column(x))
  list(
    data = new_frame(list(cases = cases, holdings = rep(1, length(cases)))),
    reading = if (tabled) "Read as counts: each entry is one holding's cases."
  )
}

check_vector <- function(x) {
  if (is.atomic(x) && !is.null(x) && length(x) == NROW(x) &&
    !(is.table(x) && length(dim(x)) > 1)) {
    return(invisible())
  }
  raise_error("argument", c(
    "{.arg x} must be a formula, a fit, a vector of counts or a one-way table.",
    x = "It is {describe_value(x)}.",
    i = if (is.data.frame(x)) "Try {.code popsize(cases ~ 1, data)}."
  ))
}

guess_reading <- function(x) {
  if (length(names(x)) == 0) {
    return("counts")
  }
  named <- parse_count_labels(names(x))
  if (names_identify(names(x), named, is.table(x))) {
    warn_named_frequencies(x)
    return("counts")
  }
  if (is.table(x) && like_frequencies(named$count, as.vector(x))) {
    return("frequencies")
  }
  raise_error("ambiguous", c(
    "The names of {.arg x} may be numbers of cases or may identify holdings.",
    i = "If each value is the number of holdings with that many cases, use
         {.code popsize(x, as = \"frequencies\")}.",
    i = "If each value is one holding's number of cases, use
         {.code popsize(x, as = \"counts\")} or {.code popsize(unname(x))}."
  ))
}

# Whether the names can only be identifiers.
names_identify <- function(names, named, tabled) {
  if (any(named$open)) {
    return(FALSE)
  }
  count <- named$count[!is.na(named$count)]
  if (!all(named$readable) || length(count) == 0) {
    return(TRUE)
  }
  any(grepl("^0[0-9]", names)) || min(count) > limits$count ||
    (!tabled && min(count) >= 10)
}

# Frequencies start near one case and fall away. A table of numbered holdings
# starts anywhere and is about level.
like_frequencies <- function(count, holdings) {
  ordered <- holdings[order(count)]
  low <- seq_len(ceiling(length(ordered) / 2))
  min(count, na.rm = TRUE) < 10 &&
    (length(ordered) < 12 || sum(ordered[low]) >= 0.75 * sum(ordered))
}
