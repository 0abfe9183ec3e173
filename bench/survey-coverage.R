# How often a survey's profile limits hold the true prevalence, in synthetic
# surveys of 40 herds of 30 animals. Writes the table of vignette("surveys").
source("bench/common.R")
options(hiddenherd.threads = 1)

# The test has sensitivity 0.9 and specificity 0.98.
one_survey <- function(logit, sd, validated) {
  chance <- 0.02 + 0.88 * stats::plogis(stats::rnorm(40, logit, sd))
  herds <- data.frame(herd = 1:40, elisa = stats::rbinom(40, 30, chance))
  study <- if (validated > 0) {
    data.frame(
      test = "elisa", status = c("infected", "healthy"), tested = validated,
      positive = stats::rbinom(2, validated, c(0.9, 0.02))
    )
  }
  limits <- function(formula) {
    prevalence(fit_prevalence(formula, herds, 30,
      tests = list(elisa = detect_constant(0.9)), specificity = 0.98,
      validation = study
    ))
  }
  # A validation study is tried alone, and with herds.
  unlist(limits(
    if (sd == 0 && validated > 0) elisa ~ 1 else elisa ~ (1 | herd)
  )[
    c("lower", "upper")
  ])
}

prevalences <- c(0.01, 0.05, 0.15, 0.3)
cells <- rbind(
  expand.grid(prevalence = prevalences, sd = c(0, 0.5, 1, 1.5), validated = 0),
  expand.grid(prevalence = prevalences, sd = 0:1, validated = c(50, 200))
)
found <- parallel::mclapply(seq_len(nrow(cells)), function(k) {
  cell <- cells[k, ]
  set.seed(k)
  effects <- cell$sd * stats::qnorm(stats::ppoints(1e5))
  logit <- stats::uniroot(function(logit) {
    mean(stats::plogis(logit + effects)) - cell$prevalence
  }, c(-10, 0), tol = 1e-8)$root
  limits <- suppressMessages(suppressWarnings(
    replicate(1000, one_survey(logit, cell$sd, cell$validated))
  ))
  held <- limits[1, ] <= cell$prevalence & cell$prevalence <= limits[2, ]
  data.frame(cell, coverage = mean(held %in% TRUE), failed = sum(is.na(held)))
}, mc.cores = 2, mc.preschedule = FALSE)
found <- do.call(rbind, found)
print(found, row.names = FALSE)
write_figures(found, "survey-coverage.csv")
