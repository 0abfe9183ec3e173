# How often design-based limits hold the truth, in synthetic surveys that draw
# 30 herds from each of three strata with unequal weights, and test 20 animals
# in each. Writes inst/extdata/design-coverage.csv.
source("bench/common.R")
options(hiddenherd.threads = 1)

surveys <- 500
# The strata that are sampled most heavily have the most infection.
strata <- data.frame(herds = c(6000, 3000, 1000), shift = c(-0.5, 0, 1))
share <- strata$herds / sum(strata$herds)
stratum <- rep(1:3, each = 30)

# The test has sensitivity 0.9 and specificity 0.98.
one_survey <- function(cell) {
  herds <- data.frame(
    herd = 1:90, stratum = stratum, weight = strata$herds[stratum] / 30
  )
  own <- stats::plogis(stats::rnorm(90, cell$logit + strata$shift[stratum])) *
    (stats::runif(90) < cell$affected)
  herds$elisa <- stats::rbinom(90, 20, 0.02 + 0.88 * own)
  study <- if (cell$validated > 0) {
    data.frame(
      test = "elisa", status = c("infected", "healthy"),
      tested = cell$validated,
      positive = stats::rbinom(2, cell$validated, c(0.9, 0.02))
    )
  }
  fit <- fit_prevalence(if (cell$herds) elisa ~ (1 | herd) else elisa ~ 1,
    design = survey::svydesign(
      ~herd, strata = ~stratum, weights = ~weight, data = herds
    ),
    sampled = 20, sensitivity = 0.9, specificity = 0.98, validation = study,
    affected = if (cell$herds && cell$affected < 1) ~1
  )
  found <- prevalence(fit, of = cell$of, above = 0.1 * (cell$of == "herds"))
  warned <- any(c("misfit", "free_herds") %in% names(fit$problems))
  c(found$lower, found$upper, warned)
}

truth <- function(cell) {
  logits <- outer(
    stats::qnorm(stats::ppoints(1e5)), cell$logit + strata$shift, `+`
  )
  own <- stats::plogis(logits)
  if (cell$of == "herds") own <- own > 0.1
  cell$affected * sum(share * colMeans(own))
}

cells <- utils::read.table(header = TRUE, text = "
  of      logit affected herds validated
  animals -4    1        FALSE 0
  animals -2    1        FALSE 0
  animals -1    0.3      FALSE 0
  animals -2    1        FALSE 50
  animals -2    1        FALSE 200
  animals -2    1        TRUE  0
  herds   -2    1        TRUE  0
  animals -1    0.4      TRUE  0
  herds   -1    0.4      TRUE  0
")
found <- parallel::mclapply(seq_len(nrow(cells)), function(k) {
  cell <- cells[k, ]
  set.seed(k)
  limits <- suppressMessages(suppressWarnings(
    replicate(surveys, one_survey(cell))
  ))
  true <- truth(cell)
  held <- limits[1, ] <= true & true <= limits[2, ]
  data.frame(cell,
    truth = true, surveys = surveys, coverage = mean(held %in% TRUE),
    failed = sum(is.na(held)), warned = mean(limits[3, ])
  )
}, mc.cores = 2, mc.preschedule = FALSE)
found <- do.call(rbind, found)
print(found, row.names = FALSE)
write_figures(found, "design-coverage.csv")
