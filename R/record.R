# Whatever is known of a family, a way of observing, an estimator, an interval
# or a problem is in its record, in R/records-*.R. Other code asks the record.

# A function that makes records with these fields and defaults, and no others.
# A default of NA marks a field that must be given.
record_maker <- function(...) {
  defaults <- list(...)
  function(...) {
    given <- list(...)
    record <- replace(defaults, names(given), given)
    stopifnot(
      names(given) %in% names(defaults), !vapply(record, identical, NA, NA)
    )
    record
  }
}

lookup <- function(records, name) {
  found <- records[[name]]
  if (is.null(found)) {
    raise_error("record", "{.val {name}} is unknown to this hiddenherd.")
  }
  found
}

# `text` and `advice` are templates for phrase(), in which `p` is the problem,
# or functions of the problem that give a phrase.
new_problem <- record_maker(
  text = NA, advice = character(),
  # The condition that a fit raises for it.
  class = NULL, kind = "warning",
  # Which of the fit's estimates it is noted on: "all", "defined" or
  # "undefined".
  on = "all",
  # The class of the warning that such an estimate raises, if the problem has no
  # detail `serious` to say otherwise.
  warns = NULL
)
