test_that("a dash is a result where its opposite is there", {
  for (each in c("stringi", "readr")) skip_if_not_installed(each)
  share <- function(...) {
    read <- read_quietly(c("animal,rbt", paste0("A", 1:10, ",", c(...))))
    fit <- fit_prevalence(rbt ~ 1, read, sensitivity = 1, specificity = 1)
    prevalence(fit)$estimate
  }
  for (yes in c("+", "Pos", "Y", "1")) {
    for (no in c("-", "\u2013")) expect_equal(share(yes, rep(no, 9)), 0.1)
  }
  # Beside both results, a dash is no result.
  expect_equal(share("pos", "neg", rep("-", 8)), 0.5)
  expect_equal(with_warning(share("+", rep("", 9)), "result", "blank"), 1)
})

test_that("lists take the words and labelled codes that results do", {
  skip_if_not_installed("haven")
  found <- expand.grid(a = 0:1, b = 0:1)[rep(2:4, c(30, 20, 10)), ]
  total <- function(b) {
    found$b <- b
    popsize(cbind(a, b) ~ 1, found, heterogeneity = 0)$estimate
  }
  for (b in list(
    c("-", "+")[found$b + 1], factor(c("No", "YES")[found$b + 1]),
    haven::labelled(2 - found$b, c(Yes = 1, No = 2)),
    haven::labelled(1 - found$b, c(Found = 0, "Not found" = 1))
  )) {
    expect_equal(total(b), 60 + 30 * 20 / 10)
  }
  expect_warning(total(2 - found$b), "only 1 and 2")
  expect_refusal(total(c("No", "Maybe")[found$b + 1]), "result", "Maybe")
})

test_that("a table's unused frequencies are noticed under any usual name", {
  for (name in c("n", "Count", "number", "n_holdings")) {
    lists <- expand.grid(a = 0:1, b = 0:1)[-1, ]
    counts <- data.frame(cases = 1:3)
    lists[[name]] <- counts[[name]] <- c(30, 20, 10)
    with_warning(popsize(cbind(a, b) ~ 1, lists), "unweighted", name)
    with_warning(popsize(cases ~ 1, counts), "unweighted", name)
  }
  expect_silent(popsize(cases ~ 1, data.frame(cases = c(1, 1, 2), n = 7:9)))
})
