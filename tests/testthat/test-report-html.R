# What a reader sees of report_html()'s block, once pandoc has read it.
as_seen <- function(...) {
  skip_if_not_installed("rmarkdown")
  skip_if_not(rmarkdown::pandoc_available("2.0"), "pandoc is not installed")
  source <- withr::local_tempfile(lines = report_html(...))
  page <- withr::local_tempfile()
  text <- withr::local_tempfile()
  rmarkdown::pandoc_convert(source, "html", "markdown", page)
  rmarkdown::pandoc_convert(page, "plain", "html", text,
    options = c("--wrap=none", "--columns=200")
  )
  # Newer pandoc keeps the spaces of code as unbreakable ones.
  gsub("[ \u00a0]+", " ", trimws(readLines(text, encoding = "UTF-8")))
}

test_that("text stays text as a paragraph, a title, code or a cell", {
  texts <- c(
    "<script>alert(1)</script>", "Smith &amp; \"Sons\"", "**a** `b` [c](d)"
  )
  for (as in c("text", "title", "code")) {
    expect_setequal(setdiff(as_seen(texts, as), ""), texts)
  }
  expect_match(
    as_seen("a\n```\n\n<b>x</b>"), "a ``` <b>x</b>", fixed = TRUE, all = FALSE
  )
  table <- data.frame(texts, size = c(2.5, NA, 10))
  names(table)[1] <- "<i>farm</i>"
  rows <- c("Above", "<i>farm</i> size", paste(texts, c("2.5", "NA", "10")))
  expect_identical(setdiff(rows, as_seen(list("Above", table))), character())
})

test_that("a result is shown with its heading and its notes", {
  counts <- data.frame(area = rep(c("a", "b"), c(6, 2)), cases = 1)
  counts$cases[5:6] <- 2
  result <- suppressWarnings(
    popsize(cases ~ 1, counts, by = ~area, method = "chao")
  )
  seen <- as_seen(result)
  # Six holdings, and 4^2 / (2 * 2) hidden.
  expect_match(seen, "^a chao 6 10.0 ", all = FALSE)
  expect_match(seen, "^b chao 2 NA .*\\[1\\]$", all = FALSE)
  expect_match(seen, "^\\[1\\] No holding has exactly 2 cases", all = FALSE)
  expect_match(seen, "95% log-normal intervals", all = FALSE)
})

test_that("what cannot be shown is refused", {
  expect_refusal(report_html(1:3), "argument", "text, a table or a list")
  expect_refusal(report_html("a", as = "bold"), "argument", "title")
})
