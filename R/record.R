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
