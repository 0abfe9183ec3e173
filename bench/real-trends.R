# The record of the bounded range's trend on real series whose zeros are known.
# Usage: Rscript bench/real-trends.R
#
# Each series is taken as it is, and then as if detection had improved: each
# case is kept with a chance that rises from a half in the first year to 1 in
# the last. Thinning is random, so its row has medians and shares of 200 draws.

source("bench/common.R")
counts <- reference_file("known_trends.csv")

slope <- function(totals, years) {
  exp(stats::coef(stats::lm(log(totals) ~ years))[[2]])
}

record <- function(series, thinned) {
  totals <- c(xtabs(frequency ~ year, series))
  years <- as.numeric(names(totals))
  units <- series[rep(seq_len(nrow(series)), series$frequency), ]
  kept <- 1 - thinned * (max(years) - units$year) / diff(range(years)) / 2
  draws <- do.call(rbind, lapply(seq_len(if (thinned) 200 else 1), function(i) {
    cases <- stats::rbinom(nrow(units), units$count, kept)
    seen <- data.frame(cases, year = units$year)[cases > 0, ]
    tidy(suppressWarnings(
      popsize_trend(popsize(cases ~ 1, seen, "bounded", by = ~year))
    ))
  }))
  # A draw with no limits counts as a miss.
  holds <- function(truth, lower, upper) {
    mean((lower <= truth & truth <= upper) %in% TRUE)
  }
  middle <- function(x) stats::median(x, na.rm = TRUE)
  truth <- slope(totals, years)
  latest <- totals[[length(totals)]] / totals[[length(totals) - 1]]
  data.frame(
    table = series$table[1], thinned, years = length(years),
    draws = nrow(draws), truth, found = middle(draws$found),
    estimate = middle(draws$estimate), lower = middle(draws$conf.low),
    upper = middle(draws$conf.high),
    held = holds(truth, draws$conf.low, draws$conf.high),
    finite = mean(is.finite(log(draws$conf.high / draws$conf.low))),
    unsteady = mean(draws$steady %in% FALSE), latest_truth = latest,
    latest_held = holds(latest, draws$latest_lower, draws$latest_upper)
  )
}

set.seed(1)
figures <- do.call(rbind, lapply(split(counts, counts$table), function(series) {
  rbind(record(series, FALSE), record(series, TRUE))
}))
write_figures(figures, "real-trends.csv")
print(figures, digits = 3, row.names = FALSE)
