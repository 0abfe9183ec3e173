caught <- function(code) tryCatch(code, condition = identity)
types_of <- function(facts) vapply(facts, `[[`, "", "type")
all_but_labels <- function(fact) fact$type != "label"

test_that("a condition has typed facts, and can be said without them", {
  name <- "farm {1}"
  ids <- c("a{b}", "c")
  said <- caught(raise_warning("test", c(
    "{.var {name}} has {counted(1200, 'case')} in {rows_text(c(4, 9))}.",
    i = "See {identifiers_text(ids)}, {if (TRUE) 'and'} {1L} other{?s}."
  )))
  expect_identical(said$facts, list(
    list(type = "label", value = name), list(type = "count", value = 1200),
    list(type = "rows", value = c(4, 9)),
    list(type = "identifier", value = ids), list(type = "untyped", value = 1L)
  ))
  expect_identical(phrase_text(said$phrase), c(
    "`farm {1}` has 1,200 cases in rows 4 and 9.",
    i = "See \"a{b}\" and \"c\", and 1 other."
  ))
  expect_identical(phrase_text(said$phrase, all_but_labels), c(
    "`farm {1}` has some cases in some rows.",
    i = "See [withheld], and [withheld] others."
  ))
})

test_that("a value is evaluated once, and never as a template or as code", {
  times <- 0
  once <- function() {
    times <<- times + 1
    "{stop()}"
  }
  said <- caught(raise_error("test", "Found {values_text(once())}."))
  expect_identical(times, 1)
  expect_match(conditionMessage(said), "{stop()}", fixed = TRUE)
  expect_identical(types_of(said$facts), "value")
})

test_that("finished text, ours or another package's, is withheld whole", {
  plain <- caught(raise_plain("message", "test", c("3 {x}", i = "On A7.")))
  expect_identical(phrase_text(plain$phrase), c("3 {x}", i = "On A7."))
  for (said in list(plain, simpleWarning("3 on A7"))) {
    text <- phrase_text(condition_phrase(said), all_but_labels)
    expect_setequal(text, "[withheld]")
  }
})

test_that("a problem has facts, which may differ between strata", {
  failed <- problem("failed_replicates", count = c(1, 20), replicates = 200)
  said <- problem_phrase(failed[[1]])
  expect_identical(phrase_text(said), paste(
    "Left out:", c(1, 20), "of 200 replicates that gave no estimate."
  ))
  expect_identical(phrase_facts(said)[[1]]$value, c(1, 20))
  expect_identical(
    phrase_text(said, all_but_labels),
    "Left out: some of some replicates that gave no estimate."
  )
  misfit <- caught(report_problems(
    problem("misfit", test = c("a", "{b}"), found = 1:2, expected = c(9, 8))
  ))
  expect_identical(
    types_of(misfit$facts), rep(c("label", "count", "estimate"), 2)
  )
})

test_that("the checks of a line list have no untyped fact", {
  cases <- data.frame(
    cph = c("A7", "a7", "B8", "B8", "C9", NA), size = c(1, 2, 3, 3, 4, 5)
  )
  census <- data.frame(cph = c("A7", "A7", NA), flock = 1:3)
  said <- list()
  keep <- function(condition) {
    said <<- c(said, condition$phrase)
    rlang::cnd_muffle(condition)
  }
  withCallingHandlers(
    case_counts(cases, cph, census = census), warning = keep, message = keep
  )
  expect_setequal(
    types_of(phrase_facts(said)), c("count", "rows", "identifier", "label")
  )
  expect_false(any(grepl("[0-9]", phrase_text(said, all_but_labels))))
})
