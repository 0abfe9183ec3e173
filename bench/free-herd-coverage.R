# How often the limits of a fit with free herds and no `herd_size` hold the
# truth, in synthetic surveys of endless herds. Writes a table of
# vignette("surveys").
# Usage: Rscript bench/free-herd-coverage.R [surveys in a cell]
source("bench/common.R")
surveys <- as.integer(c(commandArgs(TRUE), 500)[1])

# `truth` is the mean prevalence, the share of herds over 10%, and the share
# with any infection. A limit that could not be found counts as a miss.
coverage <- function(draw, truth, sensitivity, specificity) {
  held <- suppressMessages(suppressWarnings(replicate(surveys, {
    herds <- draw()
    fit <- fit_prevalence(positive ~ (1 | herd), herds, herds$tested,
      sensitivity = sensitivity, specificity = specificity, affected = ~1
    )
    found <- list(
      prevalence(fit), prevalence(fit, of = "herds", above = 0.1),
      prevalence(fit, of = "herds")
    )
    mapply(function(x, true) x$lower <= true && true <= x$upper, found, truth)
  })))
  shares <- rowMeans(held & !is.na(held))
  data.frame(
    animals = shares[1], over_tenth = shares[2], any = shares[3],
    failed = sum(is.na(held))
  )
}

# The quantile function of the prevalence in affected herds. The fit's model is
# true of the first alone.
shapes <- list(
  normal = function(u) stats::plogis(stats::qnorm(u, -1, 0.8)),
  beta = function(u) stats::qbeta(u, 1.5, 4)
)
cells <- expand.grid(
  affected = c(0.05, 0.2, 0.5, 0.8, 1), shape = names(shapes),
  stringsAsFactors = FALSE
)
write_figures(name = "free-herd-coverage.csv", each_cell(cells, function(cell) {
  within <- shapes[[cell$shape]]
  all <- within(stats::ppoints(1e5))
  draw <- function() {
    infected <- within(stats::runif(80)) * (stats::runif(80) < cell$affected)
    positive <- stats::rbinom(80, 30, 0.01 + 0.89 * infected)
    data.frame(herd = 1:80, tested = 30, positive)
  }
  coverage(draw, cell$affected * c(mean(all), mean(all > 0.1), 1), 0.9, 0.99)
}))
