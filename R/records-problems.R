# The problems of count models and their estimates, and the list of them all.

boundary_problem <- function(text, advice, on = "defined") {
  new_problem(
    class = "boundary", on = on,
    text = paste0("{if (p$partly) 'For some holdings or all: '}", text),
    advice = function(p) {
      phrase(c(i = if (!p$no_zeros) advice else "No count is zero. If holdings
        without cases were not recorded, use `fit_truncated()`."))
    }
  )
}

lacks_count <- function(count) {
  phrase("No holding has exactly {typed(counted(count, 'case'), 'words')}
    (f{typed(count, 'words')} = 0), so the estimator is undefined.")
}

of_replicates <- function(p) {
  phrase("{format_count(p$count)} of {counted(p$replicates, 'replicate')}")
}

fit_problem_records <- list(
  convergence = new_problem(
    text = "The fit did not converge.", class = "convergence",
    advice = function(p) {
      phrase(c(i = if (is.null(p$iterations)) "Simplify the model." else "It
        stopped after {counted(p$iterations, 'iteration')}. Raise
        `max_iterations`, or simplify the model."))
    }
  ),
  theta_zero = boundary_problem(
    "Theta is on its boundary of 0, where the counts fit any number of hidden
     holdings, so N is not identified.",
    "Try the geometric family, or Chao's lower bound.", "undefined"
  ),
  theta_infinite = boundary_problem(
    "Theta is on its boundary of infinity, where the model is Poisson.",
    "The counts show no overdispersion; use the Poisson family."
  ),
  omega_zero = boundary_problem(
    "Omega is on its boundary of 0, where nothing is inflated; standard errors
     take that as known.",
    "The profile and bootstrap intervals allow for the doubt."
  ),
  borrowed = new_problem(text = "No holding here has one or two cases, so the
    estimate adds none; the upper limit borrows the other areas' rate."),
  sigma_zero = new_problem(
    class = "boundary", on = "defined",
    text = "The variance of {list_text(typed(p$terms, 'label'))} is on its
      boundary of 0: the levels differ no more than chance explains.",
    advice = c(i = "Standard errors take that as known. The bounded range of a
      Chao fit allows for the doubt.")
  ),
  separation = new_problem(
    class = "separation", on = "undefined",
    text = "The data do not determine the effect of
      {list_text(typed(p$terms, 'label'))} (separation).",
    advice = function(p) {
      phrase(c(
        x = if (p$no_ones) {
          "No holding has exactly one case, so none is estimated to be hidden."
        } else {
          "N is NA for every sum that includes {rows_text(p$rows)}."
        },
        i = "This happens when {typed(p$cause, 'words')}.",
        i = if (p$firth) {
          "Merge levels, or use `penalty = \"firth\"` for a finite N."
        } else {
          "Merge levels, or drop the term."
        }
      ))
    }
  ),
  empty_histories = new_problem(
    class = "separation", on = "defined",
    text = "No holding is on exactly these lists:
      {list_text(typed(p$histories, 'label'))}. So the data give no finite value
      for {list_text(typed(p$terms, 'label'))}.",
    advice = c(i = "Check that the lists' identifiers match. Otherwise drop a
      term, or merge lists.")
  ),
  penalty = new_problem(
    text = "The data are separated, so N rests on Firth's penalty.",
    on = "defined"
  ),
  underflow = new_problem(
    text = "The rate is numerically 0 in {rows_text(p$unknown_rows)}.",
    advice = c(i = "Does an offset lack its `log()`, or is a covariate wild?"),
    class = "underflow"
  ),
  local_maximum = new_problem(
    text = "With so few distinct rows, a mixture with covariates has many
      maxima, and this may not be the highest.",
    advice = c(i = "Use fewer covariates or components."),
    class = "local_maximum", warns = "local_maximum"
  )
)

# Problems of an estimate that are only noted.
noted <- list(
  no_ones = "No holding has exactly one case, so none is estimated to be hidden;
    the interval does not measure the doubt in that.",
  corrected_without_twos = "No holding has exactly 2 cases (f2 = 0), so the
    estimate rests on the bias correction alone.",
  no_twos = function(p) lacks_count(2),
  no_threes = function(p) lacks_count(3),
  no_pair_low = function(p) lacks_count(p$pair),
  no_pair_high = function(p) lacks_count(p$pair + 1),
  only_ones = "Every holding has one case, so the estimator is undefined.",
  only_rare_ones =
    "Every count up to the cut-off is one, so the estimator is undefined.",
  open_too_low = "An open class hides frequencies that the estimator needs.",
  under_observed = "The estimator falls under the number observed.",
  few_ratios = "The regression needs two ratios of neighbouring frequencies.",
  needs_total = "An open class hides the number of cases: give total_cases.",
  open_within_cutoff = "An open class hides counts up to the cut-off of
    {typed(p$cutoff, 'words')}: lower cutoff, or give those counts.",
  no_overlap = "The lists share no holding, so they cannot show how many were
    missed. Holdings may be culled once found, or identifiers may not match.",
  no_second = "No holding has a second case, as when holdings are culled at
    their first, so the records cannot show how many were missed.",
  control_signs = "The records show signs of culling or follow-up, or of
    outbreaks, which can put this far out: see `until` in case_counts().",
  mostly_single = "Over three quarters of the holdings have one case. If they
    are culled once found, this is far too high: see `until` in case_counts().",
  window_unused = "This does not allow for the windows of `until`, and so is too
    high.",
  undated = "Cases with no date have no window, and so no range.",
  one_list = "Only one list found holdings here, so there is no overlap to
    estimate from.",
  beyond_profile = "The estimate is over its upper limit, as can happen when the
    table says very little under this model. Trust neither, and drop a term.",
  few_overlaps = "Too few holdings are on exactly one or two lists to give an
    estimate.",
  no_rate = "The counts do not determine the rate.",
  undetermined = "The fit does not determine N here.",
  all_incomplete = "Every holding here lacks a covariate.",
  incomplete = "{if (p$included) 'Includes' else 'Leaves out'}
    {counted(p$holdings)} lacking a covariate.",
  dominant = "The holding in row {typed(p$row, 'position')} stands for
    {format_percent(p$share, 0)} of the hidden total.",
  zero_rate =
    "A rate is estimated at or near zero, which hides any number of holdings.",
  robbins_twos = "With no count of holdings with 2 cases, the ones stand for no
    hidden holdings, so this is far too low.",
  prior_theta_zero =
    "The prior's theta is 0, so the counts allow far more hidden holdings.",
  one_rate = "With one rate for all, every area has the same completeness.",
  few_classes =
    "The classes are too few to determine the mixture; others fit as well.",
  no_average = "There is no N from {list_text(typed(p$models, 'label'))}, of
    weight {format_figure(p$weight, 2)}.",
  open_threes = "An open class hides the holdings with 3 cases, so the lower
    limit is the number observed.",
  capped = "The census has fewer holdings than the data allow, so the figures
    stop there.",
  no_case = "No case was found here, which does not show that there is none.",
  part_period = "This counts a period that the records cover only in part, so it
    cannot be compared with a whole one.",
  part_contrast = "The records cover a period here only in part, which may
    explain any change.",
  no_stratum = "A stratum has no estimate.",
  zero_stratum = "The ratio has no limits, as one of its figures is zero.",
  no_period = "A period has no estimate, or one of zero.",
  one_period = "There is only one period.",
  not_steady = "The change was not steady, so its average is a poor summary. The
    estimate was highest in {typed(p$highest, 'label')} and lowest in
    {typed(p$lowest, 'label')}.",
  part_left_out = "Leaves out {typed(p$periods, 'label')}, which the records
    cover only in part.",
  empty_left_out = "Leaves out the periods with no case, which have no
    estimate.",
  some_capped = "This rests on figures that stop at the census.",
  total = "The sum of the strata. A holding that is in several, as when years
    are added together, counts once in each.",
  no_upper_limit = "The likelihood sets no upper limit on N.",
  lower_too_low = "The lower limit is under the number of holdings observed.",
  no_width =
    "No holding is estimated to be hidden, so the interval has no width.",
  none_hidden = "No holding is estimated to be hidden; report the upper limit.",
  bootstrap_boundary = "On or near a boundary the bootstrap is too narrow; use
    the profile interval."
)

# Those that put its interval in doubt.
doubts <- list(
  no_limit = "A profile limit could not be found.",
  infinite_replicates = function(p) {
    phrase(if (!p$conditional) "N is infinite in {of_replicates(p)}." else "N is
      infinite in {of_replicates(p)}, so their variance is too; resample =
      \"population\" is more robust.")
  },
  failed_replicates = "Left out: {of_replicates(p)} that gave no estimate.",
  singular_variance = "The interval is too narrow: `vcov` leaves some
    coefficients no variance, as when clusters are too few or are a factor in
    the model.",
  few_clusters = "With {typed(p$clusters, 'count')} clusters, the interval may
    be far too narrow."
)

problem_records <- c(
  fit_problem_records, survey_problem_records, design_problem_records,
  cohort_problem_records,
  lapply(c(noted, survey_noted), function(text) new_problem(text = text)),
  lapply(doubts, function(text) {
    new_problem(text = text, warns = "interval", on = "defined")
  }),
  list(
    anchor_range = new_problem(text = "With a range for the survey's share, or
      without dates, there are limits but no estimate."),
    anchor_share = new_problem(warns = "anchor", text = "The survey found too
      few holdings for its share: even the upper limit is the number found. Is
      that share of holdings, and not of animals?"),
    implausible = new_problem(
      text = "Under 1 in 100 holdings would have been found, which is hard to
        believe.",
      warns = "implausible"
    ),
    unstable = new_problem(
      text = "A component with a rate near zero gives
        {format_percent(p$share, 0)} of the hidden holdings, so this estimate is
        unstable. Prefer \"smoothed\".",
      warns = "unstable"
    )
  )
)

# What each class of warning says of the estimates that raise it.
row_warnings <- c(
  undefined = "could not be made", interval = "lacked a sound interval",
  implausible = "came out absurdly large", unstable = "cannot be trusted",
  anchor = "contradicted the anchor's share",
  local_maximum = "may not come from the best fit"
)
