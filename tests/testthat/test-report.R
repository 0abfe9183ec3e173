skip_if_not_installed("rmarkdown")
skip_if_not(rmarkdown::pandoc_available("2.0"), "pandoc is not installed")

report <- function(data, ...) {
  output <- withr::local_tempfile(fileext = ".html")
  surveillance_report(data, output, ...)
  paste(readLines(output, encoding = "UTF-8"), collapse = "\n")
}

last_code <- function(page) {
  code <- sub("(?s).*<pre>(.*?)</pre>.*", "\\1", page, perl = TRUE)
  entities <- c(lt = "<", gt = ">", quot = "\"", "#39" = "'", amp = "&")
  for (character in c("<", ">", "\"", "`", "\n", "&")) {
    code <- gsub(paste0("&#", utf8ToInt(character), ";"), character, code)
  }
  for (name in names(entities)) {
    code <- gsub(paste0("&", name, ";"), entities[[name]], code)
  }
  code
}

test_that("a report goes from files to numbers that its code reproduces", {
  skip_if_not_installed("stringi")
  skip_if_not_installed("readr")
  file <- function(name) system.file("extdata", name, package = "hiddenherd")
  withr::local_seed(5)
  before <- .Random.seed
  page <- report(
    file("synthetic_cases.csv"),
    date = date, census = file("synthetic_census.csv")
  )
  expect_identical(.Random.seed, before)
  expect_false(grepl("(src|href)=\"(?!data:|#)", page, perl = TRUE))
  made <- new.env()
  suppressWarnings(
    suppressMessages(eval(str2expression(last_code(page)), made))
  )
  for (result in mget(c("estimates", "adjusted", "areas"), made)) {
    expect_match(
      page, format_limits(result$lower[1], result$upper[1]), fixed = TRUE
    )
  }
  cases <- read.csv(file("synthetic_cases.csv"))
  first <- toupper(trimws(cases$holding[startsWith(cases$date, "2002")]))
  expect_equal(made$estimates$estimate[1:2], popsize(table(first))$estimate)
})

test_that("users' text stays text", {
  hostile <- "<script>alert(1)</script> **b** `r stop()` {x}\n```\n<img src=x>"
  data <- snd_synthetic[1:144, c("cases", "size", "country")]
  levels(data$country)[2] <- hostile
  data$cases[data$country == hostile] <- 1
  names(data)[3] <- "<i>where</i> *it* is"
  page <- suppressWarnings(classes = "hiddenherd_warning", report(data,
    title = hostile, by = ~`<i>where</i> *it* is`, area = "<i>where</i> *it* is"
  ))
  expect_false(
    grepl("<script>alert|<img src=x|<strong>b|<i>where|<em>it", page)
  )
  expect_match(page, "<h1>&(#60|lt);script.*\\*\\*b\\*\\*")
})

test_that("a frequency table is weighted, and a doubtful call refused", {
  page <- report(snd_counts, by = ~ year + definition)
  expect_match(page, "397.4", fixed = TRUE)
  expect_refusal(report(snd_counts[1:2]), "argument", "what a row")
  expect_refusal(report(snd_counts, by = ~county), "argument", "year")
  expect_refusal(
    surveillance_report(snd_counts, "cases.csv"), "argument", "html"
  )
  output <- withr::local_tempfile(fileext = ".html", lines = "kept")
  expect_refusal(
    suppressMessages(surveillance_report(data.frame(cases = 1.5), output)),
    "count"
  )
  expect_equal(readLines(output), "kept")
})
