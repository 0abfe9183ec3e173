skip_if_not_installed("rmarkdown")
skip_if_not(rmarkdown::pandoc_available("2.0"), "pandoc is not installed")

report <- function(data, ...) {
  output <- withr::local_tempfile(fileext = ".html")
  suppressMessages(surveillance_report(data, output, ...))
  paste(readLines(output, encoding = "UTF-8"), collapse = "\n")
}

last_code <- function(page) {
  code <- sub("(?s).*<pre><code>(.*?)</code></pre>.*", "\\1", page, perl = TRUE)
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
  expect_warning(regexp = "variance of county", page <- report(
    file("synthetic_cases.csv"),
    date = date, census = file("synthetic_census.csv")
  ))
  expect_identical(.Random.seed, before)
  expect_false(grepl("(src|href)=\"(?!data:|#)", page, perl = TRUE))
  expect_false(grepl(file(""), page, fixed = TRUE))
  expect_false(grepl("SYN-[0-9]", page, ignore.case = TRUE))
  withr::local_dir(file(""))
  made <- new.env()
  suppressWarnings(
    suppressMessages(eval(str2expression(last_code(page)), made))
  )
  for (result in mget(c("estimates", "adjusted"), made)) {
    expect_match(
      page, format_limits(result$lower[1], result$upper[1]), fixed = TRUE
    )
  }
  expect_match(page, range_text(made$answer)[1], fixed = TRUE)
  expect_match(page, range_text(made$areas)[1], fixed = TRUE)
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
  expect_match(page, "<h1[^>]*>&(#60|lt);script.*\\*\\*b\\*\\*")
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

test_that("several frequency tables are not added up in silence", {
  expect_match(report(snd_counts), "For 2004, confirmed, surveillance found")
  expect_warning(report(snd_counts, by = ~year), "definition")
})

test_that("the reader's options pass, and a varying covariate is named", {
  skip_if_not_installed("stringi")
  skip_if_not_installed("readr")
  file <- withr::local_tempfile(fileext = ".csv", lines = c(
    "farm,ewes", "A,1", "A,2", "B,3", "B,4", "C,5", "gone,6"
  ))
  expect_refusal(
    report(file, holding = farm, covariates = ~ewes), "conflict", "varies"
  )
  page <- suppressWarnings(report(file, holding = farm, na = "gone"))
  expect_match(page, "found 3 affected holdings")
  expect_match(page, "Cases with no identifier: 1")
  expect_refusal(report(file, shet = 1), "argument", "sheet")
})

test_that("a small area cannot be had by subtraction", {
  data <- data.frame(
    county = rep(c("Ash", "Box", "Elm", "Yew"), c(2, 9, 30, 45)),
    cases = rep_len(c(1, 1, 2), 86)
  )
  page <- suppressWarnings(report(data, suppress = 5))
  expect_false(grepl("\\b(Ash|Box)\\b", gsub("data:[^\"]*", "", page)))
  expect_match(page, "All other areas</td>\\s*<td[^>]*>11<")
  expect_match(report(data[1:3, ], suppress = 5), "too few affected holdings")
})

test_that("Word has real tables, and a PDF is a PDF", {
  data <- data.frame(cases = rep(1:3, c(40, 12, 5)))
  word <- withr::local_tempfile(fileext = ".docx")
  surveillance_report(data, word, title = "\\undefined $x$ *y*")
  xml <- utils::unzip(word, "word/document.xml", exdir = withr::local_tempdir())
  xml <- paste(readLines(xml, warn = FALSE), collapse = "")
  expect_match(xml, "<w:tbl>")
  expect_match(xml, "\\undefined $x$ *y*", fixed = TRUE)
  # 57 found and 40^2 / 12 missed.
  expect_match(xml, "about 190 were")
  skip_if_not(nzchar(Sys.which("xelatex")), "XeLaTeX is not installed")
  pdf <- withr::local_tempfile(fileext = ".pdf")
  surveillance_report(data, pdf, title = "\\undefined $x$ *y*")
  expect_equal(readChar(pdf, 4, useBytes = TRUE), "%PDF")
})

test_that("an identifier that is a number is withheld unless asked for", {
  data <- data.frame(holding = 987650 + c(1, 1:29), cases = rep(1:3, 10))
  page <- function(...) suppressWarnings(report(data, ...))
  expect_false(grepl("987651", page()))
  expect_match(page(identifiers = TRUE), "987651")
})

test_that("the template knits", {
  skip_if_not_installed("stringi")
  skip_if_not_installed("readr")
  source <- rmarkdown::draft(
    file.path(withr::local_tempdir(), "report.Rmd"), "surveillance-report",
    "hiddenherd", edit = FALSE
  )
  page <- rmarkdown::render(source, envir = new.env(), quiet = TRUE)
  expect_match(readLines(page), "For 2004, surveillance found", all = FALSE)
})

test_that("a census's columns are found whatever the case of their names", {
  cases <- data.frame(holding = c(1:30, 1:12), year = 2004)
  census <- data.frame(Holding = 1:900, Year = rep(2004:2005, c(200, 700)))
  page <- function(census) {
    suppressWarnings(report(cases, census = census, by = ~year))
  }
  expect_match(page(census), "of all 200 holdings")
  names(census)[1] <- "holding"
  expect_match(page(census), "of all 200 holdings")
})

test_that("queries are in plain words, and show no count that may be small", {
  said <- c(
    "1 of 12 estimates could not be made. 2004, bounded: f2 = 0. No limit.",
    "Cases with no period or stratum: 1,002. Kept row 3 in a stratum of NA.",
    "The variance of `stratum` is on its boundary of 0: they are alike.",
    "Read as Windows-1252, with 0.5 lacking covariates in rows 1, 2 and 3."
  )
  params <- list(suppress = 5, identifiers = FALSE)
  expect_equal(safe_messages(said, params, list()), c(
    "Some estimates could not be made.", "Cases with no period or group: some.",
    said[3],
    "Read as Windows-1252, with some lacking characteristics in some rows."
  ))
})

cases_by_area <- data.frame(
  holding = c(1:60, 1:12, 31:50, 1:3), year = 2004
)
cases_by_area$area <- c("North", "South")[1 + (cases_by_area$holding > 30)]

test_that("boundaries add a map of the areas", {
  skip_if_not_installed("sf")
  shapes <- sf::st_sf(
    area = c("North", "South"),
    geometry = sf::st_make_grid(cellsize = 1, offset = c(0, 0), n = 1:2)
  )
  page <- function(...) {
    suppressWarnings(report(cases_by_area, area = area, ...))
  }
  images <- function(page) lengths(gregexpr("<img", page, fixed = TRUE))
  mapped <- page(boundaries = shapes)
  expect_match(mapped, "Map of the share")
  expect_equal(images(mapped), images(page()) + 1)
  expect_refusal(page(boundaries = cases_by_area), "argument", "sf data frame")
})

test_that("all_holdings gives a share only where it can be one", {
  expect_match(
    suppressWarnings(report(cases_by_area, all_holdings = 5000)),
    "of all 5,000 holdings"
  )
  few <- with_warning(
    report(cases_by_area[1:2], all_holdings = 61), "left_out", "No share"
  )
  expect_no_match(few, "of all 61")
  expect_refusal(
    report(cases_by_area, by = ~area, all_holdings = 5000), "argument", "shared"
  )
})

test_that("a report refuses to name holdings, or to ignore an option", {
  expect_refusal(
    report(cases_by_area, area = holding), "argument", "would name holdings"
  )
  expect_refusal(report(cases_by_area, sheet = 2), "argument", "path of a file")
})
