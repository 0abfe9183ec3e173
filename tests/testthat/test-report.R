skip_if_not_installed("rmarkdown")
skip_if_not(rmarkdown::pandoc_available("2.0"), "pandoc is not installed")

test_that("a report goes from files to numbers that its code reproduces", {
  skip_if_not_installed("stringi")
  skip_if_not_installed("readr")
  withr::local_seed(5)
  before <- .Random.seed
  page <- expect_no_warning(report(shipped("synthetic_cases.csv"),
    date = date, census = shipped("synthetic_census.csv"),
    disease = "Scrapie", place = "Atlantis", author = "The unit"
  ))
  expect_identical(.Random.seed, before)
  expect_false(grepl("(src|href)=\"(?!data:|#)", page, perl = TRUE))
  expect_false(grepl(shipped(""), page, fixed = TRUE))
  expect_false(grepl("SYN-[0-9]", page, ignore.case = TRUE))
  for (words in c(
    "Scrapie in Atlantis", "The unit", "synthetic_cases.csv", "are synthetic",
    "3 January 2002 to 30 December 2004", "80 affected holdings, with 137 cases"
  )) {
    expect_match(page_one(page), words, fixed = TRUE)
  }
  expect_no_match(before_annex(page), "strat(um|a)|covariate|boundary")
  withr::local_dir(shipped(""))
  made <- rerun(page)
  for (result in mget(c("answer", "areas", "others", "alternative"), made)) {
    for (text in range_text(result)) expect_match(page, text, fixed = TRUE)
  }
  cases <- read.csv(shipped("synthetic_cases.csv"))
  last <- toupper(trimws(cases$holding[startsWith(cases$date, "2004")]))
  expect_equal(
    made$answer$upper[3], popsize(table(last), method = "bounded")$upper
  )
})

test_that("what the user asks of the analysis reaches page one", {
  data <- snd_synthetic[snd_synthetic$year == 2002, c("cases", "size")]
  asks <- list(
    list(), list(heterogeneity = c(0.5, 4)), list(min_count = 2),
    list(covariates = ~ log(size))
  )
  ranges <- vapply(asks, function(ask) {
    formula <- update(cases ~ 1, ask$covariates %||% ~1)
    expected <- suppressMessages(rlang::inject(popsize(formula, data,
      method = "bounded", !!!ask[names(ask) != "covariates"]
    )))
    page <- rlang::inject(report(data, !!!ask))
    expect_match(page_one(page), range_text(expected, TRUE), fixed = TRUE)
    range_text(expected)
  }, "")
  expect_false(anyDuplicated(ranges) > 0)
})

test_that("streams give one total, for the last whole year from April", {
  cases <- read.csv(shipped("synthetic_streams.csv"))
  page <- with_warning(report(cases,
    holding = cph, date = confirmed, stream = source, year_starts = 4,
    from = "2020-04-01", to = as.Date("2024-09-30")
  ), "part_period")
  year <- cases[cases$confirmed >= "2023-04" & cases$confirmed < "2024-04", ]
  lists <- as.data.frame.matrix(table(year$cph, year$source))
  total <- popsize(cbind(abattoir, fallen, notified) ~ 1, lists)
  expect_match(page_one(page), paste0(
    "For 2023/24, surveillance found ", nrow(lists), " affected holdings, ",
    "with ", nrow(year), " cases. Counting those that it missed, ",
    range_text(total, TRUE)
  ))
  expect_match(page_one(page), "From 2022/23 to 2023/24 .* 2024/25 are incomp")
  alone <- sum(lists$fallen > 0 & lists$abattoir + lists$notified == 0)
  expect_match(words_of(page), paste("fallen", sum(lists$fallen > 0), alone))
  expect_equal(rerun(page, cases)$answer$upper[4], total$upper)
})

test_that("groups have a total, which counts no holding twice", {
  data <- snd_synthetic[c("holding", "year", "cases", "country")]
  page <- report(data, by = ~ year + country)
  parts <- popsize(cases ~ 1, data[data$year == 2004, ],
    by = ~country, method = "bounded", total = TRUE
  )
  expect_match(page_one(page), range_text(parts[4, ], TRUE), fixed = TRUE)
  expect_match(page_one(page), "From 2003 to 2004")
  expect_match(page, "central estimates add up to the total")
  cases <- data.frame(holding = c(1:60, 1:25, 41:50))
  cases$species <- rep(c("sheep", "goats"), c(70, 25))
  page <- suppressWarnings(report(cases, by = ~species))
  expect_match(page_one(page), paste(
    "found 60 affected holdings, with 95 cases.*",
    range_text(popsize(c(table(cases$holding), use.names = FALSE),
      method = "bounded"
    ), TRUE)
  ))
  expect_match(page, "not their sum")
})

test_that("the latest change is told, and a trend only if it is steady", {
  told <- function(affected) {
    data <- expand.grid(cases = 1:12, year = seq_along(affected) + 2018)
    data$holdings <- round(
      affected[data$year - 2018] * dnbinom(data$cases, 2, mu = 1.5)
    )
    page_one(report(data, by = ~year))
  }
  peak <- told(c(200, 900, 2000, 700))
  expect_match(peak, "Yes. From 2021 to 2022 the number affected fell")
  expect_match(peak, "The estimate was highest in 2021")
  expect_no_match(peak, "rising")
  expect_match(told(1000 * 2^(0:3)), "No. .* rose, .* has been rising")
  expect_match(told(c(500, 500)), "It is not clear")
  expect_match(told(500), "cannot say")
})

test_that("no figure is over the number of all holdings", {
  data <- data.frame(cases = rep(1:3, c(400, 120, 30)))
  page <- report(data, all_holdings = 1550)
  expect_match(page_one(page), "and 1,550 holdings .* all 1,550 .* to 100%")
  expect_no_match(words_of(page), "1,[6-9]00|2,[0-9]00")
})

test_that("an area with one holding is not called complete", {
  data <- data.frame(cases = c(rep(1:3, c(40, 16, 4)), 5))
  data$county <- c(rep(c("Ash", "Box"), 30), "Lone")
  expect_match(words_of(report(data)), "Lone 1 1 to [0-9]+ unknown")
  areas <- suppressWarnings(
    popsize(cases ~ 1, data, by = ~county, method = "chao_bc")
  )
  drawn <- plot_areas(areas)$data
  expect_equal(is.na(drawn$value), c(FALSE, FALSE, TRUE))
  expect_equal(levels(drawn$area)[1], "Lone")
})

test_that("users' text stays text", {
  hostile <- "<script>alert(1)</script> **b** `r stop()` {x}\n```\n<img src=x>"
  data <- snd_synthetic[1:144, c("cases", "size", "country")]
  levels(data$country)[2] <- hostile
  data$cases[data$country == hostile] <- 1
  names(data)[3] <- "<i>where</i> *it* is"
  page <- suppressWarnings(classes = "hiddenherd_warning", report(data,
    title = hostile, disease = hostile, place = hostile, author = hostile,
    source = hostile, by = ~`<i>where</i> *it* is`
  ))
  expect_false(
    grepl("<script>alert|<img src=x|<strong>b|<i>where|<em>it", page)
  )
  expect_match(page, "<h1[^>]*>&(#60|lt);script.*\\*\\*b\\*\\*")
})

test_that("a frequency table is weighted, and a doubtful call refused", {
  page <- report(snd_counts, by = ~ year + definition)
  expect_match(words_of(page), "2002 confirmed 144 364[+] 200 to 810")
  expect_match(page_one(page), "If the groups overlap")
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
  expect_match(words_of(page), "Cases with no identifier 1")
  expect_no_match(page, "Identical rows")
  expect_refusal(report(file, shet = 1), "argument", "Unknown.*sheet")
  expect_refusal(report(snd_counts, streem = source), "argument", "stream")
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
  expect_match(xml, "about 190, but")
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
  expect_match(page(census), "Of all 200 holdings")
  names(census)[1] <- "holding"
  expect_match(page(census), "Of all 200 holdings")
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
    "Of all 5,000 holdings"
  )
  few <- with_warning(
    report(cases_by_area[1:2], all_holdings = 61), "left_out", "No share"
  )
  expect_no_match(few, "Of all 61")
  expect_refusal(report(snd_counts, all_holdings = 5000), "argument", "shared")
})

test_that("a report refuses to name holdings, or to ignore an option", {
  expect_refusal(
    report(cases_by_area, area = holding), "argument", "would name holdings"
  )
  expect_refusal(report(cases_by_area, year_starts = 4), "argument", "date")
  expect_refusal(
    report(cases_by_area, by = ~year, to = "2004-06-30"), "argument", "date"
  )
  expect_refusal(report(cases_by_area, sheet = 2), "argument", "path of a file")
})
