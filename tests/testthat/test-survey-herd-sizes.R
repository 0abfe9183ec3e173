sized <- read.csv(test_path("fixtures", "synthetic_herd_sizes.csv"))
nation <- data.frame(
  region = c("East", "North", "South", "West"),
  herds = c(5961, 8018, 3945, 2076), animals = c(501044, 658990, 320944, 174497)
)
fit_sized <- function(data = sized, formula = positive ~ region + (1 | herd),
                      ..., accuracy = c(0.9, 0.99)) {
  suppressMessages(fit_prevalence(formula, data,
    sampled = !!quote(tested), sensitivity = accuracy[1],
    specificity = accuracy[2], ...
  ))
}
fit <- fit_sized(herd_size = size)
three <- function(x) {
  unlist(x[c("estimate", "lower", "upper")], use.names = FALSE)
}
over_tenth <- function(fit, ...) prevalence(fit, ..., of = "herds", above = 0.1)
expect_near <- function(x, values) expect_lt(max(abs(x - values)), 0.003)

test_that("shares of animals and of herds match the reference", {
  expect_rounds_to(
    three(prevalence(fit)[2, ]), c(0.156707, 0.096757, 0.249991), 6
  )
  expect_rounds_to(
    three(prevalence(fit, nation, weights = animals)),
    c(0.142385, 0.092017, 0.216177), 6
  )
  expect_near(three(over_tenth(fit)[2, ]), c(0.281, 0.171, 0.403))
  expect_near(
    three(over_tenth(fit, nation, weights = herds)), c(0.198, 0.126, 0.275)
  )
  expect_output(print(fit), "in all animals")
  free <- read.csv(test_path("fixtures", "synthetic_free_herds.csv"))
  limits <- function(...) {
    three(over_tenth(suppressWarnings(
      fit_sized(free, positive ~ (1 | herd), ...)
    )))[-1]
  }
  expect_near(limits(herd_size = size), c(0.280, 0.531))
  expect_near(limits(herd_size = Inf), c(0.237, 0.561))
})

test_that("herds that are tested whole are counted, with binomial limits", {
  set.seed(1)
  herds <- data.frame(herd = 1:150, tested = sample(3:400, 150))
  herds$positive <- rbinom(150, herds$tested, rbeta(150, 1, 6))
  whole <- fit_sized(herds, positive ~ (1 | herd),
    herd_size = tested, accuracy = c(1, 1)
  )
  expect_equal(
    prevalence(whole)$estimate, sum(herds$positive) / sum(herds$tested)
  )
  over <- 10 * herds$positive > herds$tested
  expect_equal(over_tenth(whole)$estimate, mean(over))
  herds <- data.frame(herd = 1:150, tested = 30, positive = 3 + over)
  whole <- fit_sized(herds, positive ~ (1 | herd),
    herd_size = 30, accuracy = c(1, 1)
  )
  fall <- dbinom(sum(over), 150, three(over_tenth(whole)), log = TRUE)
  expect_equal(
    fall[1] - fall[-1], rep(qchisq(0.95, 1) / 2, 2), tolerance = 1e-3
  )
})

test_that("the lambs of Senegal match the reference", {
  lambs <- subset(reference_data("known_herds.csv"), table == "lambs_senegal")
  found <- fit_sized(transform(lambs, tested = animals), positive ~ (1 | herd),
    herd_size = animals, accuracy = c(1, 1)
  )
  expect_near(three(over_tenth(found)), c(47 / 75, 0.516, 0.728))
  expect_near(three(prevalence(found, of = "herds"))[-1], c(0.531, 0.747))
})

test_that("a survey with no positives says what it rules out", {
  clean <- data.frame(herd = 1:30, tested = 20, positive = 0)
  found <- fit_sized(clean, positive ~ (1 | herd),
    herd_size = 20, accuracy = c(1, 1)
  )
  any <- prevalence(found, of = "herds")
  expect_equal(three(any), c(0, 0, 1 - 0.05^(1 / 30)), tolerance = 1e-3)
  expect_match(any$note, "At most 9.50% of herds have any")
  unsized <- fit_sized(clean, positive ~ (1 | herd), affected = ~1)
  expect_lt(over_tenth(unsized)$upper, 0.12)
  for (each in list(found, unsized)) {
    words <- page_one(report(each))
    expect_match(words, "At most [0-9.]+% of herds had over 10%")
    expect_no_match(words, "100%")
  }
})

test_that("the layout of the rows changes nothing", {
  rows <- sized[rep(seq_len(nrow(sized)), 2), ]
  first <- !duplicated(rows$herd)
  rows$times <- ifelse(first, rows$positive, rows$tested - rows$positive)
  rows <- transform(rows, tested = 1, positive = first + 0)
  set.seed(1)
  same <- fit_sized(rows[sample(nrow(rows)), ], positive ~ (1 | herd),
    weights = times, herd_size = size, affected = ~region
  )
  expect_equal(three(prevalence(same)), three(prevalence(fit)))
  expect_equal(three(over_tenth(same)), three(over_tenth(fit)))
})

test_that("each year has a national figure, and herds are paired", {
  set.seed(2)
  later <- transform(
    sized, size = size + 5, positive = rbinom(320, positive, 0.7)
  )
  years <- rbind(cbind(sized, round = "a"), cbind(later, round = "b"))
  both <- fit_sized(
    years, positive ~ region + round + (1 | herd), herd_size = size
  )
  yearly <- prevalence(both, nation, weights = animals, by = ~round)
  expect_identical(yearly$round, c("a", "b"))
  expect_equal(
    three(yearly[1, ]), three(prevalence(fit, nation, weights = animals))
  )
  expect_equal(
    three(over_tenth(both, nation, weights = herds, by = ~round)[1, ]),
    three(over_tenth(fit, nation, weights = herds))
  )
  own <- prevalence(both, by = ~round)
  expect_equal(three(own[1, ]), three(prevalence(fit, overall = TRUE)))
  expect_match(own$note, "its own sample")
  # Fresh herds would give the change a larger error than either year has.
  expect_lt(compare_strata(yearly)$std_error, diff(three(yearly[2, ])[-1]) / 4)
  expect_refusal(prevalence(both, by = ~county), "argument", "county")

  plain <- suppressWarnings(fit_sized(years, positive ~ region + round))
  each <- prevalence(plain, nation, weights = animals, by = ~round)
  alone <- prevalence(plain, cbind(nation, round = "b"), weights = animals)
  expect_equal(three(each[2, ]), three(alone))
  expect_lt(compare_strata(each, contrast = "ratio")$upper, 1)
})

test_that("a design's weights give the animals, and the herds' follow", {
  skip_if_not_installed("survey")
  herds <- merge(sized, nation[1:2])
  herds$weight <- herds$herds / 80 * herds$size / herds$tested
  plan <- function(weights) {
    survey::svydesign(~herd, strata = ~region, weights = weights, data = herds)
  }
  exact <- fit_sized(NULL, design = plan(~weight), herd_size = size)
  unsized <- suppressWarnings(fit_sized(NULL, design = plan(~weight)))
  peer <- fit_sized(NULL, positive ~ region, design = plan(~weight))
  for (each in list(exact, unsized)) {
    expect_equal(three(prevalence(each)), three(prevalence(peer)))
  }
  national <- three(over_tenth(fit, nation, weights = herds))
  expect_equal(three(over_tenth(exact, overall = TRUE)), national)
  rounded <- fit_sized(NULL, design = plan(~ round(weight)), herd_size = size)
  expect_near(three(over_tenth(rounded, overall = TRUE)), national)
  with_warning(over_tenth(unsized), "herd_weights", "live in such herds")
  with_warning(
    fit_sized(NULL, design = plan(~herds), herd_size = size, affected = ~1),
    "herd_weights", "do not rise"
  )
})

test_that("other models weight the animals, and say what the herds rest on", {
  skip_if_not_installed("survey")
  herds <- transform(sized, weight = size / tested, x = log(size))
  found <- suppressWarnings(
    fit_sized(herds, positive ~ x + (1 | herd), herd_size = size)
  )
  plan <- survey::svydesign(~herd, weights = ~weight, data = herds)
  peer <- fit_sized(NULL, positive ~ x, design = plan)
  at <- data.frame(x = c(3.5, 5.5))
  expect_equal(
    three(prevalence(found, at)), three(prevalence(peer, at)), tolerance = 1e-5
  )
  expect_match(over_tenth(found, at)$note, "normal shape")
  expect_refusal(prevalence(fit, interval = "bootstrap"), "argument", "default")
})

test_that("a validation study widens the animals' limits", {
  skip_if_not_installed("survey")
  study <- data.frame(
    test = "positive", status = c("infected", "healthy"),
    tested = c(50, 200), positive = c(45, 2)
  )
  unsure <- suppressMessages(fit_prevalence(positive ~ region + (1 | herd),
    sized, tested,
    validation = study, affected = ~1, herd_size = size
  ))
  wide <- prevalence(unsure, nation, weights = animals)
  known <- prevalence(fit, nation, weights = animals)
  expect_true(wide$lower < known$lower && wide$upper > known$upper)
})

test_that("without sizes, the figure is called that of the average herd", {
  unsized <- fit_sized(affected = ~1)
  expect_output(print(prevalence(unsized)), "average herd.*herd_size")
  expect_match(over_tenth(unsized)$note, "herd_size")
  expect_match(autoplot(unsized)$labels$subtitle, "average herd")
  words <- page_one(report(unsized, census = nation, weights = animals))
  expect_match(words, "animals in the average herd.*each herd's size")
  expect_no_match(words, "animals in the census")
})

test_that("one result for each herd gives a share of herds", {
  tanks <- data.frame(herd = 1:200, cows = c(40, 80), tank = c(1, 0, 0, 0))
  fit_tanks <- function(formula, ...) {
    fit_prevalence(formula, tanks, sensitivity = 0.95, specificity = 0.99, ...)
  }
  expect_message(
    milk <- fit_tanks(tank ~ (1 | herd), pool = cows), "whole herd"
  )
  expect_equal(three(prevalence(milk)), three(prevalence(fit_tanks(tank ~ 1))))
  expect_equal(prevalence(milk, of = "herds")$estimate, 0.24 / 0.94)
  expect_output(print(milk), "200 herds.*Share of herds infected")
  expect_refusal(prevalence(milk, of = "animals"), "argument", "bulk milk")
  words <- words_of(report(milk))
  expect_match(words, "tested 200 herds.*of herds were infected")
  expect_no_match(words, "of (the )?animals|animals tested")
})

test_that("bad sizes are refused by their herds", {
  rows <- sized[rep(1:320, 2), ]
  rows$size <- 2 * rows$size
  refused <- function(row, size, pattern) {
    rows$size[row] <- size
    expect_refusal(
      fit_sized(rows, herd_size = size), "herd_size",
      paste0(pattern, ".*", rows$herd[row[1]])
    )
  }
  refused(3, NA, "missing")
  refused(4, 9999, "the same throughout")
  refused(c(5, 325), rows$tested[5], "under the number")
  expect_refusal(
    fit_sized(formula = positive ~ 1, herd_size = size), "herd_size", "herd\\)"
  )
})

test_that("with a design, a factor has the survey package's Wald test", {
  skip_if_not_installed("survey")
  herds <- transform(sized, weight = size / tested, large = size > 60)
  plan <- survey::svydesign(~herd, weights = ~weight, data = herds)
  found <- function(formula) {
    fit_sized(NULL, formula, design = plan, accuracy = c(1, 1))
  }
  full <- found(positive ~ large + region)
  peer <- survey::regTermTest(survey::svyglm(
    cbind(positive, tested - positive) ~ large + region, plan,
    family = quasibinomial(), control = list(epsilon = 1e-12)
  ), ~region)
  for (table in list(
    anova(full)[2, ], drop1(full)[2, ], anova(found(positive ~ large), full)
  )) {
    expect_equal(
      unlist(table), c(peer$df, peer$ddf, peer$Ftest, peer$p),
      tolerance = 1e-5, ignore_attr = TRUE
    )
  }
})

test_that("neither sex nor a missing result costs a share of herds its method",
  {
  skip_if_not_installed("survey")
  rows <- merge(sized, nation[1:2])[rep(1:320, merge(sized, nation)$tested), ]
  place <- ave(rows$size, rows$herd, FUN = seq_along)
  rows <- transform(rows,
    weight = herds * size / tested, positive = (place <= positive) + 0,
    tested = 1,
    sex = c("f", "m")[1 + place %% 2]
  )
  by_sex <- over_tenth(
    fit_sized(rows, positive ~ region + sex + (1 | herd), herd_size = size)
  )
  expect_equal(by_sex$upper, rep(over_tenth(fit)$upper, each = 2))
  expect_match(by_sex$note, "whole herds")
  rows$positive[which(place == 19)[1:60]] <- NA
  plan <- survey::svydesign(
    ~herd, strata = ~region, weights = ~weight, data = rows
  )
  found <- over_tenth(fit_sized(NULL, design = plan, herd_size = size))
  expect_true(all(is.na(found$note)))
  expect_equal(found$upper, over_tenth(fit)$upper, tolerance = 0.03)
})

test_that("bulk milk is weighted by herds, and is not taken for animals", {
  tanks <- data.frame(herd = 1:200, region = c("A", "B"), tank = c(1, 0, 0, 0))
  fit_tanks <- function(formula, data) {
    suppressMessages(
      fit_prevalence(formula, data, sensitivity = 1, specificity = 1)
    )
  }
  milk <- fit_tanks(tank ~ region + (1 | herd), tanks)
  census <- data.frame(region = c("A", "B"), animals = c(1, 9), herds = c(4, 1))
  expect_match(
    page_one(report(milk, census = census, weights = animals)), "estimate 40%"
  )
  expect_refusal(
    report(milk, census = census[1:2], weights = animals), "census"
  )
  twice <- rbind(
    cbind(tanks, year = 2020), cbind(tanks[200:1, 1:2], tanks[3], year = 2021)
  )
  with_warning(
    fit_tanks(tank ~ year + (1 | herd), twice), "herd_units", "herd:year"
  )
})
