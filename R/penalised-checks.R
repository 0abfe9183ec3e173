# Smooths that mgcv would fail on in its own words, or would fit in a way that
# the user is unlikely to mean.

# `data` has the distinct rows that are fitted, and `knots` is the smooth's own.
check_smooth_data <- function(spec, data, knots) {
  check_smooth_types(spec, data)
  values <- data[spec$term]
  numeric <- vapply(values, is.numeric, NA)
  if (has_basis(spec, "re")) {
    codes <- vapply(values[numeric], function(x) all(x == round(x)), NA)
    if (all(numeric) || any(codes)) warn_of_slope(spec, which(numeric))
    return(invisible())
  }
  size <- if (spec$bs.dim > 0) spec$bs.dim else 10
  distinct <- max(group_numbers(values))
  if (all(numeric) && size > distinct) {
    raise_error("smooth", c(
      "{.code {spec$label}} has {size} basis functions, but the holdings that
       are fitted have only {distinct} distinct value{?s}.",
      i = "Give a smaller {.arg k}, or use a line or a factor."
    ))
  }
  if (has_basis(spec, c("cc", "cp")) && length(knots) == 0) {
    report_cycle(spec, range(values[[1]]), distinct)
  }
}

check_smooth_types <- function(spec, data) {
  takes_factor <- has_basis(spec, c("re", "mrf", "fs", "sz")) |
    seq_along(data) > length(spec$term)
  factors <- vapply(data, is.factor, NA)
  wrong <- which(!vapply(data, is.numeric, NA) & !(factors & takes_factor))
  for (j in wrong) {
    name <- smooth_variables(spec)[j] # nolint: object_usage_linter.
    raise_error("smooth", c(
      "In {.code {spec$label}}, {.var {name}} must be numeric.",
      i = if (factors[j]) {
        "For an effect of each of its levels, write {.code (1 | {name})}."
      } else {
        "For a date or a time, write {.code as.numeric({name})}."
      }
    ))
  }
}

warn_of_slope <- function(spec, places) {
  name <- smooth_variables(spec)[places[1]] # nolint: object_usage_linter.
  raise_warning("smooth", c(
    "{.var {name}} is numeric, so {.code {spec$label}} fits a slope on it, as
     mgcv does.",
    i = "If its numbers are codes, write {.code factor({name})}."
  ))
}

# Among few values, such as months, the two ends are surely not the same.
report_cycle <- function(spec, ends, distinct) {
  (if (distinct < 100) raise_warning else raise_message)("smooth", c(
    "The cyclic smooth {.code {spec$label}} gives {number_as_text(ends[1])} and
     {number_as_text(ends[2])} the same rate, as the two ends of its cycle.",
    i = "Give the true ends as {.arg knots}: for months,
         {.code knots = list(month = c(0.5, 12.5))}."
  ))
}

# The core knows one penalty and one constraint for each smooth, and no offset.
check_basis <- function(basis) {
  if (length(basis$S) > 1) {
    raise_error("smooth", "{.code {basis$label}} must have one penalty.")
  }
  if (!is.matrix(basis$C) || nrow(basis$C) > 1 ||
    !is.null(attr(basis$X, "offset"))) {
    raise_error(
      "smooth", "{.code {basis$label}} has constraints that cannot be fitted."
    )
  }
}
