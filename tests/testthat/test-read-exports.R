skip_if_not_installed("readr")
skip_if_not_installed("stringi")

read_book <- function(sheets, ...) {
  skip_if_not_installed("readxl")
  skip_if_not_installed("writexl")
  file <- withr::local_tempfile(fileext = ".xlsx")
  writexl::write_xlsx(sheets, file)
  read_surveillance(file, ...)
}

test_that("names are taken from under a banner", {
  body <- c("14-Mar-22,Alder,90,", "15-Mar-22,Birch,,40", "2-May-22,Fir,,7")
  for (banner in list(
    ",,Lifted,Lifted", "Site,Site,Birds,Birds", "Site,,Birds,",
    c("All,All,All,All", "Site,Site,Birds,Birds")
  )) {
    read <- read_quietly(c(banner, "Found,County,01-Apr-22,Active", body))
    expect_named(read, c("Found", "County", "01-Apr-22", "Active"))
    expect_identical(read$Active, c(NA, 40, 7))
  }
  words <- c("farm,county,species", "a,Fife,sheep", "b,Kent,goat")
  expect_identical(
    read_quietly(c("Sites,Sites,Sites", words)), read_saved(words)
  )
  expect_identical(
    read_quietly(c("farm,Cases,Cases", ",2002,2003", "a,1,2", "b,3,4")),
    data.frame(
      farm = c("a", "b"), `2002` = c(1, 3), `2003` = c(2, 4),
      check.names = FALSE
    )
  )
})

test_that("a second row of names or units is never a record in silence", {
  body <- c("a,2004-03-25,1", "b,2004-03-26,2")
  lines <- c("v1,v2,v3", "farm,date,cases", body)
  expect_refusal(read_saved(lines), "ambiguous", "header_row = 2")
  expect_identical(read_saved(lines, header_row = 2)$cases, c(1, 2))
  expect_identical(read_quietly(c(lines[2], ",,head", body))$cases, c(1, 2))
  with_warning(read_saved(c("v1,v2", "farm,n", "a,1", "b,2")), "names", "Row 2")
  expect_silent(read_saved(c("farm,n", "z,8+", "a,1", "b,2")))
})

test_that("totals in any column are left out only if they add up", {
  first <- c("2023-03-06,Alder,2", "2023-03-06,Birch,1")
  second <- c("2023-03-14,Alder,1", "2023-03-14,Birch,4")
  header <- "date,district,cases"
  clean <- read_saved(c(header, first, second))
  for (label in c("Total", "Subtotal", "All", "Week total")) {
    sums <- paste(c("2023-03-06", "2023-03-14"), label, c(3, 5), sep = ",")
    below <- c(header, first, sums[1], second, sums[2])
    expect_message(read <- read_saved(below), "totals in rows 4 and 7")
    expect_identical(read, clean)
    expect_identical(read_quietly(c(below, "All dates,Total,8")), clean)
    above <- c(header, sums[1], first, sums[2], second)
    expect_identical(read_quietly(above), clean)
    wrong <- with_warning(read_saved(sub("5$", "6", below)), "totals", "4 and")
    expect_equal(nrow(wrong), 6)
  }
  # A holding of its own, whose count happens to be the sum of those above.
  culls <- c("farm,cull,cases", "a,Part,1", "b,Part,1", "c,Total,2")
  expect_equal(nrow(with_warning(read_saved(culls), "totals")), 3)
  numbered <- c(culls[1], "11,Part,1", "12,Part,1", "23,Total,2")
  expect_equal(nrow(with_warning(read_saved(numbered), "totals")), 3)
})

test_that("a count whose name mentions a date is a number", {
  for (name in c("Culled to date", "birds_on_date_of_visit", "CasesToDate")) {
    for (birds in list(c(45000, 300, 161000), c(45000, 22000, 38000))) {
      expect_identical(read_saved(c(name, birds))[[1]], birds)
    }
  }
  expect_identical(
    read_quietly(c("Date of cull", 38071))[[1]], as.Date("2004-03-25")
  )
})

test_that("dates that Excel has half swapped are refused or swapped back", {
  days <- c(1, 5, 8, 15, 21)
  march <- as.Date(sprintf("2021-03-%02d", days))
  typed <- c("15/03/2021", "21/03/2021")
  swapped <- as.Date(sprintf("2021-%02d-03", days[1:3]))
  serial <- as.double(swapped - as.Date("1899-12-30"))
  for (cells in list(format(swapped), serial)) {
    lines <- c("date", cells, typed)
    expect_refusal(read_quietly(lines), "ambiguous", "swap_dates")
    expect_identical(read_quietly(lines, swap_dates = TRUE)$date, march)
    expect_identical(read_quietly(lines, swap_dates = FALSE)$date[1:3], swapped)
  }
  expect_identical(
    read_saved(c("date", format(march[1:4]), typed[2]))$date, march
  )
  cases <- data.frame(date = c(format(swapped[1]), typed))
  expect_refusal(read_book(cases), "ambiguous", "row 2.*swap_dates")
})

test_that("sheets of notes are passed over, and tables never", {
  cases <- data.frame(holding = c("a", "a", "b"), county = c("X", "X", "Y"))
  prose <- data.frame(Notes = c("Extracted in March.", "One row is one case."))
  fields <- data.frame(field = names(cases), meaning = c("Farm", "Area"))
  expect_message(
    read <- read_book(list(First = prose, Cases = cases, Metadata = fields)),
    "Cases", class = "hiddenherd_message_sheet"
  )
  expect_identical(read, cases)
  expect_refusal(read_book(list(a = cases, b = cases[1])), "ambiguous", "sheet")
})

test_that("a chart's sheet is passed over, and a damaged sheet is not", {
  skip_if_not_installed("readxl")
  skip_if_not_installed("writexl")
  file <- withr::local_tempfile(fileext = ".xlsx")
  cases <- data.frame(holding = c("a", "b"), cases = c(1, 2))
  writexl::write_xlsx(list(Cases = cases, Chart = cases), file)
  bytes <- readBin(file, "raw", file.size(file))
  # The second sheet's part is moved by renaming it within the archive.
  read_moved <- function(name) {
    old <- "xl/worksheets/sheet2.xml"
    for (at in grepRaw(old, bytes, fixed = TRUE, all = TRUE)) {
      bytes[at - 1 + seq_len(nchar(old))] <- charToRaw(name)
    }
    writeBin(bytes, file)
    read_surveillance(file)
  }
  expect_message(read <- read_moved("xl/chartsheets/sheet.xml"), "Chart")
  expect_identical(read, cases)
  expect_refusal(read_moved("xl/worksheets/sheet9.xml"), "file", "damaged")
})

test_that("wide digits, loose accents and doubtful points are understood", {
  expect_identical(read_saved(c("cases", "\uff11\uff12", "3"))$cases, c(12, 3))
  accents <- data.frame(county = c("M\u00f4n", "Mo\u0302n"))
  expect_identical(read_book(accents)$county, rep("M\u00f4n", 2))
  expect_message(read_book(data.frame(size = "1.582")), "decimal_mark")
})

test_that("the fast parser gives the careful one's cells, or stands aside", {
  skip_if_not_installed("data.table")
  file <- withr::local_tempfile()
  fast <- function(text) {
    writeBin(charToRaw(enc2utf8(text)), file)
    regular_grid(file, NULL, NULL, least = 0)
  }
  for (text in c(
    "a,b\n007,NA\n,\n", "a;b\r\n\"1;2\";\"\"\r\nx;y", "a\tb\n1\t\n\t2\n",
    "\ufeff\"a\",b\n Mo\u0302n ,\" c\u00a0\"\n", "a|b\n\"x\\\"|'y\n1|2\n"
  )) {
    grid <- fast(text)
    expect_equal(grid, delimited_grid(file, NULL, NULL))
  }
  for (text in c(
    "a,b\n1,2,3\n4,5\n", "a,b\n1\n4,5\n", "a,b\n\n4,5\n", "a,b\n1,\"2\n3,4\n",
    "a,b\n1,\"2\"\"\"\n", "a,b\r1,2\r", "Title\na,b\n1,2\n", "sep=,\na,b\n1,2\n"
  )) {
    expect_null(fast(text))
  }
  ids <- sprintf("%06d", 1:20000)
  expect_identical(read_saved(c("id,n", paste0(ids, ",1")))$id, ids)
})

test_that("one label spelt several ways takes its commonest spelling", {
  typed <- c("EAST FIFE", "East Fife", "East\u00a0Fife", "\uff25ast Fife")
  lines <- c("county", typed, "East Fife")
  expect_message(read <- read_saved(lines), "took.*EAST FIFE")
  expect_identical(read$county, rep("East Fife", 5))
  expect_identical(read_saved(lines, text = "county")$county, lines[-1])
})
