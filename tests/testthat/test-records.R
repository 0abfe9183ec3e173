test_that("an unknown name is an error, in R and in the core", {
  fit <- fit_truncated(cases ~ 1, snd_synthetic)
  for (field in c("model", "family")) {
    odd <- fit
    odd$spec[[field]] <- "other"
    expect_refusal(print(odd), "record", "other")
  }
  for (field in c("observation", "family", "penalty", "smoother")) {
    view <- replace(core_view(fit), field, "other")
    expect_error(cpp_hidden(view), "unknown name: other")
  }
  expect_error(row_values(fit, "other"), "unknown name")
  expect_refusal(problem_texts(problem("other")), "record")
  expect_error(new_family(), "identical")
  expect_error(new_family(words = "a", wrods = "b"), "names")
})

test_that("a formula and its fit give the same bootstrap", {
  data <- snd_synthetic[snd_synthetic$year == 2002, ]
  for (method in c("chao", "zelterman", "poisson")) {
    for (resample in resample_kinds) {
      run <- function(...) {
        figures(with_seed(1, popsize(
          ..., interval = "bootstrap", resample = resample, replicates = 200
        )))
      }
      fit <- every_model[[method]](cases ~ 1, data)
      expect_equal(run(cases ~ 1, data, method), run(fit))
    }
  }
})

test_that("the parametric bootstrap has the spread of the ones and twos", {
  # Synthetic populations, in which the higher counts come from another rate.
  withr::local_seed(1)
  draw <- function() c(rpois(2200, 0.55), rpois(400, 8))
  methods <- c("chao", "chao_bc", "zelterman_r")
  spread <- sqrt(simulation_study(draw, method = methods)$variance)
  expected <- round(2200 * dpois(1:20, 0.55) + 400 * dpois(1:20, 8))
  found <- popsize(rep(1:20, expected),
    method = methods, interval = "bootstrap", resample = "parametric"
  )
  expect_lt(max(abs(found$std_error / spread - 1)), 0.15)
})

test_that("a fit carries its problems, by whatever route it was made", {
  data <- data.frame(cases = rep(c(1, 2, 9), c(30, 8, 8)), x = 0:1)
  fit <- with_warning(fit_mixture(cases ~ x, data, 2), "local_maximum")
  expect_named(fit$problems, "local_maximum")
  expect_output(print(summary(fit, replicates = 20)), "many maxima")
  for (result in list(
    with_warning(popsize(fit, replicates = 20), "local_maximum"),
    with_warning(
      popsize(cases ~ x, data, "smoothed", replicates = 20), "local_maximum"
    )
  )) {
    expect_match(result$note, "many maxima")
    expect_true("local_maximum" %in% attr(result, "made")[[1]]$problems$code)
  }
})

test_that("one rule tells identifiers, and which are those of holdings", {
  holdings <- c("holding", "FarmID", "herd_num", "CPH", "premises code")
  others <- c("ear_tag", "county_code", "id", "animal ID no")
  neither <- c("holdings", "farm_size", "idea", "cases")
  all <- c(holdings, others, neither)
  expect_identical(all[is_identifier_name(all)], c(holdings, others))
  expect_identical(all[is_identifier_name(all, of_holding = TRUE)], holdings)
})
