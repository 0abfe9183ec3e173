# How often the limits of a fit with `herd_size` hold a counted truth: in
# synthetic countries, and in surveys drawn from real populations. Writes two
# tables of vignette("surveys"). Needs HIDDENHERD_REFERENCE_DATA.
# Usage: Rscript bench/herd-coverage.R [surveys in a cell]
source("bench/common.R")
source("tests/testthat/helper-worlds.R")
surveys <- as.integer(c(commandArgs(TRUE), 300)[1])

# `ask` makes a survey, and returns a result for each `truth`. A limit that
# could not be found counts as a miss.
coverage <- function(ask, truth) {
  held <- suppressMessages(suppressWarnings(replicate(surveys, {
    mapply(function(true, x) x$lower <= true && true <= x$upper, truth, ask())
  })))
  as.list(rowMeans(held & !is.na(held)))
}

countries <- data.frame(per_region = c(rep(80, 6), 20), country = c(
  "", "by_size = 0", "by_size = -0.8", "typical = 8", "affected = 0.03",
  "affected = 0.8, within = 0.5", "affected = 0.03"
))
write_figures(name = "herd-coverage.csv", each_cell(countries, function(cell) {
  herds <- eval(str2lang(paste0("country(", cell$country, ")")))
  nation <- country_census(herds)
  truth <- country_truth(herds)
  coverage(truth = c(truth, unsized = truth[["animals"]]), function() {
    drawn <- country_survey(herds, cell$per_region)
    fit <- function(sizes) {
      fit_prevalence(positive ~ region + (1 | herd), drawn, drawn$tested,
        sensitivity = 0.9, specificity = 0.99, herd_size = sizes
      )
    }
    sized <- fit(drawn$size)
    list(
      prevalence(sized, nation, weights = nation$animals),
      prevalence(
        sized, nation, weights = nation$herds, of = "herds", above = 0.1
      ),
      prevalence(fit(NULL), nation, weights = nation$animals)
    )
  })
}))

# Herds are drawn with replacement, as if from a large population like the real
# one. The test is perfect.
real <- reference_file("known_herds.csv")
cells <- expand.grid(
  table = unique(real$table), drawn = c(30, 400), stringsAsFactors = FALSE
)
write_figures(name = "real-herds.csv", each_cell(cells, function(cell) {
  all <- real[real$table == cell$table, ]
  all <- data.frame(size = all$animals, infected = all$positive)
  truth <- c(country_truth(all), any = mean(all$infected > 0))
  c(median_size = stats::median(all$size), coverage(truth = truth, function() {
    x <- sample_herds(all[sample(nrow(all), cell$drawn, TRUE), ], 1, 1)
    x$herd <- seq_len(nrow(x))
    fit <- fit_prevalence(positive ~ (1 | herd), x, x$tested,
      sensitivity = 1, specificity = 1, herd_size = x$size
    )
    list(
      prevalence(fit), prevalence(fit, of = "herds", above = 0.1),
      prevalence(fit, of = "herds")
    )
  }))
}))
