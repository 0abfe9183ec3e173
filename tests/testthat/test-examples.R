# The synthetic example files that the README and the vignettes read.

example_file <- function(name) {
  system.file("extdata", name, package = "hiddenherd", mustWork = TRUE)
}

test_that("a file is read, or else the package that it needs is named", {
  needs <- list(csv = c("readr", "stringi"), xlsx = "readxl")
  for (kind in names(needs)) {
    file <- example_file(paste0("synthetic_cases.", kind))
    if (rlang::is_installed(needs[[kind]])) {
      expect_length(read_surveillance(file), 4)
    } else {
      expect_error(
        read_surveillance(file), "install.packages", class = "hiddenherd_error"
      )
    }
  }
})

test_that("the example workbook holds the cases of the example text file", {
  skip_if_not_installed("readxl")
  skip_if_not_installed("stringi")
  plain <- utils::read.csv(example_file("synthetic_cases.csv"),
    col.names = c("cph", "confirmed", "county", "case_id"),
    colClasses = c("character", "Date", "character", "character")
  )
  found <- expect_silent(
    read_surveillance(example_file("synthetic_cases.xlsx"))
  )
  expect_equal(found, plain)
})

test_that("a report has the bounded range of the workbook", {
  skip_if_not_installed("readxl")
  skip_if_not_installed("stringi")
  skip_if_not_installed("rmarkdown")
  skip_if_not(rmarkdown::pandoc_available(), "pandoc is not installed")
  output <- withr::local_tempfile(fileext = ".docx")
  suppressMessages(
    surveillance_report(example_file("synthetic_cases.xlsx"), output,
      holding = cph, date = confirmed, area = county, suppress = 5
    )
  )
  text <- withr::local_tempfile()
  rmarkdown::pandoc_convert(output, "plain", "docx", text)
  cases <- utils::read.csv(example_file("synthetic_cases.csv"))
  counts <- table(cases$holding[startsWith(cases$date, "2004")])
  total <- length(counts) + sum(counts == 1)^2 / sum(counts == 2)
  expect_match(
    paste(readLines(text), collapse = " "),
    sprintf(
      "For 2004, surveillance found %d .* about %d, but",
      length(counts), signif(total, 2)
    )
  )
})
