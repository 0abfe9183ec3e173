# Synthetic worlds that share no formula with the package. Their truths are
# counts. The benchmarks use them too.

# A line list of one year of a control programme, in which `controlled` is the
# date of a holding's cull or restriction, if it had one.
#
# The `affected` holdings have gamma rates of this mean `rate` and `shape`. A
# share `control` of those found is controlled after a `delay` in days, and then
# has `follow_up` cases on average in half a year. A case brings another within
# three days with the chance `batch`. A `season` of 1 is a sharp peak. A random
# survey visits a share `survey` of holdings, and a share `late` of holdings
# becomes affected only during the year.
programme <- function(affected = 500, rate = 1, shape = 2, control = 0,
                      delay = 30, follow_up = 0, batch = 0, season = 0,
                      survey = 0, year = 2023, late = 0) {
  found <- function(holding, day, stream) {
    data.frame(holding, day, stream = rep_len(stream, length(holding)))
  }
  all <- seq_len(affected)
  holding <- rep(all, rpois(affected, rgamma(affected, shape, shape / rate)))
  size <- length(holding)
  cases <- found(
    holding,
    sample(0:364, size, TRUE, 1 + season * cos(2 * pi * (0:364 - 90) / 365)),
    sample(c("notified", "fallen", "abattoir"), size, TRUE, c(0.5, 0.3, 0.2))
  )
  twins <- cases[runif(size) < batch, ]
  twins$day <- twins$day + sample(0:3, nrow(twins), TRUE)
  visited <- which(runif(affected) < survey)
  visits <- found(visited, sample(0:364, length(visited), TRUE), "survey")
  cases <- rbind(cases, twins, visits)
  onset <- (runif(affected) < late) * runif(affected, 0, 365)
  cases <- cases[cases$day >= onset[cases$holding], ]
  first <- tapply(cases$day, factor(cases$holding, all), min)
  controlled <- as.vector(ifelse(runif(affected) < control, first + delay, NA))
  cases <- cases[!(cases$day > controlled[cases$holding]) %in% TRUE, ]
  tested <- which(!is.na(controlled))
  tested <- rep(tested, rpois(length(tested), follow_up))
  later <- controlled[tested] + sample(180, length(tested), TRUE)
  cases <- rbind(cases, found(tested, later, "fallen"))
  cases <- cases[cases$day <= 364, ]
  cases <- cases[order(cases$day, runif(nrow(cases))), ]
  start <- as.Date(paste0(year, "-01-01"))
  data.frame(
    holding = sprintf("SYN-%d-%04d", year, cases$holding),
    date = start + cases$day, stream = cases$stream,
    controlled = start + controlled[cases$holding]
  )
}

# The holdings of such a line list, whose records cover whole years.
programme_holdings <- function(cases, ...) {
  years <- range(substr(cases$date, 1, 4))
  case_counts(cases, "holding", ...,
    date = "date", stream = "stream",
    from = paste0(years[1], "-01-01"), to = paste0(years[2], "-12-31")
  )
}
