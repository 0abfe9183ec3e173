# How often each 95% interval holds the true N, in synthetic populations drawn
# by R's own generators. Writes the table that vignette("intervals") shows.
# Usage: Rscript bench/coverage.R [pattern of scenarios to run again]

source("bench/common.R")

populations <- 2000
replicates <- 399
output <- "inst/extdata/coverage.csv"

counts <- list(
  poisson = function(mu) stats::rpois(length(mu), mu),
  geometric = function(mu) stats::rgeom(length(mu), 1 / (1 + mu)),
  negbin = function(mu) stats::rnbinom(length(mu), 2, mu = 2 * mu),
  mixture = function(mu) {
    stats::rpois(length(mu), mu * sample(c(0.5, 2), length(mu), TRUE))
  }
)

models <- list(
  poisson = fit_truncated, zelterman = fit_zelterman, chao = fit_chao,
  geometric = function(...) fit_truncated(..., family = "geometric"),
  negbin = function(...) fit_truncated(..., family = "negbin")
)

true_counts <- c(
  poisson = "poisson", zelterman = "poisson", chao = "poisson",
  geometric = "geometric", negbin = "negbin"
)

# Sizes run from 25 to 400 animals, and the mean count from 0.57 to 1.74.
draw_holdings <- function(scenario) {
  size <- sample(25 * 2^seq(0, 4, 0.5), scenario$holdings, TRUE)
  slope <- if (scenario$covariates == "none") 0 else 0.4
  cases <- counts[[scenario$counts]]((size / 100)^slope)
  if (scenario$covariates == "missing") {
    size[stats::runif(length(size)) < 0.15] <- NA
  }
  data.frame(cases, size)[cases > 0, ]
}

# For each kind of interval, whether it holds N; NA if there is none.
try_intervals <- function(scenario) {
  formula <- if (scenario$covariates == "none") cases ~ 1 else cases ~ log(size)
  fit <- models[[scenario$model]](formula, draw_holdings(scenario))
  holds <- function(...) {
    result <- popsize(fit, ..., replicates = replicates, threads = 1)
    result$lower <= scenario$holdings & scenario$holdings <= result$upper
  }
  kinds <- c("conditional", "population", "parametric")
  local <- scenario$model %in% c("zelterman", "chao")
  c(
    lognormal = holds(), wald = holds(interval = "wald"),
    profile = if (local) NA else holds(interval = "profile"),
    vapply(kinds, function(x) holds(interval = "bootstrap", resample = x), NA)
  )
}

measure <- function(scenario) {
  set.seed(2008)
  held <- suppressMessages(suppressWarnings(
    replicate(populations, try_intervals(scenario))
  ))
  out <- data.frame(
    scenario, as.list(round(rowMeans(held, na.rm = TRUE), 4)),
    no_estimate = sum(is.na(held["lognormal", ]))
  )
  message(paste(out, collapse = " "))
  out
}

grid <- function(...) expand.grid(..., stringsAsFactors = FALSE)
true <- grid(
  covariates = c("none", "size", "missing"), holdings = c(300, 1000),
  model = names(models)
)
true$counts <- true_counts[true$model]
false <- grid(
  covariates = "size", holdings = 300, counts = c("mixture", "geometric"),
  model = c("poisson", "zelterman", "chao")
)
scenarios <- rbind(cbind(true, true = TRUE), cbind(false, true = FALSE))
scenarios <- scenarios[c("true", "model", "counts", "holdings", "covariates")]

name <- function(x) do.call(paste, x[names(scenarios)])
pattern <- c(commandArgs(trailingOnly = TRUE), "")[1]
chosen <- scenarios[grepl(pattern, name(scenarios)), ]
results <- do.call(rbind, lapply(split(chosen, seq_len(nrow(chosen))), measure))
if (file.exists(output)) results <- rbind(results, utils::read.csv(output))
results <- results[stats::na.omit(match(name(scenarios), name(results))), ]
utils::write.csv(results, output, row.names = FALSE, quote = FALSE)
