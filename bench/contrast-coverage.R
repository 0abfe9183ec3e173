# How often the limits of a contrast between two correlated rows hold the truth,
# in synthetic data: by our rule, and by the usual formula with a term for the
# correlation. It remakes inst/extdata/contrast-coverage.csv.
# Usage: Rscript bench/contrast-coverage.R

source("bench/common.R")
set.seed(1)

# Whether each rule holds the difference, and then the ratio, of the `truth`.
held <- function(rows, truth) {
  shared <- attr(rows, "made")[[1]]$shared
  r <- sum(shared[[1]][, 1] * shared[[2]][, 2], na.rm = TRUE)
  scales <- list(difference = identity, ratio = log)
  unlist(Map(scales, names(scales), f = function(on, kind) {
    ours <- compare_strata(rows, contrast = kind)
    down <- on(rows$estimate) - on(rows$lower)
    up <- on(rows$upper) - on(rows$estimate)
    reach <- function(a, b) sqrt(max(a^2 + b^2 - 2 * r * a * b, 0))
    gap <- diff(on(truth))
    error <- gap - diff(on(rows$estimate))
    within <- on(ours$lower) <= gap & gap <= on(ours$upper)
    usual <- error >= -reach(down[2], up[1]) & error <= reach(up[2], down[1])
    c(within, usual) + 0 * sum(down, up)
  }))
}

cell <- function(design, run) {
  found <- replicate(1000, suppressMessages(suppressWarnings(run())))
  coverage <- matrix(rowMeans(found, na.rm = TRUE), 2)
  data.frame(
    design, contrast = c("difference", "ratio"),
    ellipse = coverage[1, ], formula = coverage[2, ]
  )
}

holdings <- lapply(list(c(200, 200), c(200, 400), c(1000, 2000)), function(n) {
  cell(paste("Holdings:", n[1], "and", n[2]), function() {
    all <- data.frame(group = rep(1:2, n), x = rnorm(sum(n)))
    all$cases <- rpois(sum(n), exp(0.4 * all$x - 0.9))
    held(popsize(fit_chao(cases ~ x, all[all$cases > 0, ]), ~group), n)
  })
})
surveys <- lapply(list(c(0.1, 0.1), c(0.1, 0.2), c(0.3, 0.5)), function(p) {
  cell(paste("Survey:", p[1], "and", p[2]), function() {
    rows <- data.frame(region = c("A", "B"))
    rows$y <- rbinom(2, 3000, 0.04 + 0.81 * p)
    study <- data.frame(
      test = "y", status = c("infected", "healthy"), tested = c(30, 100),
      positive = rbinom(2, c(30, 100), c(0.85, 0.04))
    )
    fit <- fit_prevalence(y ~ region, rows, 3000, validation = study)
    held(prevalence(fit), p)
  })
})
figures <- do.call(rbind, c(holdings, surveys))
print(figures)
write_figures(figures, "contrast-coverage.csv")
