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

# A country of herds whose median size is `typical`. A share `affected` of herds
# of that size has infection, in a mean share `within` of its animals; and the
# logit of the first share rises `by_size` for each unit of log size.
country <- function(herds = 20000, typical = 50, affected = 0.25, by_size = 0.8,
                    within = 0.25) {
  shifts <- c(North = 0.5, East = 0, South = -0.5, West = -1)
  region <- sample(names(shifts), herds, TRUE, 4:1)
  size <- pmax(1, round(rlnorm(herds, log(typical), 1)))
  risk <- qlogis(affected) + shifts[region] + by_size * log(size / typical)
  infected <- (runif(herds) < plogis(risk)) *
    pmax(1, round(size * rbeta(herds, 4 * within, 4 * (1 - within))))
  data.frame(herd = seq_len(herds), region, size, infected, row.names = NULL)
}

# The shares of the animals infected and of the herds over a tenth, as counted.
country_truth <- function(herds) {
  c(
    animals = sum(herds$infected) / sum(herds$size),
    herds = mean(10 * herds$infected > herds$size)
  )
}

country_census <- function(herds) {
  aggregate(cbind(herds = 1, animals = size) ~ region, herds, sum)
}

# Tests up to 20 animals of each of these herds.
sample_herds <- function(herds, sensitivity = 0.9, specificity = 0.99) {
  n <- nrow(herds)
  herds$tested <- pmin(herds$size, 20)
  ill <- rhyper(n, herds$infected, herds$size - herds$infected, herds$tested)
  herds$positive <- rbinom(n, ill, sensitivity) +
    rbinom(n, herds$tested - ill, 1 - specificity)
  herds
}

country_survey <- function(herds, per_region = 80) {
  rows <- lapply(split(seq_len(nrow(herds)), herds$region), sample, per_region)
  sample_herds(herds[unlist(rows), ])
}

# The expected counts of three streams that watch a flock with a slow disease,
# and its true `prevalence` in each year, from sums over a grid of time and age.
# A share `born(cohort)` is infected at birth, and a share `reported(year)` of
# clinical cases is notified. Fallen stock are 5% of the animals a year, and 30%
# of those that fall ill. The test finds the last `part` of incubation. The grid
# has so many `steps` in a year of age.
flock <- function(born = function(cohort) 0.003 * 0.8^(cohort - 2000),
                  reported = function(year) 0.05, years = 2002:2012,
                  tested = 10000, part = 0.25, steps = 48) {
  age <- rep(ppoints(11 * steps, 0.5) * 11, each = 2 * steps)
  time <- ppoints(2 * steps, 0.5) + 1e-4
  share <- proportions(gb_flock_ages$share[floor(age) + 1])
  adults <- share * (age > 1.5)
  well <- plnorm(age, 1.052, 0.365, FALSE)
  onset <- dlnorm(age, 1.052, 0.365) / well
  found <- 1 - plnorm(age / (1 - part), 1.052, 0.365, FALSE) / well
  do.call(rbind, lapply(years, function(year) {
    b <- born(floor(year + time - age))
    infected <- b * well / (1 - b + b * well)
    dying <- 0.3 * infected * onset
    data.frame(
      stream = c("abattoir", "fallen", "clinical"), year,
      age_from = c(1.5, 1.5, 0), age_to = 11, sampled = c(tested, tested, NA),
      expected = c(
        tested * weighted.mean(infected * found, adults),
        tested * sum(adults * (0.05 * infected * found + dying)) /
          sum(adults * (0.05 + dying)),
        3e7 * reported(year) * sum(share * infected * onset)
      ),
      prevalence = sum(share * infected)
    )
  }))
}

# The counts, with negative binomial noise of this `size`.
watch_flock <- function(flock, size = 1e12) {
  cbind(flock[1:5], cases = rnbinom(nrow(flock), size, mu = flock$expected))
}
