effects_data <- data.frame(
  cases = c(1, 2, 1, 3, 2, 1), size = c(0.5, 2, 30, 4, -5, 6), pens = 6:1,
  breed = factor(c("b", "a", "c", "c", "a", "b"), c("c", "a", "b")),
  region = addNA(factor(c("n", NA, "s", "n", NA, "s"))),
  grade = factor(c(1, 2, 3, 1, 2, 3), ordered = TRUE),
  closed = c(TRUE, FALSE, TRUE, TRUE, FALSE, FALSE),
  `flock size` = 1:6 / 2, day = as.Date("2002-01-01") + 0:5,
  row.names = letters[1:6], check.names = FALSE
)

both_matrices <- function(formula, data = effects_data) {
  frame <- model.frame(formula, data)
  terms <- delete.response(terms(frame))
  list(
    quick = main_effects_matrix(terms, frame),
    used = predictor_columns(list(count = terms), frame)$x$count,
    stats = model.matrix(terms, frame)
  )
}

test_that("main effects give exactly the matrix of model.matrix()", {
  formulas <- c(
    cases ~ 1, cases ~ size, cases ~ pens + breed + size, cases ~ region,
    cases ~ breed + region + log(pens), cases ~ size + offset(log(pens)),
    cases ~ factor(pens)
  )
  for (formula in formulas) {
    found <- both_matrices(formula)
    expect_identical(found$quick, found$stats)
  }
  found <- both_matrices(cases ~ breed, data.frame(as.list(effects_data))[-2, ])
  expect_identical(found$quick, found$stats)
})

test_that("any other formula is left to model.matrix()", {
  formulas <- c(
    cases ~ 0 + breed, cases ~ size * breed, cases ~ grade, cases ~ closed,
    cases ~ poly(size, 2), cases ~ `flock size`, cases ~ day,
    cases ~ C(breed, sum), cases ~ I(size^2), cases ~ size + breed - breed
  )
  for (formula in formulas) {
    found <- both_matrices(formula)
    expect_identical(found$used, found$stats)
  }
  withr::local_options(contrasts = c("contr.sum", "contr.poly"))
  found <- both_matrices(cases ~ breed)
  expect_identical(found$used, found$stats)
})

test_that("plain columns give exactly the frame of model.frame()", {
  data <- cbind(effects_data, name = c(NA, letters[1:5]), log = 1)
  frames <- function(formula, data) {
    terms <- terms(formula)
    list(
      quick = plain_frame(terms, data), used = read_frame(terms, data),
      stats = model.frame(terms, data, na.action = na.pass)
    )
  }
  plain <- c(
    cases ~ 1, cases ~ size * breed, pens ~ region + closed + name,
    cases ~ `flock size`
  )
  for (formula in plain) {
    for (rows in list(data, data.frame(data, row.names = NULL)[-2, 1:7])) {
      if (!all(all.vars(formula) %in% names(rows))) next
      found <- frames(formula, rows)
      expect_identical(found$quick, found$stats)
    }
  }
  outside <- 1:6
  others <- c(
    cases ~ grade, cases ~ day, cases ~ log(pens), cases ~ outside, ~1,
    cases ~ poly(size, 2)
  )
  for (formula in others) {
    found <- frames(formula, data)
    expect_null(found$quick)
    expect_identical(found$used, found$stats)
  }
})
