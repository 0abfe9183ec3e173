# How often the default bounded range, and the trend from it, hold the truth in
# synthetic populations. Usage: Rscript bench/range-coverage.R [populations]

source("bench/common.R")
populations <- as.integer(c(commandArgs(trailingOnly = TRUE), 1000)[1])

gamma <- function(shape) function(n) stats::rgamma(n, shape, shape)
two <- function(low, share) {
  high <- (1 - share * low) / (1 - share)
  function(n) ifelse(stats::runif(n) < share, low, high)
}
# Each has a mean of 1.
shapes <- list(
  "one rate" = function(n) rep(1, n), "gamma 4" = gamma(4),
  "gamma 2" = gamma(2), "gamma 1" = gamma(1), "gamma 0.5" = gamma(0.5),
  "uniform" = function(n) stats::runif(n, 0, 2),
  "log-normal 0.5" = function(n) stats::rlnorm(n, -0.125, 0.5),
  "log-normal 1" = function(n) stats::rlnorm(n, -0.5, 1),
  "two rates" = two(0.4, 0.5), "two rates, far apart" = two(0.2, 0.7),
  "gamma 0.25" = gamma(0.25), "half near zero" = two(0.01, 0.5)
)

# Each gives holdings' `cases`, their `rate` or odds, and any other columns.
designs <- list(
  plain = function(rate) {
    data.frame(rate, cases = stats::rpois(length(rate), rate))
  },
  covariate = function(rate) {
    size <- sample(c(25, 50, 100, 200, 400), length(rate), TRUE)
    cases <- stats::rpois(length(rate), rate * (size / 100)^0.4)
    data.frame(rate, size, cases)
  },
  "5 tested" = function(rate) tested(rate, 5),
  "2 to 10 tested" = function(rate) {
    tested(rate, sample(2:10, length(rate), TRUE))
  }
)
tested <- function(rate, m) {
  data.frame(rate, m, cases = stats::rbinom(length(rate), m, rate / (5 + rate)))
}

ranges <- function(data, by) {
  formula <- if (is.null(data$size)) cases ~ 1 else cases ~ log(size)
  data <- data[data$cases > 0, ]
  # Like holdings share a row.
  key <- Reduce(function(a, b) a * 1e4 + b, data[names(data) != "rate"])
  data$n <- tabulate(match(key, key), length(key))
  suppressWarnings(popsize(formula, data[data$n > 0, ], "bounded", by,
    weights = !!quote(n), tested = !!(if (!is.null(data$m)) quote(m))
  ))
}

summarise <- function(found, truth) {
  holds <- found$lower <= truth & truth <= found$upper
  data.frame(
    populations = nrow(found), coverage = mean(holds %in% TRUE),
    upper = stats::median(found$upper / truth, na.rm = TRUE),
    unbounded = mean(!is.finite(found$upper))
  )
}

# At most about a million holdings at a time.
in_batches <- function(populations, size, run) {
  batch <- split(1:populations, 1:populations %/% ceiling(1e6 / size))
  do.call(rbind, lapply(batch, function(ids) tidy(run(ids))))
}

run_cell <- function(design, shape, mean, size, seed) {
  set.seed(seed)
  draw <- function(ids, size, mean) {
    rate <- mean * shapes[[shape]](size * length(ids))
    cbind(designs[[sub("trend.*", "plain", design)]](rate), id = rep(ids, size))
  }
  many <- draw(1, 3e5, mean)
  missed <- many$rate[many$cases == 0]
  trend <- startsWith(design, "trend")
  years <- if (design == "trend, 2 years") 0:1 else 0:3
  found <- in_batches(populations * (1 + trend), size * 3^trend, function(ids) {
    if (!trend) {
      return(ranges(draw(ids, size, mean), ~id))
    }
    # Affected holdings fall by a fifth a year.
    gain <- if (design == "trend, rates rising") 1.1 else 1
    data <- do.call(rbind, lapply(years, function(year) {
      cbind(draw(ids, round(size * 0.8^year), mean * gain^year), year)
    }))
    suppressWarnings(popsize_trend(ranges(data, ~ id + year)))
  })
  names(found) <- sub(
    "conf.high", "upper", sub("conf.low", "lower", names(found))
  )
  data.frame(
    design, shape, mean, size, v = stats::var(missed) / base::mean(missed)^2,
    summarise(found, if (trend) 0.8 else size)
  )
}

cells <- expand.grid(
  shape = names(shapes), mean = c(0.5, 1.5), size = c(100, 300, 3000),
  design = c(
    names(designs), "trend, 2 years", "trend, 4 years", "trend, rates rising"
  ),
  stringsAsFactors = FALSE
)
cells$seed <- seq_len(nrow(cells))
figures <- do.call(rbind, parallel::mclapply(cells$seed, function(i) {
  do.call(run_cell, cells[i, ])
}, mc.cores = if (.Platform$OS.type == "unix") 2 else 1))
write_figures(figures, "range-coverage.csv")
within <- figures[figures$v < 2.05, ]
print(stats::aggregate(coverage ~ design + size, within, min))
