bloods <- read.csv(shipped("synthetic_bloods.csv"))
survey <- function(data = bloods) {
  suppressMessages(fit_prevalence(elisa ~ region + (1 | herd), data,
    sensitivity = 0.9, specificity = 0.99, herd_size = data$size
  ))
}

test_that("words rename ours and the columns, but not the user's labels", {
  bloods$region[bloods$region == "West"] <- "Animal Hill"
  page <- report(survey(bloods), words = c(
    holdings = "flocks", animals = "ewes", infected = "seropositive",
    elisa = "the ELISA", region = "province"
  ), disease = "Herd fever")
  text <- sub(" Code These calls.*", "", words_of(page))
  expect_match(
    text, "1,791 ewes from 120 flocks.*On the ELISA.*were seropositive"
  )
  expect_match(text, "By province.*Animal Hill")
  expect_no_match(
    gsub("Animal Hill|Herd fever", "", text), "animal|herd|infect",
    ignore.case = TRUE
  )
  expect_refusal(
    report(survey(), words = c(ewes = "sheep")), "argument", "ewes"
  )
  expect_refusal(report(survey(), words = "ewes"), "argument", "named")
})

test_that("a renamed noun keeps its number, its capital and its article", {
  say <- function(text, ...) renamer(word_swaps(c(...)), character())(text)
  expect_equal(
    say("A holding's animals. Holdings lose an animal; `holding`.",
      holdings = "establishments", animals = "mosquitoes"
    ),
    "An establishment's mosquitoes. Establishments lose a mosquito; `holding`."
  )
  expect_equal(
    vapply(
      c("ewes", "sheep", "premises", "hatcheries", "calves"), singular, ""
    ),
    c("ewe", "sheep", "premises", "hatchery", "calf"), ignore_attr = TRUE
  )
  expect_equal(say("an animal", animals = "ewes"), "a ewe")
  expect_equal(say("an animal", animals = "geese", animal = "goose"), "a goose")
})

test_that("words stay text in each format", {
  odd <- "<b>*farms*</b> \\1 $x$ \\emph{&"
  cases <- data.frame(cases = rep(1:3, c(80, 34, 9)))
  expect_match(
    page_one(report(cases, words = c(holdings = odd))), odd, fixed = TRUE
  )
  word <- withr::local_tempfile(fileext = ".docx")
  surveillance_report(cases, word, words = c(holdings = odd))
  text <- system2(
    rmarkdown::pandoc_exec(), c(word, "-t plain --wrap=none"), stdout = TRUE
  )
  expect_match(text, odd, fixed = TRUE, all = FALSE)
  skip_on_cran()
  skip_if(!all(nzchar(Sys.which(c("xelatex", "pdftotext")))), "needs XeLaTeX")
  pdf <- withr::local_tempfile(fileext = ".pdf")
  surveillance_report(cases, pdf, words = c(holdings = odd))
  text <- paste(
    system2("pdftotext", c(pdf, "-"), stdout = TRUE), collapse = " "
  )
  expect_match(text, odd, fixed = TRUE)
})

test_that("a survey's report tells of missing results, pools and confirmation",
  {
  expect_match(
    page_one(report(survey())), "leaves out 9 animals with no result"
  )
  rows <- data.frame(
    region = c("N", "S"), pcr = c(30, 60), blot = c(20, 45), n = c(300, 200)
  )
  fit <- fit_prevalence(cbind(pcr, blot) ~ region, rows, n,
    pool = 10, sensitivity = 0.95, specificity = c(pcr = 0.95, blot = 1),
    confirms = c(blot = "pcr")
  )
  nation <- data.frame(region = c("N", "S"), animals = c(9, 1))
  blocks <- contents(fit, census = nation, weights = animals)
  expect_match(
    unlist(blocks), "90 pools were.* 12% in pools, once weighted.*confirmed 65",
    all = FALSE
  )
  table <- table_in(blocks, "Region")
  expect_equal(table[["Pools tested"]], c("300", "200", "500"))
  expect_equal(table$Confirmed, c("20", "45", "65"))
  expect_equal(table[["Apparent prevalence in pools"]], c("10%", "30%", "12%"))
})

test_that("risk factors have glm()'s odds ratios, and a census may lack them", {
  rows <- expand.grid(region = c("N", "S"), sex = c("f", "m"))
  rows <- cbind(rows, y = c(30, 60, 10, 35), n = c(300, 200, 200, 200))
  fit <- fit_prevalence(
    y ~ region + sex, rows, n, sensitivity = 1, specificity = 1
  )
  nation <- data.frame(region = c("N", "S"), animals = c(9, 1))
  table <- table_in(
    contents(fit, census = nation, weights = animals), "Odds ratio"
  )
  expect_equal(table$Comparison, c("S against N", "m against f"))
  peer <- glm(cbind(y, n - y) ~ region + sex, binomial, rows)
  expect_equal(
    as.numeric(table[["Odds ratio"]]), unname(signif(exp(coef(peer)[-1]), 2))
  )
  expect_equal(
    prevalence(fit, nation, weights = animals)$estimate,
    0.9 * 40 / 500 + 0.1 * 95 / 400
  )
})

test_that("an error about the census names the census", {
  nation <- data.frame(region = c("North", "Atlantis"), animals = 1)
  error <- expect_error(
    report(survey(), census = nation, weights = animals), "Atlantis",
    class = "hiddenherd_error"
  )
  expect_no_match(conditionMessage(error), "newdata")
})

test_that("without suppress, nothing reads as withheld", {
  cases <- data.frame(
    holding = c("a1", "A1 ", rep(paste0("b", 1:40), rep(1:2, 20)))
  )
  expect_no_match(words_of(suppressWarnings(report(cases))), "withheld")
})
