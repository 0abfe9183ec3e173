skip_if_not_installed("readr")
skip_if_not_installed("stringi")

lines <- c(
  "holding,date,size,county", "007,2004-03-25,1200.5,M\u00f4n",
  "1/2/2004,2004-04-03,,Fife"
)
clean <- data.frame(
  holding = c("007", "1/2/2004"), date = as.Date(c("2004-03-25", "2004-04-03")),
  size = c(1200.5, NA), county = c("M\u00f4n", "Fife")
)

test_that("encodings, line ends and delimiters give the same data", {
  marked <- replace(lines, 1, paste0("\ufeff", lines[1]))
  for (encoding in c("UTF-8", "UTF-16LE", "UTF-16BE")) {
    expect_identical(read_saved(lines, saved_as = encoding), clean)
    expect_identical(read_saved(marked, saved_as = encoding), clean)
  }
  expect_message(
    result <- read_saved(lines, saved_as = "windows-1252"),
    class = "hiddenherd_message_encoding"
  )
  expect_identical(result, clean)
  for (end in c("\r", "\r\n", "\n\n")) {
    expect_identical(read_saved(lines, end = end), clean)
  }
  for (delimiter in c("\t", ";", "|", " , ")) {
    expect_identical(read_saved(gsub(",", delimiter, lines)), clean)
  }
  expect_identical(read_saved(c("sep=;", gsub(",", ";", lines))), clean)
})

test_that("titles, totals and local spellings give the same data", {
  expect_identical(read_quietly(c(
    "Synthetic cases", "Exported:;01.02.2005", "", "holding;date;size;county",
    " 007 ;25.03.2004 10:15;1.200,5;M\u00f4n", ";;;",
    "1/2/2004;3 Apr 2004;#N/A;Fife", "Total;;1.200,5;", "Source: invented"
  )), clean)
  for (total in c("TOTAL:,5", "Grand total,5", "All holdings,5", ",5")) {
    expect_message(
      result <- read_saved(c("farm,n", "Total Farm,2", "b,3", total)), "totals"
    )
    expect_identical(result$farm, c("Total Farm", "b"))
  }
})

test_that("units, loose accents and other alphabets are not misread", {
  expect_identical(read_quietly(append(lines, ",,(head),", 1)), clean)
  expect_identical(read_saved(stringi::stri_trans_nfd(lines)), clean)
  expect_identical(read_saved(c("a, b", "\"c, d\" , \"e\" "))$a, "c, d")
  expect_message(read_saved(c("county", "Fife", "fife.")), "spellings")
  name <- c("county", "\u0421\u043e\u0444\u0438\u044f")
  expect_refusal(read_saved(name, saved_as = "cp1251"), "encoding", "line 2")
  expect_identical(
    read_saved(name, saved_as = "cp1251", encoding = "cp1251")$county, name[2]
  )
})

test_that("identifiers and open classes stay text", {
  result <- read_saved(c(
    "cph,a,b,cases", "1/2/2004,01,12345678901234567,8+", "3/4/2004,2,1,2"
  ))
  expect_identical(
    unlist(result[1, ], use.names = FALSE),
    c("1/2/2004", "01", "12345678901234567", "8+")
  )
  expect_identical(read_saved(c("a", "1"), text = "a")$a, "1")
})

test_that("an ambiguity names the argument that settles it", {
  dates <- c("id,date", "a,03/04/2004")
  expect_refusal(read_saved(dates), "ambiguous", "row 2.*date_order")
  expect_equal(read_saved(dates, date_order = "dmy")$date, clean$date[2])
  expect_equal(
    read_saved(dates, date_order = "mdy")$date, as.Date("2004-03-04")
  )
  sizes <- c("id;size", "a;1.234")
  expect_refusal(read_saved(sizes), "ambiguous", "decimal_mark")
  expect_equal(read_saved(sizes, decimal_mark = ",")$size, 1234)
  expect_equal(read_saved(sizes, decimal_mark = ".")$size, 1.234)
  expect_refusal(read_saved(c("a,b;c", "d,e;f")), "ambiguous", "delimiter")
  expect_refusal(read_saved(c("a,1", "b,2")), "ambiguous", "header_row")
})

test_that("damaged files lose no rows in silence", {
  expect_refusal(read_saved(c(lines, "a,,1,b,c")), "ragged", "row 4")
  expect_refusal(read_saved(c(lines, "a,,1,\"b", "c,,2,d")), "file", "quot")
  expect_equal(nrow(with_warning(read_saved(c(lines, "a,")), "ragged")), 3)
  expect_refusal(read_saved(c(lines, "a,2004-02-31,1,b")), "date", "row 4")
  expect_refusal(read_saved(lines[1]), "file", "no rows")
  expect_refusal(read_saved(" "), "file", "empty")
  expect_refusal(read_surveillance(tempfile()), "file")
  expect_refusal(read_saved(lines, encoding = "nonsense"), "encoding")
  expect_refusal(
    need_packages("absent.reader", "files"), "package", "install.packages"
  )
})

test_that("a file past the limit is refused unread", {
  skip_on_os("windows")
  skip_on_cran()
  file <- withr::local_tempfile()
  connection <- file(file, "wb")
  seek(connection, limits$bytes, rw = "write")
  writeBin(as.raw(1), connection)
  close(connection)
  expect_refusal(read_surveillance(file), "limit", "500,000,000")
})

test_that("workbooks follow the same rules", {
  skip_if_not_installed("readxl")
  skip_if_not_installed("writexl")
  file <- withr::local_tempfile(fileext = ".csv")
  writexl::write_xlsx(clean, file)
  expect_identical(read_surveillance(file), clean)
  writexl::write_xlsx(list(a = clean, b = data.frame(id = 1e5)), file)
  expect_refusal(read_surveillance(file), "ambiguous", "sheet")
  expect_identical(read_surveillance(file, sheet = "b")$id, "100000")
  writexl::write_xlsx(data.frame(holding = clean$date), file)
  with_warning(read_surveillance(file), "identifier", "rows 2 and 3")
  writeBin(readBin(file, "raw", 200), file)
  expect_refusal(read_surveillance(file), "file", "damaged")
})

test_that("a doubtful mark is settled by the file, and stray text is named", {
  expect_equal(read_saved(c("size;rate", "1.234;0,5"))$size, 1234)
  expect_equal(read_saved(c("size;rate", "1.234;0.5"))$size, 1.234)
  expect_message(
    read <- read_saved(c("id,size", "a,\"1,234\"")),
    class = "hiddenherd_message_thousands"
  )
  expect_equal(read$size, 1234)
  sizes <- c(11:19, "2O")
  read <- with_warning(read_saved(c("size", sizes)), "number", "row 11")
  expect_identical(read$size, sizes)
})

test_that("rounded identifiers and subtotals are warned of", {
  with_warning(
    read_saved(c("holding,x", "A,1", "8.26012E+11,2")), "identifier", "row 3"
  )
  with_warning(
    read_saved(c(
      "farm,county,cases", "A,Devon,1", "Devon total,,1", "B,Kent,2",
      ",Kent Total,2", "Total for Kent,,2", "Total Farm,Fife,1", "C,Fife,1"
    )),
    "totals", "rows 3, 5 and 6"
  )
})

test_that("a number that a workbook stores keeps its value", {
  skip_if_not_installed("readxl")
  skip_if_not_installed("writexl")
  file <- withr::local_tempfile(fileext = ".xlsx")
  stored <- data.frame(
    area = c(1.125, 2.375, 12.625), wide = c(1e17, -1e-7, 0.1234567890123456)
  )
  writexl::write_xlsx(cbind(stored, pens = c("1,2", "3", "4,5")), file)
  for (mark in list(NULL, ",")) {
    read <- read_surveillance(file, decimal_mark = mark)
    expect_identical(read, cbind(stored, pens = c(1.2, 3, 4.5)))
  }
  expect_identical(read_surveillance(file, na = "2.375")$area[2], NA_real_)
})

test_that("a file that cannot be opened is explained in the system's words", {
  file <- withr::local_tempfile(lines = lines)
  # Permissions do not stop an administrator, so the failure is staged.
  check <- check_input_file
  environment(check) <- list2env(parent = environment(check), list(
    readBin = function(...) {
      warning("Permission denied")
      stop("cannot open the connection")
    }
  ))
  expect_refusal(check(file), "file", "Permission denied.*Close any program")
})

test_that("reading a file leaves data.table working in a new session", {
  skip_on_cran()
  for (name in c("data.table", "readr", "stringi")) skip_if_not_installed(name)
  file <- withr::local_tempfile(fileext = ".csv")
  write.csv(data.frame(id = 1:2e5, x = "some text"), file, row.names = FALSE)
  script <- withr::local_tempfile(lines = c(
    "x <- hiddenherd::read_surveillance(commandArgs(TRUE))",
    "cat(isNamespaceLoaded('data.table'), nrow(data.table::data.table(x)))"
  ))
  said <- system2(
    file.path(R.home("bin"), "Rscript"), shQuote(c(script, file)),
    stdout = TRUE, env = "R_TESTS="
  )
  expect_equal(said, "TRUE 200000")
})
