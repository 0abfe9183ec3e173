test_that("features that are crossed give answers, and sound ones", {
  skip_on_cran()
  for (each in c("knitr", "sandwich", "survey")) skip_if_not_installed(each)
  for (kind in names(sweep_kinds())) {
    found <- sweep_faults(kind, 1:12)
    expect_identical(found$faults, character())
    expect_gte(min(found$started, found$answered), 0.75)
  }
})

test_that("the sweep's checks can fail", {
  result <- popsize(1:3)
  expect_error(must_agree(result, popsize(c(1, 1:3))), "one way gives")
  expect_error(must_be_sound("a total of NaN"), "shows")
  result$lower[1] <- NA
  expect_error(must_be_sound(result), "no note")
  result$lower[1] <- 2
  expect_error(must_be_sound(result), "out of order")
})
