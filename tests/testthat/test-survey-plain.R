known <- list(elisa = detect_constant(0.9))
study <- data.frame(
  test = "elisa", status = c("infected", "healthy"), tested = c(50, 200),
  positive = c(45, 4)
)
serosurvey <- function(positives = 166, ...) {
  fit_prevalence(elisa ~ 1, data.frame(elisa = positives), 1200, ...)
}
figures <- function(x) unname(unlist(x[c("estimate", "lower", "upper")]))
unknown <- function(...) {
  lapply(stats::setNames(nm = c(...)), function(name) detect_constant(NA))
}
tuberculin <- data.frame(
  place = rep(c("a", "b"), each = 4), mantoux = c(1, 1, 0, 0),
  tine = c(1, 0, 1, 0), people = c(14, 4, 9, 528, 887, 31, 37, 367)
)
hui_walter <- function(formula = cbind(mantoux, tine) ~ place) {
  fit_prevalence(formula, tuberculin,
    weights = tuberculin$people, tests = unknown("mantoux", "tine")
  )
}

test_that("a survey without ages is Rogan and Gladen's, and has no scrapie", {
  expect_silent(fit <- serosurvey(tests = known, specificity = 0.98))
  expect_equal(
    round(figures(prevalence(fit)), 6), c(0.134470, 0.113157, 0.157534)
  )
  expect_no_match(capture_output(print(summary(fit))), "crapie|birth|ncubation")
  expect_equal(c(fitted(fit)), 166)
  expect_equal(figures(sensitivity(fit)), rep(0.9, 3))
  few <- prevalence(serosurvey(15, tests = known, specificity = 0.98))
  expect_equal(figures(few)[1:2], c(0, 0))
  drop <- diff(dbinom(15, 1200, 0.02 + 0.88 * c(few$upper, 0), log = TRUE))
  expect_equal(drop, -log(0.05), tolerance = 1e-5)
  expect_match(few$note, "report the upper limit")
})

test_that("a validation study carries its doubt into the prevalence", {
  fit <- serosurvey(validation = study)
  expect_equal(
    round(figures(prevalence(fit)), 6), c(0.134470, 0.100324, 0.167583)
  )
  expect_equal(
    c(logLik(fit)),
    sum(dbinom(c(166, 45, 4), c(1200, 50, 200), c(166 / 1200, 0.9, 0.02), TRUE))
  )
  given <- serosurvey(tests = known, specificity = 1, validation = study)
  expect_equal(prevalence(given), prevalence(fit))
  set.seed(1)
  expect_equal(
    figures(prevalence(fit, interval = "bootstrap")), figures(prevalence(fit)),
    tolerance = 0.03
  )
  perfect <- serosurvey(validation = transform(study, positive = c(50, 0)))
  expect_equal(figures(sensitivity(perfect))[c(1, 3)], c(1, 1))
  expect_equal(specificity(perfect)$lower, 0.05^(1 / 200), tolerance = 1e-6)
})

test_that("Hui and Walter's table gives their estimates", {
  fit <- hui_walter()
  expect_equal(round(prevalence(fit)$estimate, 5), c(0.02684, 0.71679))
  expect_equal(round(sensitivity(fit)$estimate, 5), c(0.96612, 0.96883))
  expect_equal(round(specificity(fit)$estimate, 5), c(0.99332, 0.98414))
  expect_equal(round(c(logLik(fit)), 4), -1207.6167)
  expect_equal(sum(fitted(fit)[, "tine"] * tuberculin$people), 947)
  expect_equal(nlevels(plot(fit)$data$panel), 3)
  fixed <- fit_prevalence(cbind(mantoux, tine) ~ place, tuberculin,
    weights = people, tests = c(unknown("tine"), list(mantoux = known$elisa))
  ) |> suppressWarnings()
  expect_equal(anova(fixed, fit)$Df[2], 1)
})

test_that("tests that err together are reported, and others are not", {
  fit <- function(copied) {
    set.seed(1)
    infected <- rbinom(6000, 1, rep(c(0.1, 0.5), each = 3000))
    data <- data.frame(place = gl(2, 3000), replicate(
      3, rbinom(6000, 1, ifelse(infected == 1, 0.75, 0.05))
    ))
    data$X2 <- ifelse(runif(6000) < copied, data$X1, data$X2)
    fit_prevalence(cbind(X1, X2, X3) ~ place, data,
      tests = unknown("X1", "X2", "X3")
    )
  }
  found <- sensitivity(expect_silent(fit(0)), level = 0.99)
  expect_true(all(found$lower < 0.75 & 0.75 < found$upper))
  expect_warning(
    both <- despite_misfit(fit(0.5)), class = "hiddenherd_warning_dependence"
  )
  expect_match(prevalence(both)$note, "err together")
})

test_that("bad surveys are refused by their cause", {
  refused <- function(code, text) {
    expect_error(code, text, class = "hiddenherd_error")
  }
  refused(serosurvey(), "needs a sensitivity")
  refused(serosurvey(tests = list(elisa = detect_window(1))), "depends on age")
  refused(serosurvey(tests = known, population = gb_flock_ages), "without ages")
  refused(serosurvey(tests = known), "validation")
  refused(serosurvey(tests = unknown("elisa"), specificity = 1), "validation")
  refused(hui_walter(cbind(mantoux, tine) ~ 1), "two populations")
  refused(
    serosurvey(tests = list(elisa = detect_constant(0.3)), specificity = 0.7),
    "add up to 1"
  )
  changed <- function(...) serosurvey(validation = transform(study, ...))
  refused(changed(test = c("elisa", "pcr")), "row 2")
  refused(changed(status = c("sick", "healthy")), "row 1")
  refused(changed(positive = c(51, 4)), "row 1")
  refused(changed(positive = c(5, 190)), "add up to 1")
  herds <- data.frame(elisa = 1:3, one = "a", x = 1:3)
  refused(
    fit_prevalence(elisa ~ (1 | one), herds, 9, tests = known), "one herd"
  )
  refused(
    fit_prevalence(elisa ~ (1 | x), herds, 9, tests = unknown("elisa")),
    "cannot tell"
  )
  refused(fit_prevalence(elisa ~ s(x), herds, 9, tests = known), "no smooth")
})

# Synthetic herds of 30.
draw_herds <- function(herds = 40, logit = -2, sd = 1) {
  chance <- 0.02 + 0.88 * plogis(rnorm(herds, logit, sd))
  data.frame(herd = seq_len(herds), elisa = rbinom(herds, 30, chance))
}
fit_herds <- function(data, formula = elisa ~ (1 | herd), ...) {
  fit_prevalence(formula, data, 30, tests = known, specificity = 0.98, ...)
}
over_herds <- function(f) {
  integrate(function(z) f(z) * dnorm(z), -Inf, Inf, rel.tol = 1e-10)$value
}

test_that("with a perfect test, herds agree with lme4's quadrature", {
  skip_if_not_installed("lme4")
  ours <- fit_prevalence(incidence ~ period + (1 | herd), lme4::cbpp, size,
    tests = list(incidence = detect_constant(1)), specificity = 1
  )
  theirs <- lme4::glmer(
    cbind(incidence, size - incidence) ~ period + (1 | herd), lme4::cbpp,
    binomial,
    nAGQ = 25
  )
  expect_equal(fixef(ours), fixef(theirs), tolerance = 1e-4)
  expect_equal(vcov(ours), as.matrix(vcov(theirs)), tolerance = 1e-3)
  expect_equal(c(VarCorr(ours)$herd), c(VarCorr(theirs)$herd), tolerance = 1e-3)
  expect_gt(cor(ranef(ours)$herd, ranef(theirs)$herd), 0.999)
})

test_that("the mean over herds and its limits are those of plain R", {
  set.seed(1)
  data <- draw_herds()
  fit <- fit_herds(data)
  herd <- function(k, logit, sd, times = function(p) 1) {
    over_herds(function(z) {
      p <- plogis(logit + sd * z)
      dbinom(k, 30, 0.02 + 0.88 * p) * times(p)
    })
  }
  loglik <- function(logit, sd) sum(log(sapply(data$elisa, herd, logit, sd)))
  mean_of <- function(logit, sd) over_herds(function(z) plogis(logit + sd * z))
  at <- list(coef(fit)[[1]], sqrt(c(VarCorr(fit)$herd)))
  found <- prevalence(fit)
  expect_equal(c(logLik(fit)), do.call(loglik, at))
  expect_equal(found$estimate, do.call(mean_of, at))
  for (limit in c(found$lower, found$upper)) {
    top <- optimize(maximum = TRUE, interval = c(0.2, 2), function(sd) {
      gap <- function(logit) mean_of(logit, sd) - limit
      loglik(uniroot(gap, c(-6, 0), tol = 1e-10)$root, sd)
    })
    expect_equal(fit$loglik - top$objective, qchisq(0.95, 1) / 2,
      tolerance = 1e-4
    )
  }
  own <- c(data$elisa[1], at)
  expect_equal(
    predict(fit)[[1]], do.call(herd, c(own, identity)) / do.call(herd, own),
    tolerance = 0.03
  )
  expect_message(
    new <- predict(fit, data.frame(herd = c(1, 99))),
    class = "hiddenherd_message_unseen"
  )
  expect_equal(unname(new), c(predict(fit)[[1]], found$estimate))
  expect_gt(summary(fit)$herds$design_effect, 2)
  alike <- with_warning(fit_herds(data, elisa ~ 1), "misfit")
  expect_lt(anova(alike, fit)[2, "Pr(>Chi)"], 1e-6)
  expect_gt(var(simulate(fit, seed = 1)[[1]])[[1]], 1.5 * mean(data$elisa))
  expect_equal(tidy(fit)$estimate, at[[1]])
  panel <- "Prevalence (%) by percentile of herds"
  expect_true(panel %in% plot(fit)$data$panel)
  # A row for each animal, in any order, is the same survey.
  animals <- data.frame(
    herd = data$herd, elisa = rep(1:0, each = 40),
    n = c(data$elisa, 30 - data$elisa)
  )[80:1, ]
  expect_equal(figures(found), tolerance = 1e-6, figures(prevalence(
    fit_prevalence(elisa ~ (1 | herd), animals,
      tests = known, specificity = 0.98, weights = n
    )
  )))
})

test_that("everything together has the derivatives of its value", {
  skip_if_not_installed("numDeriv")
  set.seed(2)
  data <- transform(draw_herds(12),
    pcr = rbinom(12, 30, 0.15), age = 1:3, x = rnorm(12),
    n = 30
  )
  data[1:3, c("elisa", "pcr", "n")] <- list(c(1, 0, 1), c(1, 1, 0), 1)
  data$herd[1:3] <- 4
  fit <- suppressMessages(fit_prevalence(cbind(elisa, pcr) ~ x + (1 | herd),
    data, n, age,
    tests = c(known, list(pcr = detect_window(2))), validation = study
  ))
  at <- c(-1, 0.3, -3, -2.5, 1.5, 0.8)
  part <- function(name) function(x) core_at(fit, x)[[name]]
  expect_equal(part("gradient")(at), numDeriv::grad(part("value"), at),
    tolerance = 1e-6
  )
  expect_equal(part("hessian")(at), numDeriv::jacobian(part("gradient"), at),
    tolerance = 1e-6
  )
  expect_true(!is.unsorted(figures(prevalence(fit, data[1, ]))[c(2, 1, 3)]))
})

test_that("herds on a boundary are reported, and keep their limits", {
  same <- data.frame(herd = 1:20, elisa = 5)
  expect_message(fit <- fit_herds(same), class = "hiddenherd_message_boundary")
  plain <- prevalence(fit_herds(same, elisa ~ 1))
  expect_equal(prevalence(fit)$estimate, plain$estimate)
  none <- prevalence(despite_misfit(fit_herds(transform(same, elisa = 0))))
  # At most the exact limit for 20 herds that are wholly infected or free.
  expect_true(none$estimate == 0 && none$upper > 0.05)
  expect_lt(none$upper, 1 - 0.05^(1 / 20))
  expect_warning(
    despite_misfit(fit_herds(transform(same, elisa = c(0, 30)))),
    class = "hiddenherd_warning_boundary"
  )
})

test_that("a plan in herds has the power that it promises", {
  skip_on_cran()
  plan <- function(f, ...) f(..., 0.25, 0.12, tests = known, specificity = 0.98)
  apparent <- 0.02 + 0.88 * c(0.25, 0.12)
  expect_equal(
    plan(survey_size),
    power.prop.test(NULL, apparent[1], apparent[2], 0.05, 0.8)$n,
    tolerance = 0.02
  )
  sizes <- plan(survey_size, per_herd = c(1, 10, 30), herd_sd = 1)
  expect_equal(sizes$herds[1], plan(survey_size))
  expect_true(!is.unsorted(-sizes$herds) && !is.unsorted(sizes$sampled))
  herds <- sizes$herds[3]
  logits <- sapply(c(0.25, 0.12), function(mean) {
    gap <- function(at) over_herds(function(z) plogis(at + z)) - mean
    uniroot(gap, c(-5, 0))$root
  })
  set.seed(1)
  rejected <- replicate(300, {
    data <- draw_herds(2 * herds, logits)
    data$year <- factor(data$herd %% 2)
    # One normal survey in a hundred seems to have free herds.
    fit <- suppressWarnings(
      fit_herds(data, elisa ~ year + (1 | herd)),
      classes = "hiddenherd_warning_free_herds"
    )
    anova(fit)[2, "Pr(>Chi)"] < 0.05
  })
  promised <- plan(survey_power, 30 * herds, per_herd = 30, herd_sd = 1)
  expect_lt(abs(mean(rejected) - promised), 3 * sqrt(0.8 * 0.2 / 300))
  expect_error(plan(survey_size, per_herd = 10), "herd_sd")
})

test_that("new data's herds and sizes are found whatever their names' case", {
  data <- data.frame(herd = 1:6, n = 40, y = c(0, 1, 3, 9, 20, 30))
  fit <- fit_prevalence(y ~ (1 | herd), data, n,
    tests = list(y = detect_constant(0.9)), specificity = 1
  )
  expect_equal(
    predict(fit, data.frame(Herd = 1:6, N = 40), type = "positives"),
    fitted(fit)
  )
})
