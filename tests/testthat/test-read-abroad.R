skip_if_not_installed("readr")
skip_if_not_installed("stringi")

dates_of <- function(cells, ...) read_saved(c("date", cells), ...)$date

test_that("compact dates are read in a file, or when named as the date", {
  days <- as.Date(c("2023-01-04", "2023-12-25"))
  for (cells in list(
    c("20230104", "20231225"), c("04012023", "25122023"),
    c("1042023", "12252023"), c("20230104101500", "20231225T0930"),
    c("04JAN2023", "25DEC2023:10:15:00"), c("2023. 1. 4.", "2023. 12. 25."),
    c("2023\ub144 1\uc6d4 4\uc77c", "2023\u5e7412\u670825\u65e5")
  )) {
    expect_identical(dates_of(cells), days)
    read <- read_saved(c("cph,seen", paste0(c("a,", "b,"), cells)))
    counts <- case_counts(read, cph, date = seen, period = "month")
    expect_identical(counts$month, c("2023-01", "2023-12"))
  }
  expect_identical(read_quietly(c("sampled_on", 44930))[[1]], days[1])
  count <- function(x) case_counts(data.frame(id = "a", x), id, date = x)
  expect_refusal(count(c(2022, 2023)), "date", "years")
  expect_refusal(count(c(20230104, 20230231)), "date", "row 2")
  expect_refusal(count("03/04/2023"), "ambiguous")
})

test_that("months are read in other languages, unless they could be either", {
  days <- as.Date(c("2023-03-14", "2023-05-01", "2023-12-16"))
  for (cells in list(
    c("14. M\u00e4rz 2023", "1. Mai 2023", "16. Dez 2023"),
    c("14-Mrz-23", "01-Mai-23", "16-Dez-23"),
    c("14 mars 2023", "1er mai 2023", "16 d\u00e9c. 2023"),
    c("14 de marzo de 2023", "1 de mayo de 2023", "16 dic 2023"),
    c("14 MART 2023", "1 MAYIS 2023", "16 Aral\u0131k 2023"),
    c("14 Mawrth 2023", "1 Mai 2023", "16 Rhagfyr 2023")
  )) {
    expect_identical(dates_of(cells), days)
  }
  expect_refusal(dates_of("3 listopada 2023"), "date", "English")
  expect_refusal(dates_of(c("3 May 2023", "4 Xyz 2023")), "date", "row 3")
})

test_that("encodings go by the names that R and Windows give them", {
  read <- function(bytes, encoding) {
    file <- withr::local_tempfile()
    writeBin(c(charToRaw("id,name\na,"), as.raw(c(bytes, 10))), file)
    read_surveillance(file, encoding = encoding)$name
  }
  for (name in c("CP949", "ms949", "EUC-KR")) {
    expect_identical(read(c(0x8c, 0x63), name), "\ub620")
  }
  for (name in c("UTF-8-BOM", "utf_8_sig", "utf8")) {
    expect_identical(read(c(0xc3, 0xb4), name), "\u00f4")
  }
  expect_identical(read(c(0x87, 0x8a), "CP932"), "\u3231")
  expect_identical(read(0x8a, "latin1"), "\u0160")
  expect_identical(read(0xa3, "latin2"), "\u0141")
  for (name in c("", "ANSI")) expect_refusal(read(65, name), "encoding", "No ")
})

test_that("local midnight in UTC is warned of, and a time zone settles it", {
  days <- as.Date("2023-01-01") + 30 * (0:11)
  for (zone in c("Europe/Berlin", "Europe/London", "Asia/Kolkata")) {
    midnight <- as.POSIXct(format(days), tz = zone)
    stamps <- format(midnight, "%FT%T.000Z", tz = "UTC")
    with_warning(dates_of(stamps), "time_zone", "day early")
    expect_identical(dates_of(stamps, time_zone = zone), days)
    expect_identical(dates_of(format(midnight, "%F %T%z")), days)
  }
  late <- c("2023-01-01 11:40 pm", "2023-01-01T03:10Z", "2023-01-01 23:10-08")
  expect_identical(
    dates_of(late, time_zone = "America/New_York"), days[1] + c(0, -1, 1)
  )
  expect_message(dates_of(late), "in UTC")
  expect_refusal(dates_of(late, time_zone = "Berlin"), "argument")
  cases <- data.frame(id = 1:12)
  cases$date <- .POSIXct(as.double(days) * 86400 - 3600, "UTC")
  with_warning(case_counts(cases, id, date = date), "time_zone", "row 1 ")
  file <- edited_workbook(cases)
  with_warning(read_surveillance(file), "time_zone")
  expect_identical(read_surveillance(file, time_zone = "CET")$date, days)
})

test_that("a spreadsheet's errors in a text file are missing, with a warning", {
  lines <- c("cph,n", "a,1", "b,#WERT!", "c,#DIV/0!", "d,Err:502", "e,#N/A")
  read <- with_warning(read_saved(lines), "error_cells", "rows 3, 4 and 5")
  expect_identical(read$n, c(1, NA, NA, NA, NA))
})

test_that("the locale, time zone and options change nothing", {
  run <- function() {
    read <- read_quietly(c(
      "HOLDING,DATE,SIZE,COUNTY", "IE1,45017,1.5,M\u00d4N",
      "ie1,1 APRIL 2023 23:30,1.5,M\u00f4n",
      "IE2,15-APRIL-2023,MISSING,M\u00f4n", "INSGESAMT,,,"
    ))
    suppressMessages(
      case_counts(read, "HOLDING", date = "DATE", period = "quarter")
    )
  }
  usual <- run()
  expect_identical(usual$cases, c(2, 1))
  expect_identical(usual$quarter, rep("2023-Q2", 2))
  expect_identical(usual$SIZE, c(1.5, NA))
  expect_identical(withr::with_timezone("Pacific/Auckland", run()), usual)
  expect_identical(withr::with_options(code = run(), list(
    OutDec = ",", scipen = -9, digits = 3, encoding = "latin1",
    readr.default_locale = readr::locale(encoding = "latin1")
  )), usual)
  # Where there is no Turkish locale, the second pass repeats the usual one.
  for (locale in c("C", "tr_TR.UTF-8")) {
    suppressWarnings(withr::local_locale(c(LC_CTYPE = locale)))
    expect_identical(run(), usual)
  }
})
