# The report's Markdown, which no version of pandoc changes, with its
# punctuation readable and without its figures' paths.
report_text <- function(body) {
  withr::local_dir(withr::local_tempdir())
  text <- as.character(suppressWarnings(suppressMessages(body)))
  marks <- gregexpr("&#[0-9]+;", text)
  regmatches(text, marks) <- lapply(regmatches(text, marks), function(found) {
    intToUtf8(as.integer(gsub("\\D", "", found)), multiple = TRUE)
  })
  text <- gsub("\\(<[^>]*(figure-[0-9]+)[.]png>\\)", "(\\1)", text)
  text <- gsub("-{4,}", "---", text)
  text <- gsub(date_text(Sys.Date()), "today", text, fixed = TRUE)
  text <- gsub("hiddenherd [0-9.]+ and R [0-9.]+", "these versions.", text)
  writeLines(trimws(text))
}

test_that("the report of a file of cases reads as it did", {
  skip_if_not_installed("knitr")
  file <- function(name) system.file("extdata", name, package = "hiddenherd")
  expect_transcript({
    report_text(report_body(file("synthetic_cases.csv"),
      date = date, census = file("synthetic_census.csv"), suppress = 5
    ))
    report_text(report_body(file("synthetic_cases.csv"),
      date = date, census = file("synthetic_census.csv"), area = NULL
    ))
  })
})

test_that("the report of a frequency table reads as it did", {
  skip_if_not_installed("knitr")
  expect_transcript({
    counts <- confirmed_2002()
    report_text(report_body(counts, all_holdings = 80000))
  })
})
