# Several defaults are figures for scrapie, which are wrong for other diseases.

scrapie_defaults <- c(
  tests = "the sensitivities of the scrapie tests",
  incubation = "scrapie's incubation period",
  population = "the ages of the British sheep flock",
  prevalence = "the 2% prevalence of the European Union's scrapie scheme"
)

# Names those of the caller's arguments that were left to their defaults.
report_defaults <- function(..., frame = parent.frame()) {
  used <- vapply(c(...), is_missing, NA, frame)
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

# The caller's `incubation` and `population`, and its `defaults` among those and
# `...`. Without ages, the population is one class in which nothing falls ill.
read_age_model <- function(frame, aged, ...) {
  if (aged) {
    incubation <- check_curve(frame$incubation, "incubation")
    return(list(
      defaults = report_defaults(
        ..., "incubation", "population", frame = frame
      ),
      incubation = incubation,
      population = read_age_shares(frame$population, "population", incubation)
    ))
  }
  for (name in c("incubation", "population")) {
    if (is_missing(name, frame)) next
    raise_error("argument", "{.arg {name}} is of no use without ages.")
  }
  list(population = list(from = 0, to = 0, share = 1))
}
