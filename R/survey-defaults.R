# Several defaults are figures for scrapie, which are wrong for other diseases.

scrapie_defaults <- c(
  tests = "the sensitivities of the scrapie tests",
  incubation = "scrapie's incubation period",
  population = "the ages of the British sheep flock",
  prevalence = "the 2% prevalence of the European Union's scrapie scheme"
)

# Names those of these arguments that are not `stated`, and so have defaults.
report_defaults <- function(names, stated) {
  used <- stats::setNames(!names %in% stated, names)
  if (any(used)) {
    left <- names(which(used)) # nolint: object_usage_linter.
    raise_plain("message", "scrapie_default", phrase(c(
      "Assumed {list_text(typed(scrapie_defaults[left], 'words'))}.",
      i = "For another disease or flock, give
           {list_text(typed(paste0('`', left, '`'), 'words'))}."
    )))
  }
  used
}

# The `incubation` and `population`, and the `defaults` among those and `...`.
# Without ages, the population is one class in which nothing falls ill.
read_age_model <- function(incubation, population, aged, stated, ...) {
  if (aged) {
    incubation <- check_curve(incubation, "incubation")
    return(list(
      defaults = report_defaults(c(..., "incubation", "population"), stated),
      incubation = incubation,
      population = read_age_shares(population, "population", incubation)
    ))
  }
  for (name in intersect(c("incubation", "population"), stated)) {
    raise_error("argument", "{.arg {name}} is of no use without ages.")
  }
  list(population = list(from = 0, to = 0, share = 1))
}
