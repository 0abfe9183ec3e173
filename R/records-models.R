# A count model is a family of distributions inside a way of observing it. The
# core knows both by the same names.

# A linear predictor besides the count's.
new_part <- record_maker(
  # Makes its formula from the model's, the argument of its name, and the data.
  read = NA,
  # A part with no link is no parameter, but a number known for each holding.
  link = NULL, parameter = NULL,
  # Each boundary, named by the code of its problem: the predictor's `limit`,
  # the parts whose drift the boundary `explains`, and whether N is `unknown`.
  boundaries = list()
)

new_family <- record_maker(
  words = NA, link = "log", parts = list(),
  # What the count's predictor is, and what it is in a model of ones and twos.
  heading = "Log of the mean count",
  local_heading = "Log odds of two cases against one",
  # The families that it is a special case of, and whether on their boundary.
  nests_in = logical(), penalties = "none",
  # Whether it is a Poisson whose rates have a gamma distribution.
  gamma_rates = FALSE,
  # Refuses counts outside its range.
  check = function(design, rows) NULL
)

families <- list(
  poisson = new_family(
    words = "Poisson", nests_in = c(negbin = TRUE), gamma_rates = TRUE,
    penalties = c("none", "firth")
  ),
  geometric = new_family(
    words = "geometric", nests_in = c(negbin = FALSE), gamma_rates = TRUE
  ),
  negbin = new_family(
    words = "negative binomial", gamma_rates = TRUE,
    parts = list(dispersion = new_part(
      read = formula_part, link = "log", parameter = "theta",
      boundaries = list(
        theta_zero = list(
          limit = -Inf, explains = c("count", "dispersion"), unknown = TRUE
        ),
        theta_infinite = list(limit = Inf, explains = "dispersion")
      )
    ))
  ),
  binomial = new_family(
    words = "binomial", link = "logit", heading = "Log odds of a case",
    local_heading = "Log odds of a case, from the ones and twos",
    parts = list(tested = new_part(read = known_part)),
    check = function(design, rows) {
      tested <- design$offset$tested
      check_whole_values(tested, "tested", "tested", rows, limits$count)
      refuse_rows(
        pmax(design$count, 1) > tested & design$weight > 0, "tested", "tested",
        "be at least 1, and at least the number of cases", tested, rows
      )
    }
  )
)

# In `title`, `method` and `assumes`, FAMILY stands for the family.
new_observation <- record_maker(
  title = NA, method = NA, assumes = NA, meaning = NULL,
  # The counts in the likelihood, and the count that no open class may hide.
  range = c(1, Inf), edge = -1,
  parts = list(), penalties = "none",
  # Whether it takes smooths and random intercepts.
  smooths = FALSE,
  # A link to use in place of the family's.
  link = NULL,
  # The data that would separate a level, in the words of the warning.
  separation = "the holdings of a level all have one case, or an open class",
  # The model's name in the core, if that differs; and the core's name for each
  # of its smoothing methods.
  engine = NULL, smoothers = character(),
  # Other methods that its fits offer.
  methods = character(),
  # Whether the papers give completeness the Wald limits of its rate.
  rate_limits = FALSE,
  solve = solve_regression, class = NULL
)

local_observation <- function(...) {
  new_observation(
    ...,
    range = c(1, 2), edge = 2, penalties = c("none", "firth"), link = "logit",
    smooths = TRUE,
    separation = "a level has ones but none with two cases, or the reverse"
  )
}

assumes_family <- function(where) {
  paste0(
    "FAMILY counts", where,
    ", hidden holdings included; N is too low if they vary more than that."
  )
}

inflation_part <- list(inflation = new_part(
  read = bar_part, link = "logit", parameter = "omega",
  boundaries = list(omega_zero = list(limit = -Inf, explains = "inflation"))
))

one_inflated <- function(among, chance) {
  new_observation(
    title = "One-inflated FAMILY model", parts = inflation_part,
    method = paste0("one_inflated_", among, "_FAMILY"),
    assumes = assumes_family(" but for excess ones"),
    meaning = paste("Omega is the chance that", chance),
    separation = "a level has nothing but ones, or no excess of ones"
  )
}

observations <- list(
  truncated = new_observation(
    title = "Zero-truncated FAMILY model", method = "FAMILY",
    assumes = assumes_family(""), penalties = c("none", "firth"),
    smooths = TRUE, smoothers = c(smoothed = "gamma")
  ),
  ones_excluded = new_observation(
    title = "Truncated FAMILY model, ones excluded",
    method = "ones_excluded_FAMILY", range = c(2, Inf), edge = 1,
    smooths = TRUE,
    assumes = assumes_family(" but for excess ones"),
    separation = "no holding of a level has more than two cases"
  ),
  zelterman = local_observation(
    title = "Zelterman regression", method = "zelterman", rate_limits = TRUE,
    assumes = "that the Poisson rate seen in holdings with one or two cases
      holds for all like them."
  ),
  chao = local_observation(
    title = "Chao regression", method = "chao", methods = "bounded",
    assumes = "FAMILY counts within holdings; N is a lower bound if their rates
      vary beyond the covariates."
  ),
  zero_inflated = new_observation(
    title = "Zero-inflated FAMILY model", method = "zero_inflated_FAMILY",
    range = c(0, Inf), edge = 0, parts = inflation_part,
    assumes = assumes_family(" on affected holdings"),
    meaning = "Omega is the chance that a holding is free of disease, and so a
      certain zero.",
    separation = "the holdings of a level have no cases, or no excess zeros"
  ),
  one_inflated_observed = one_inflated(
    "observed", "an observed holding shows one case whatever its true count."
  ),
  one_inflated_population = one_inflated(
    "population", "an affected holding has exactly one case whatever its rate."
  ),
  mixture = new_observation(
    title = "Zero-truncated Poisson mixture", method = "mixture",
    assumes = "Poisson counts at the fitted mixture of rates; N is too low if
      some holdings have rates lower than any that the counts reveal.",
    engine = "truncated", solve = solve_mixture, class = "hiddenherd_mixture",
    smoothers = c(
      smoothed = "smoothed_mixture", mixture = "mixture", robbins = "robbins"
    )
  )
)

# For each link, its inverse and the slope of that inverse.
prediction_scales <- list(
  identity = list(back = identity, slope = function(x) 1),
  log = list(back = exp, slope = exp),
  logit = list(back = stats::plogis, slope = stats::dlogis)
)
