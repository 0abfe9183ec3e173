# The problems of birth cohorts, and of surveys that need them.

cohort_problem_records <- list(
  empty_stream = new_problem(
    class = "boundary", kind = "message", on = "undefined",
    text = "{list_text(typed(p$streams, 'label'))} had no case, so an estimate
      is on its boundary, and has one limit."
  ),
  gaps = new_problem(
    class = "gaps",
    text = "{list_text(typed(p$streams, 'label'))} lacks some years or ages, and
      has no row of 0 cases. If rows with no case were left out, the figures are
      too high.",
    advice = c(i = "Add those rows, with 0 cases.")
  ),
  completed_years = new_problem(
    class = "gaps",
    text = "There is a gap of a year between the classes of age, whose animals
      were taken to be in no row.",
    advice = c(
      i = "Ages are exact. For 0 to 2 in completed years, give 0 and 3."
    )
  ),
  over_reported = new_problem(
    class = "reported",
    text = "The share of clinical cases reported reaches
      {format_figure(p$share)}, which is over 1, so the level is too low.",
    advice = c(i = "Check `animals`, and the first tested stream's curve and
      ages.")
  ),
  overdispersed = new_problem(
    class = "misfit",
    text = "The rows vary more than the model allows ({format_p(p$p_value)}), so
      the limits are too narrow.",
    advice = c(i = "Give `overdispersion = TRUE`.")
  ),
  bent = new_problem(
    class = "trend",
    text = "A smooth fits better than this trend ({format_p(p$p_value)}), so the
      figures may be far out.",
    advice = c(i = "Use `s(cohort)`.")
  ),
  cohorts_differ = new_problem(
    class = "cohorts",
    text = "Infection changes with {list_text(typed(p$terms, 'label'))}
      ({format_p(p$p_value)}), so birth cohorts differ. This fit gives the young
      the risk of the older cohorts that were tested, and its prevalence may be
      far out.",
    advice = c(i = "Use `fit_cohorts()`.")
  ),
  wide_class = new_problem(
    class = "wide_class",
    text = "The age classes are too wide for {typed(p$test, 'label')}, which is
      most sensitive at ages when the prevalence is different. That alone may
      make the estimate {format_figure(p$bias, 2)} times what it should be.",
    advice = c(i = "Give narrower classes, or use `fit_cohorts()`, which allows
      for the ages within a class.")
  ),
  extrapolated = new_problem(text = "Extrapolated: the rows show little of this
    cohort."),
  no_level = new_problem(text = "With no tested stream, the data cannot tell
    more infection from better reporting. For the trend, use prevalence(fit, of
    = \"cohorts\")."),
  no_animals = new_problem(text = "The share reported needs `animals`."),
  undetermined = new_problem(text = "The rows do not determine this.")
)
