# Reading loses nothing that readxl read, and knows a file by its contents.

test_that("every value that readxl reads in its own workbooks is read alike", {
  skip_if_not_installed("readxl")
  compared <- 0
  for (name in readxl::readxl_example()) {
    file <- readxl::readxl_example(name)
    for (sheet in readxl::excel_sheets(file)) {
      grid <- suppressMessages(workbook_grid(file, sheet, ".", TRUE))
      theirs <- readxl::read_excel(
        file, sheet, readxl::cell_limits(c(1, 1), c(NA, NA)),
        col_names = FALSE, col_types = "list", .name_repair = "minimal"
      )
      for (j in seq_along(theirs)) {
        rows <- which(!is.na(theirs[[j]]))
        same <- Map(function(cell, text, number) {
          if (is.object(cell)) {
            return(as.Date(text) == as.Date(cell))
          }
          if (is.numeric(cell)) number == cell else text == trimws(cell)
        }, theirs[[j]][rows], grid$cells[[j]][rows], grid$stored[[j]][rows])
        expect_true(all(unlist(same)), label = paste(name, sheet, j))
        compared <- compared + length(rows)
      }
    }
  }
  expect_gt(compared, 10000)
  # The ages are a formula that was filled down.
  for (name in c("deaths.xlsx", "deaths.xls")) {
    file <- readxl::readxl_example(name)
    grid <- suppressMessages(workbook_grid(file, 1, ".", TRUE))
    expect_identical(
      grid$stored[[3]][6:15], readxl::read_excel(file, range = "A5:F15")$Age
    )
  }
})

test_that("a formula's saved value is kept, and one with none is named", {
  farms <- data.frame(cph = paste0("F", 1:4), cases = c(1, 2, 3, 4))
  for (formula in c("<f t=\"shared\" si=\"0\"/>", "<f si='0' />", "<f></f>")) {
    file <- edited_workbook(farms, sheet = c(
      "(<c r=\"B[3-5]\"[^>]*>)" = paste0("\\1", formula)
    ))
    expect_identical(expect_silent(read_surveillance(file)), farms)
  }
  file <- edited_workbook(farms, sheet = c(
    "(<c r=\"B3\")[^>]*><v>[^<]*</v>" = "\\1 t=\"str\"><f>Z1</f>"
  ))
  with_warning(read_surveillance(file), "error_cells", "formula.*B3")
})

test_that("a merged cell fills its records, and makes no new one", {
  cases <- data.frame(
    cph = c("F1", NA, NA, "F2", NA), size = c(40, NA, NA, 7, NA),
    animal = c("a", "b", "c", "d", NA)
  )
  ranges <- c("A2:A4", "B2:B4", "A5:A6", "B5:B6", "C5:C6")
  file <- edited_workbook(rbind(cases, list("F3", 9, "e")), sheet = c(
    "</sheetData>" = paste0(
      "</sheetData><mergeCells>",
      paste0("<mergeCell ref=\"", ranges, "\"/>", collapse = ""),
      "</mergeCells>"
    )
  ))
  expect_message(read <- read_surveillance(file), "merged cells A2 and B2")
  expect_identical(read, data.frame(
    cph = c("F1", "F1", "F1", "F2", "F3"), size = c(40, 40, 40, 7, 9),
    animal = letters[1:5]
  ))
  old <- xls_structure(readxl::readxl_example("deaths.xls"))$outline(1)
  new <- xlsx_structure(readxl::readxl_example("deaths.xlsx"))$outline(1)
  expect_gt(length(new$merged$first), 0)
  expect_equal(old$merged, new$merged)
})

test_that("a file of another kind is refused as what it is", {
  for (each in c("stringi", "readr", "zip")) skip_if_not_installed(each)
  page <- c("", "<!-- export -->", "<TABLE border=1><tr><td>cph</td></tr>")
  expect_refusal(read_saved(page), "file", "web page")
  expect_refusal(read_saved(page, saved_as = "UTF-16"), "file", "web page")
  expect_refusal(read_saved("<?xml version='1.0'?><Workbook>"), "file", "XML")
  expect_refusal(read_saved("[{\"cph\": 1}]"), "file", "JSON")
  expect_named(read_saved(c("<id>,cases", "a,1")), c("<id>", "cases"))
  withr::local_dir(withr::local_tempdir())
  file.create(c("content.xml", "cases.csv"))
  zip::zip("book.xlsx", "content.xml")
  expect_refusal(read_surveillance("book.xlsx"), "file", "OpenDocument")
  zip::zip("cases.xlsx", "cases.csv")
  expect_refusal(read_surveillance("cases.xlsx"), "file", "zip archive")
})

test_that("labels in capitals are the same labels in any language", {
  skip_if_not_installed("stringi")
  areas <- c(
    "Ayd\u0131n", "AYDIN", "Gie\u00dfen", "GIESSEN",
    "\u0386\u03c1\u03b3\u03bf\u03c2", "\u0391\u03a1\u0393\u039f\u03a3"
  )
  read <- read_quietly(c("region,cases", paste0(areas, ",", 1:6)))
  expect_identical(read$region, rep(areas[c(1, 3, 5)], each = 2))
})

test_that("streams that differ only in punctuation are named", {
  streams <- function(...) {
    case_counts(data.frame(cph = 1:3, source = c(...)), cph, stream = source)
  }
  with_warning(streams("fallen", "fallen.", "x"), "spellings", "fallen\\.")
  with_warning(streams("on farm", "on-farm", "x"), "spellings", "on-farm")
  expect_silent(streams("PCR+", "PCR-", "PCR"))
})

test_that("distinct() agrees with unique() and match(), in any encoding", {
  accent <- "M\u00f4n"
  withr::local_seed(1)
  x <- c(accent, iconv(accent, "UTF-8", "latin1"), NA, "NA")
  x <- c(x, sample(900, 2000, TRUE))
  expect_identical(
    distinct(x), list(values = unique(x), index = match(x, unique(x)))
  )
})
