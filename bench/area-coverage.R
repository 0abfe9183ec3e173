# How often an area's limits hold its true total: in real data whose zeros we
# hide, and in synthetic nations. Writes the tables of vignette("counties").
source("bench/common.R")
options(hiddenherd.threads = 1)

# Each method's limits for the areas in which a case was seen.
area_limits <- function(seen, fixed = count ~ 1, smoothed = TRUE) {
  fit <- function(fitter, formula) fitter(formula, seen, weights = frequency)
  effect <- fit(fit_chao, stats::update(fixed, . ~ . + (1 | area)))
  c(
    list(
      area_effect = popsize(effect, by = ~area, method = "bounded"),
      alone = popsize(count ~ 1, seen,
        weights = frequency, by = ~area, method = "bounded"
      )
    ),
    if (smoothed) {
      list(smoothed = popsize(fit(fit_mixture, fixed), ~area, replicates = 200))
    }
  )
}

score <- function(limits, truth) {
  do.call(rbind, Map(function(x, method) {
    total <- truth[as.character(x$area)]
    data.frame(
      method,
      held = (x$lower <= total & total <= x$upper) %in% TRUE,
      under = (x$upper < total) %in% TRUE, upper = x$upper / total,
      narrowing = x$upper / limits$alone$upper,
      large = total >= stats::quantile(truth, 0.8)
    )
  }, limits, names(limits)))
}

summarise <- function(scores, ...) {
  do.call(rbind, lapply(split(scores, scores$method), function(x) {
    data.frame(...,
      method = x$method[1], areas = nrow(x), held = mean(x$held),
      held_large = mean(x$held[x$large]), under = mean(x$under),
      upper = stats::median(x$upper, na.rm = TRUE),
      narrowing = stats::median(x$narrowing, na.rm = TRUE)
    )
  }))
}

real <- reference_file("known_areas.csv")
record <- do.call(rbind, lapply(split(real, real$set), function(set) {
  set.seed(1)
  limits <- suppressWarnings(area_limits(set[set$count > 0, ]))
  truth <- tapply(set$frequency, set$area, sum)
  summarise(score(limits, truth), set = set$set[1])
}))
print(record, digits = 2, row.names = FALSE)
write_figures(record, "known-areas.csv")

# Sixty counties, of about 20 affected holdings on average. `v` is the squared
# coefficient of variation of the rates within a county.
one_nation <- function(seed, sigma, v, slope) {
  set.seed(seed)
  truth <- stats::setNames(1 + stats::rnbinom(60, 2, mu = 19), 1:60)
  area <- rep(1:60, truth)
  x <- stats::rnorm(60, 0, 0.5)[area] + stats::rnorm(length(area))
  rate <- exp(slope * x + stats::rnorm(60, 0, sigma)[area])
  if (v > 0) rate <- rate * stats::rgamma(length(area), 1 / v, 1 / v)
  count <- stats::rpois(length(area), rate)
  seen <- data.frame(count, area, x, frequency = 1)[count > 0, ]
  fixed <- if (slope == 0) count ~ 1 else count ~ x
  score(suppressWarnings(area_limits(seen, fixed, FALSE)), truth)
}

cells <- expand.grid(sigma = c(0, 0.3, 0.6), v = 0:2, slope = c(0, 0.5))
study <- do.call(rbind, parallel::mclapply(seq_len(nrow(cells)), function(k) {
  cell <- cells[k, ]
  scores <- lapply(1:100, one_nation, cell$sigma, cell$v, cell$slope)
  summarise(do.call(rbind, scores), cell)
}, mc.cores = 2))
study <- study[study$method == "area_effect", names(study) != "method"]
print(study, digits = 3, row.names = FALSE)
write_figures(study, "area-coverage.csv")
