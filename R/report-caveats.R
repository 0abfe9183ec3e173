# What could make an answer wrong. Each caveat has its `text`, and a function
# that says whether it `applies` to the leading rows `x` of the facts `shown`.
# They stand in order of weight, and page one has the first three that apply.

caveat <- function(applies, text) {
  list(applies = applies, text = gsub("\n +", " ", text))
}

has_streams <- function(x, shown) length(shown$about$streams) > 0

# Whether the range on page one rests on one of these kinds of evidence.
rests_on <- function(...) {
  function(x, shown) {
    evidence <- shown$about$control
    if (evidence == "none") {
      evidence <- if (has_streams(x, shown)) "overlaps" else "counts"
    }
    if (shown$about$doubt || isTRUE(all(x$untold | x$observed == 0))) {
      evidence <- "nothing"
    }
    evidence %in% c(...)
  }
}

has_check <- function(...) {
  function(x, shown) c(...) %in% shown$checks$check
}

holdings_caveat_records <- list(
  caveat(function(x, shown) x$part, "The records cover only a part of this year,
    so these figures cannot be compared with those of a whole year."),
  caveat(rests_on("nothing"), "The holdings found are only the least that were
    affected. More testing finds more, whatever the disease is doing."),
  caveat(rests_on("counts", "window"), "Holdings that would never report or be
    tested are not counted at all. If there are many, the true number is
    higher."),
  caveat(rests_on("overlaps"), "The range allows for up to a third of affected
    holdings being out of every stream's reach. If more are, the true number is
    higher."),
  caveat(rests_on("anchor"), "The survey must have drawn holdings at random, and
    the share given must be of holdings, not of animals. If it reached more than
    that share, the range is too high."),
  caveat(
    function(x, shown) x$estimate > 100 * x$observed,
    "Under 1 in 100 affected holdings would have been found, which is hard to
     believe. A holding's cases may have been recorded under different names."
  ),
  caveat(
    has_check("Signs that holdings share an identifier"),
    "Some holdings seem to share an identifier. They would be counted as one
     holding with several cases, which makes the range too low."
  ),
  caveat(
    function(x, shown) length(shown$groups) > 0 && !shown$about$identified,
    "The total takes every holding to be in one group only. If the groups
     overlap, it counts some holdings twice."
  ),
  caveat(
    function(x, shown) rests_on("counts", "window")(x, shown) & x$repeated < 10,
    "The estimate rests on the holdings with exactly two cases, and there were
     under ten. One or two more would change it a good deal."
  ),
  caveat(
    function(x, shown) rests_on("overlaps")(x, shown) & x$repeated < 10,
    "The estimate rests on the holdings that more than one stream found, and
     there were under ten. One or two more would change it a good deal."
  ),
  caveat(
    has_check(
      "Cases with no identifier", "Cases with no period or stratum",
      "Dates in the future"
    ),
    "Some cases lack a holding, a group or a credible date, so the figures may
     miss them. See the checks of the records."
  ),
  caveat(
    function(x, shown) {
      rests_on("counts")(x, shown) && has_check("Identical rows")(x, shown)
    },
    "Some records are identical. If they are one case entered twice, the range
     is too low."
  ),
  caveat(
    function(x, shown) x$upper >= x$census,
    "The range stops at the number of all holdings, so it relies on that number
     being complete."
  ),
  caveat(rests_on("window"), "The range is less sure if cases have a sharp
    season, or if many holdings became affected during the year."),
  caveat(
    function(x, shown) length(shown$trend) > 0,
    "A change in which holdings surveillance can reach would look like a change
     in the disease."
  )
)

applying <- function(records, x, shown) {
  kept <- Filter(function(record) {
    isTRUE(any(record$applies(x, shown)))
  }, records)
  vapply(kept, `[[`, "", "text")
}

holdings_caveats <- function(shown) {
  applying(holdings_caveat_records, shown$periods[shown$periods$lead, ], shown)
}

misfits <- c("misfit", "design_misfit", "dependence")

# The least p-value of the checks of the fit, allowing for their number.
fit_p_value <- function(shown) {
  p <- stats::na.omit(shown$goodness$p_value)
  if (length(p) == 0) NA else min(p * length(p), 1)
}

fits_badly <- function(x, shown) {
  any(misfits %in% shown$about$problems) || isTRUE(fit_p_value(shown) < 0.05)
}

has_problem <- function(...) {
  function(x, shown) c(...) %in% shown$about$problems
}

survey_caveat_records <- list(
  caveat(has_problem("convergence"), "The calculation did not settle on an
    answer, so none of these figures can be trusted."),
  caveat(has_problem("unidentified", "rival", "specificity_free"), "The results
    cannot tell false positives from true ones, so a very different prevalence
    explains them about as well."),
  caveat(has_problem("cohorts_differ", "wide_class"), "The model does not allow
    properly for the animals' ages or years of birth, so the figures may be far
    out. The annex says why."),
  caveat(fits_badly, "The results do not fit the model, so the figures and their
    ranges may be far out."),
  caveat(has_problem("free_herds", "herds_apart"), "More herds seem to have no
    infected animals than the model allows, so the figures may be far out."),
  caveat(function(x, shown) shown$about$average, "The average herd counts a
    small herd as much as a large one. Large herds are often more infected, so
    the share of all animals may be far higher. That needs each herd's size."),
  caveat(function(x, shown) shown$about$unknown_weights, "If the survey's
    weights include herd size, the share of herds is really the share of animals
    that live in such herds."),
  caveat(
    function(x, shown) !is.null(shown$herds) && !shown$about$counted,
    "The share of herds rests on an assumed shape for their differences, and may
     be far out for herds of a few animals."
  ),
  caveat(
    function(x, shown) {
      sum(shown$left_out$number) > 0.1 * sum(shown$tests$tested[1])
    },
    "Many samples gave no usable result. If they differ from the rest, the
     figures are out by more than their ranges show."
  ),
  caveat(has_problem("unconfirmed"), "One test seems to have been used only to
    confirm another, but every animal was taken to have had both."),
  caveat(has_problem("specificity_one"), "The test was taken never to give a
    false positive. If it does, the prevalence is lower."),
  caveat(
    function(x, shown) {
      with(shown$tests, c(
        sensitivity_lower == sensitivity_upper,
        specificity_lower == specificity_upper, shown$about$aged
      ))
    },
    "The figures take the tests' accuracy as known. Where few are infected, a
     small error in the rate of false positives changes them a good deal."
  ),
  caveat(
    function(x, shown) with(shown$about, varied && !national && !design),
    "The overall figure weights each group by its part in the sample. It is a
     national figure only if the sample mirrors the nation."
  ),
  caveat(
    function(x, shown) {
      is.null(shown$herds) && !shown$about$design && shown$about$unit != "herd"
    },
    "The animals are taken to have been drawn one by one. If they came in herds,
     the range is too narrow."
  ),
  caveat(function(x, shown) shown$about$unit == "pool", "If pooling dilutes
    samples more than the test's sensitivity allows, the figures are too low."),
  caveat(function(x, shown) TRUE, "Those that had no chance of being sampled
    may differ from those that had, and the ranges do not allow for that.")
)
