# Saves one fit of each kind, with its results, for tests/testthat/test-saved.R.
# A format's file is written once and never again, so that every later release
# is tested against it. From the repository root:
#   Rscript data-raw/fixtures.R

library(hiddenherd)

# Synthetic records
holdings <- snd_synthetic[snd_synthetic$year == 2003, c("cases", "size")]
rownames(holdings) <- NULL
formula <- cases ~ log(size)

fits <- suppressMessages(list(
  poisson = fit_truncated(formula, holdings),
  negbin = fit_truncated(I(cases + 1) ~ log(size), holdings, "negbin"),
  ones_excluded = fit_truncated(formula, holdings, "geometric", min_count = 2),
  zelterman = fit_zelterman(formula, holdings),
  chao = fit_chao(formula, holdings, penalty = "firth"),
  zero_inflated = fit_zero_inflated(I(cases - 1) ~ log(size), holdings),
  observed = fit_one_inflated(cases ~ 1 | log(size), holdings),
  population = fit_one_inflated(formula, holdings, inflate = "population"),
  mixture = fit_mixture(cases ~ 1, holdings),
  survey = fit_prevalence(
    cbind(saf, tonsil_ihc) ~ 1, abattoir_1998, abattoir_1998$sampled,
    as.matrix(abattoir_1998[2:3]),
    specificity = c(tonsil_ihc = 1)
  ),
  sizes = proportionality(cases ~ 1, holdings, size),
  incubation = fit_incubation(age ~ 1, list(age = c(2, 2.5, 3, 4.5))),
  detection = fit_detection(
    cbind(yes, 8 - yes) ~ age, list(yes = c(0, 2, 4, 7), age = 1:4 / 3)
  )
))

estimates <- lapply(fits[1:9], function(fit) popsize(fit)$estimate)
estimates$survey <- prevalence(fits$survey)$estimate

file <- sprintf("tests/testthat/fixtures/format-%d.rds", fits[[1]]$format)
if (file.exists(file)) stop(file, " exists, and must not change.")
dir.create(dirname(file), showWarnings = FALSE)
saveRDS(list(fits = fits, estimates = estimates), file, compress = "xz")
