# The bounded range from overlapping lists.

test_that("two lists match the reference, with and without an overlap", {
  data <- two_lists(80, 45, 20)
  expect_rounds_to(n_limits(range_of(data)), c(505, 244.53, 1119.84), 2)
  expect_rounds_to(
    n_limits(range_of(data, heterogeneity = 0, unreached = 0)),
    c(325, 244.53, 472.04), 2
  )
  expect_equal(range_of(data, heterogeneity = c(-1, 2))$lower, 145)
  apart <- with_warning(range_of(two_lists(80, 45, 0)), "undefined")
  expect_equal(apart$lower, 125)
  expect_identical(n_limits(apart)[-2], c(NA, Inf))
  expect_match(apart$note, "identifiers")
  within <- range_of(two_lists(80, 0, 20), unreached = 0)
  expect_equal(n_limits(within)[1:2], c(100, 100))
  expect_gt(within$upper, 100)
  huge <- range_of(two_lists(8e8, 4e8, 2e8), heterogeneity = 0, unreached = 0)
  expect_equal(n_limits(huge), rep(3e9, 3), tolerance = 1e-3)
})

test_that("real tables match the reference, and hold their known totals", {
  tables <- reference_data("overlapping_lists.csv")
  each <- lapply(split(tables, tables$data), as_lists)
  found <- lapply(lapply(each, range_of), n_limits)
  expect_rounds_to(found$hiv, c(21531.49, 9914.57, 38231.98), 2)
  expect_rounds_to(found$diabetes, c(2556.66, 2266.5, 3548.1), 2)
  known <- reference_data("known_lists.csv")
  held <- vapply(split(known, known$table), function(table) {
    found <- suppressWarnings(range_of(as_lists(table)))
    found$lower <= sum(table$units) && sum(table$units) <= found$upper
  }, NA)
  expect_equal(sum(held), 31)
})

test_that("a symmetric table gives the range of one list with `tested`", {
  for (lists in 2:6) {
    data <- data.frame(row = seq_len(2^lists - 1))
    data$on <- history_matrix(letters[seq_len(lists)])
    data$cases <- rowSums(data$on)
    data$units <- c(40, 9, 3, 2, 1, 1)[data$cases]
    one <- popsize(cases ~ 1, data,
      weights = units, tested = lists, method = "bounded"
    )
    expect_equal(
      n_limits(range_of(data, unreached = 0)), n_limits(one), tolerance = 1e-6
    )
  }
})

test_that("weights, the order of lists and strata change nothing", {
  set.seed(1)
  data <- data.frame(matrix(rpois(900, 0.4), 300), year = 2020:2022)
  data <- data[rowSums(data[1:3]) > 0, ]
  whole <- popsize(cbind(X1, X2, X3) ~ 1, data, by = ~year)
  kinds <- cbind(data[1:3] > 0, data[4])
  counts <- aggregate(list(n = data$year), kinds, length)
  expect_equal(
    figures(popsize(cbind(X3, X1, X2) ~ 1, counts, by = ~year, weights = n)),
    figures(whole), tolerance = 1e-6
  )
  alone <- popsize(cbind(X1, X2, X3) ~ 1, data, subset = year == 2021)
  expect_equal(n_limits(alone), n_limits(whole[2, ]))
  expect_true(all(whole$lower >= whole$observed))
  expect_equal(compare_strata(whole)$estimate[1], diff(whole$estimate)[1])
  expect_lt(popsize_trend(whole)$lower[1], popsize_trend(whole)$upper[1])
  capped <- popsize(cbind(X1, X2, X3) ~ 1, data, by = ~year, census = 120)
  expect_equal(capped$upper, pmin(whole$upper, 120))
  expect_output(print(whole), "1 to 3")
  curve <- popsize_sensitivity(cbind(X1, X2, X3) ~ 1, data, heterogeneity = 0:2)
  expect_equal(curve$hidden, 1:3 * curve$hidden[1])
  expect_equal(plot(curve)$labels$caption, "Dashed: holdings observed.")
})

test_that("any sparse table has ordered limits", {
  set.seed(2)
  for (trial in 1:150) {
    data <- data.frame(row = seq_len(2^sample(2:5, 1) - 1))
    data$on <- history_matrix(letters[seq_len(log2(nrow(data) + 1))])
    scale <- sample(c(1, 1, 500), nrow(data), TRUE)
    data$units <- scale * rpois(nrow(data), 0.7)
    if (any(colSums(data$on * data$units) == 0)) next
    found <- suppressWarnings(range_of(data))
    expect_false(anyNA(n_limits(found)[-1]))
    expect_false(is.unsorted(
      c(found$observed, n_limits(found)[c(2, 1, 3)]), na.rm = TRUE
    ))
  }
})

test_that("lists that cannot be used are refused by their cause", {
  data <- data.frame(a = c(1, 0, 1), b = c(0, 2, 1), no = 0, gap = c(1, NA, 0))
  expect_refusal(popsize(cbind(a) ~ 1, data), "lists", "2 to 6.* 1")
  expect_refusal(popsize(cbind(diag(7)) ~ 1), "lists", "2 to 6.* 7")
  expect_refusal(popsize(cbind(a, b, no) ~ 1, data), "lists", "`no` found no")
  expect_refusal(popsize(cbind(a, gap) ~ 1, data), "lists", "gap.*row 2")
  expect_refusal(popsize(cbind(a, b > 5 | a) ~ 1, data), "lists", "row 2")
  expect_refusal(popsize(cbind(a, b) ~ no, data), "formula", "by")
  expect_refusal(popsize(cbind(a, b) ~ 1, data, method = "chao"), "argument")
  expect_refusal(popsize(a + 1 ~ 1, data, unreached = 0), "argument", "lists")
})
