# The problems of surveys.

# What to do about each assumption that a misfit puts in doubt.
misfit_advice <- c(
  totals = "Check the fixed specificities and the curves.",
  streams = "Rows from different streams, such as fallen stock and abattoirs,
    or from different places or years, need a covariate or separate fits. See
    `goodness_of_fit()`.",
  herds = "If the rows are herds, and herds differ, add `(1 | herd)`.",
  curves = "If the misfit follows age, check the curves and the specificities.",
  dilution = "If it follows the size of pool, dilution may cost sensitivity.",
  covariates = "A covariate may need a curve or an interaction."
)

misfit_rows_phrase <- function(p) {
  p$worst <- unlist(recursive = FALSE, Map(function(rows, found, mean) {
    phrase("In {rows_text(rows)} it had {counted(found, 'positive')} against
      {format_size(mean)} expected.")
  }, p$rows, p$found, p$expected))
  phrase("The rows do not fit the model ({format_p(p$p_value)}), so the estimate
    and its limits may be far out. The worst are for {typed(p$test, 'label')}.
    {p$worst}")
}

survey_problem_records <- list(
  unidentified = new_problem(
    text = "The data cannot separate prevalence from specificity, or say nothing
      of it: different prevalences are equally likely.",
    advice = c(
      i = "Fix a specificity, or add tests or ages. Profile limits still hold."
    ),
    class = "unidentified", on = "undefined"
  ),
  dependence = new_problem(
    class = "dependence",
    text = "The patterns of results contradict the model (deviance
      {typed(sprintf('%.1f', p$statistic), 'estimate')} on
      {typed(p$df, 'words')} df, {format_p(p$p_value)}): the tests may err
      together, or an accuracy is wrong.",
    advice = c(i = "Tests that err together make each other look too accurate,
      and bias the prevalence. Keep one test of each kind.")
  ),
  herds_alike = new_problem(
    class = "boundary", kind = "message",
    text = "The spread between herds is on its boundary of 0.",
    advice = c(i = "The profile limits allow for the doubt.")
  ),
  herds_apart = new_problem(
    class = "boundary",
    text = "The spread between herds is at its limit: herds seem to be wholly
      infected or wholly free.",
    advice = c(i = "Let herds be free, with `affected = ~ 1`, or analyse herds
      as the units.")
  ),
  free_herds = new_problem(
    class = "free_herds",
    text = "The herds are not normal on the logit scale: more are free of
      infection than that allows ({format_p(p$p_value)}), so the estimates and
      limits may be far out.",
    advice = c(i = "Let herds be free, with `affected = ~ 1`, or with
      `affected = ~ region` if regions are compared.")
  ),
  all_affected = new_problem(
    class = "boundary", kind = "message",
    text = "The share of herds affected is on its boundary of 100%.",
    advice = c(i = "The profile limits allow for the doubt.")
  ),
  unconfirmed = new_problem(
    class = "follow_up",
    text = "The totals look as if {typed(p$test, 'label')} was used only to
      confirm the positives of {typed(p$screen, 'label')}, but every animal was
      taken to have had both.",
    advice = c(i = "If so, give `confirms = c({typed(p$test, 'label')} =
      \"{typed(p$screen, 'label')}\")`.")
  ),
  specificity_one = new_problem(
    class = "specificity", kind = "message",
    text = "The specificity was not given, and is assumed to be 100%: any false
      positives count as infections.",
    advice = c(i = "Give `specificity`, or a `validation` study.")
  ),
  specificity_free = new_problem(
    class = "specificity",
    text = "The specificity was not given, so it was estimated from this one
      test's results, which can put a prevalence at 0%.",
    advice = c(i = "Give `specificity`, or a `validation` study.")
  ),
  all_false = new_problem(text = "The positives are no more than false ones
    would explain, so the estimate is 0; report the upper limit."),
  no_positives = new_problem(text = "With no positives this upper limit is too
    low; give `specificity = 1` for the exact one-sided limit."),
  misfit = new_problem(
    text = function(p) {
      if (!is.null(p$rows)) {
        return(misfit_rows_phrase(p))
      }
      each_test <- unlist(recursive = FALSE, Map(function(test, found, mean) {
        phrase("The model does not fit: {typed(test, 'label')} had
          {counted(found, 'positive')} against {format_size(mean)} expected.")
      }, p$test, p$found, p$expected))
      phrase("{each_test}")
    },
    advice = function(p) {
      advice <- misfit_advice[p$doubts %||% "totals"]
      phrase(stats::setNames(advice, rep("i", length(advice))))
    },
    class = "misfit"
  ),
  rival = new_problem(
    text = "Another explanation is nearly as likely (log-likelihood lower by
      {format_figure(p$drop, 2)}): a prevalence of
      {format_share(p$prevalence[1])} rather than
      {format_share(p$prevalence[2])}, if the specificity of
      {typed(p$test, 'label')} is {format_share(p$specificity[1])} rather than
      {format_share(p$specificity[2])}.",
    advice = c(i = "Fix a specificity if you know it."),
    class = "rival", kind = "message"
  )
)

# Problems of an estimate that are only noted.
survey_noted <- list(
  every_herd = "The data fit every herd being affected; report the lower
    limit.",
  leans_on_shape = "A herd with little infection cannot be told from a free one,
    so this leans on the normal shape; prefer a threshold, such as
    above = 0.1.",
  average_herd = "Each herd counts alike, whatever its size, so this is not the
    share of all animals. For that, give the fit `herd_size`.",
  herd_chances = "This counts a herd by its animals' chance of infection, which
    in a small herd is not the share infected, and rests on a normal shape. Give
    the fit `herd_size`, and it needs neither.",
  normal_shape = "This rests on the normal shape, and counts a herd by its
    animals' chance of infection. To use the herds' sizes takes one test of
    known accuracy, no ages, pools or continuous covariates, and herds drawn
    with one chance in each stratum.",
  whole_herds = "This counts whole herds, so it is the same for each value of a
    covariate that varies within them.",
  any_infection = "A herd with a few infected animals may look free, so prefer a
    threshold, such as above = 0.1.",
  one_herd = "One herd cannot show how herds differ, so there are no limits.",
  equal_weights = "The rows of newdata count alike, as no weights were given.",
  spread_weights = "The census lacks a covariate, so each of its rows takes the
    sample's mix of that.",
  sample_weights = "Each row is weighted by its own sample, whose make-up may
    differ from the others' and from the nation's. Give newdata and weights for
    a national figure.",
  all_pools = "Every pool seems infected, so only the lower limit says
    anything; use smaller pools.",
  fixed = "Fixed, not estimated.",
  unused_test = "No animal had this test.",
  depends_on_age = "It depends on age: see predict().",
  no_covariate = "A covariate is missing."
)
