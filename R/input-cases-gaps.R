# Whether the records stop short of a period's end, judged from the dates alone.
# The days after the last case are either observed and empty, or not observed.
# Poisson regressions of the cases on time are fitted both ways. The records
# stop short if no model that fits the cases nearly as well as the best one can
# also explain the empty days, by a rare disease, a decline or a season's end.

# A gap is too small to matter if it lacks under this share of the period.
gap_share <- 0.04
days_in_year <- 365.25

# `days` are the cases' dates as numbers, and `holding` numbers their holdings.
# The last case lies in the period whose first and last days are `bounds`. To
# ask about the start of the records, negate the days and the bounds.
stops_short <- function(days, holding, bounds) {
  last <- max(days)
  gap <- bounds[2] - last
  if (gap <= gap_share * diff(bounds)) {
    return(FALSE)
  }
  # Dates may be recorded by week or by month, and offices shut for four days.
  distinct <- sort(unique(days))
  step <- min(diff(distinct), Inf)
  if (gap <= step + 3) {
    return(FALSE)
  }
  # Nothing need be fitted if the last year's rate puts few cases in the gap.
  recent <- min(days_in_year, last - distinct[1])
  if (gap * sum(days >= last - recent) / recent < 2) {
    return(FALSE)
  }
  !is_gap_explained(bin_cases(days, holding, bounds[2], step), last, bounds)
}

# Whether a model of the `bins` can explain those after the `last` case.
is_gap_explained <- function(bins, last, bounds) {
  models <- gap_models(bins, bounds[2] - last)
  seen <- bins$end <= last
  cut <- lapply(models, fit_bins, bins, seen)
  # A little over BIC's penalty, as there are many models to fit by chance.
  penalty <- 1.25 * log(sum(bins$cases))
  score <- function(fit, scale) fit$deviance / scale + penalty * fit$rank
  scale <- bin_dispersion(cut[[which.min(vapply(cut, score, 0, 1))]])
  scores <- vapply(cut, score, 0, scale)
  # A gap adds about twice the cases expected in it to the deviance.
  usual <- sum(bins$cases) / sum(bins$days[seen]) * diff(bounds)
  trifle <- gap_share * sum(bins$cases[bins$end >= bounds[1]])
  most <- min(scores) + 2 * max(telling_gap(usual), trifle / scale)
  for (k in order(scores)[sort(scores) < most]) {
    if (score(fit_bins(models[[k]], bins, TRUE), scale) < most) {
      return(TRUE)
    }
  }
  FALSE
}

# The cases that an empty gap must lack to count against the records, given the
# `usual` cases in a period. Chance empties a gap of five once in 150 files.
# With more cases the test can be stricter, and still notice a missing quarter.
telling_gap <- function(usual) min(max(5, 0.18 * usual), 8)

# The last six years of cases and the gap up to `edge`, in bins of a fortnight,
# or less in a short file. Each bin has its `end`, its `days` and its `cases`.
# A holding's cases come in clusters, so those in a pair of bins count as one.
bin_cases <- function(days, holding, edge, step) {
  last <- max(days)
  first <- max(min(days), last - floor(6 * days_in_year))
  width <- max(step, min(14, ceiling((last - first) / 24)))
  before <- rev(seq(last, first, by = -width))
  end <- unique(c(before, seq(last, edge, by = width), edge))
  recent <- days >= first
  bin <- length(before) - (last - days[recent]) %/% width
  cluster <- group_numbers(list(holding[recent], (length(before) - bin) %/% 2))
  list(
    end = end, days = diff(c(first - 1, end)),
    cases = sum_by(1 / tabulate(cluster)[cluster], bin, length(end))
  )
}

# A model matrix for each way in which the rate of cases may change with time.
gap_models <- function(bins, gap) {
  edge <- max(bins$end)
  ago <- (edge - bins$end + (bins$days - 1) / 2) / days_in_year
  steady <- matrix(1, length(ago))
  trend <- cbind(1, ago)
  season <- cbind(sinpi(2 * ago), cospi(2 * ago))
  sharp_season <- cbind(season, sinpi(4 * ago), cospi(4 * ago))
  models <- list(
    steady, trend, cbind(trend, ago^2), cbind(1, season), cbind(1, sharp_season)
  )
  if (sum(bins$days) - gap <= days_in_year) {
    return(models)
  }
  year <- (edge - bins$end) %/% days_in_year
  yearly <- outer(year, unique(year), `==`) + 0
  # The gap's own time of year, which in the other years may be as empty.
  as_gap <- ago %% 1 < gap / days_in_year
  c(models, list(
    yearly, cbind(yearly, season), cbind(yearly, sharp_season),
    cbind(1, as_gap), cbind(1, season, as_gap),
    cbind(yearly, sharp_season, as_gap)
  ))
}

# A season with no case takes a rate to zero, of which glm.fit() would warn.
fit_bins <- function(model, bins, rows) {
  suppressWarnings(stats::glm.fit(
    model[rows, , drop = FALSE], bins$cases[rows],
    offset = log(bins$days[rows]), family = stats::quasipoisson(),
    control = list(epsilon = 1e-4)
  ))
}

# How many times more the bins vary than Poisson counts do, as far as is sure.
# Bins that expect under one case say little, and would make this erratic.
bin_dispersion <- function(fit) {
  expected <- fit$fitted.values
  squares <- ((fit$y - expected)^2 / expected)[expected >= 1]
  max(1, sum(squares) / stats::qchisq(0.75, max(length(squares) - fit$rank, 1)))
}
