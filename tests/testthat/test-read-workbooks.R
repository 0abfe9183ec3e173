farms <- data.frame(cph = paste0("F", 1:4), cases = c(1, 2, 3, 4))

test_that("dates follow the workbook's system, however it is declared", {
  # Day 43538 is 14 March 2019 from 1900, and 15 March 2023 from 1904.
  cases <- data.frame(seen = as.Date("2019-03-14") + 0:1, date = 43538 + 0:1)
  flags <- c("\"1\"", "\"true\"", "'true'", " \" true \"", "\"false\"", "\"0\"")
  for (i in seq_along(flags)) {
    tag <- paste0("<workbookPr date1904=", flags[i], "/>")
    file <- edited_workbook(cases, book = c("<workbookPr[^>]*>" = tag))
    right <- as.Date(if (i <= 4) "2023-03-15" else "2019-03-14") + 0:1
    expect_identical(
      suppressMessages(read_surveillance(file)),
      data.frame(seen = right, date = right)
    )
  }
})

test_that("records of broken formulas are kept, and their cells named", {
  for (cell in c(
    " t=\"e\"><f>Z1</f><v>#REF!</v>", " t='e'><v>#N/A</v>", "><f>Z1</f><v/>",
    "><f t=\"shared\" si=\"0\"/>", "><f>Z1</f><v></v>", "><f>Z1</f><v>0</v>"
  )) {
    file <- edited_workbook(farms, sheet = c(
      "(<c r=\"[AB][35]\").*?(?=</c>)" = paste0("\\1", cell)
    ))
    read <- with_warning(
      read_surveillance(file, na = "none"), "error_cells", "A3, B3, A5 and B5"
    )
    expect_identical(read$cph, c("F1", NA, "F3", NA))
    expect_identical(read$cases, c(1, NA, 3, NA))
  }
  file <- edited_workbook(farms, sheet = c(
    "(<c r=\"B3\")[^>]*><v>[^<]*</v>" = "\\1 t=\"str\"><f>\"\"</f><v></v>"
  ))
  expect_silent(read_surveillance(file))
})

test_that("hidden rows and columns are reported, or left out if asked", {
  hide <- c("<row r=\"([34])\"" = "<row hidden=\"true\" r=\"\\1\"")
  for (edits in list(hide, c(hide, " r=\"\\w+\"" = ""))) {
    file <- edited_workbook(farms, sheet = edits)
    read <- with_warning(read_surveillance(file), "hidden", "rows 3 and 4")
    expect_identical(read, farms)
    expect_silent(read_surveillance(file, read_hidden = TRUE))
    expect_equal(read_surveillance(file, read_hidden = FALSE)$cases, c(1, 4))
  }
  file <- edited_workbook(farms, sheet = c(
    "(<cols>.*</cols>)?<sheetData>" =
      "<cols><col min=\"2\" max=\"9\" hidden=\"1\"/></cols><sheetData>"
  ))
  expect_message(read_surveillance(file), "hidden columns too: B[.]")
  expect_identical(read_surveillance(file, read_hidden = FALSE), farms[1])
})

test_that("a hidden sheet is never read unawares", {
  hide <- c("name=\"Old\"" = "name=\"Old\" state=\"veryHidden\"")
  file <- edited_workbook(list(Old = farms[1:2, ], New = farms), book = hide)
  expect_message(read <- read_surveillance(file), "Old")
  expect_identical(read, farms)
  expect_equal(nrow(read_surveillance(file, sheet = "Old")), 2)
  file <- edited_workbook(list(New = data.frame(), Old = farms), book = hide)
  with_warning(read_surveillance(file), "hidden", "Old")
})

test_that("a stray cell is named, and the rectangle round it is not read", {
  with_cells <- function(columns, row) {
    cells <- paste0("<c r=\"", columns, row, "\"><v>7</v></c>", collapse = "")
    read_surveillance(edited_workbook(farms, sheet = c(
      "(?=</sheetData>)" = paste0("<row r=\"", row, "\">", cells, "</row>")
    )))
  }
  for (column in c("A", "Z", "XFD")) {
    read <- with_warning(
      with_cells(column, "1048576"), "stray_cells", paste0(column, "1048576")
    )
    expect_identical(read, farms)
  }
  expect_identical(with_warning(with_cells("XFD", 6), "stray_cells"), farms)
  expect_equal(with_cells(c("A", "B"), 500)$cases, c(1:4, 7))
  expect_refusal(with_cells(c("A", "B"), "1048576"), "limit", "A1048576")
})

test_that("the outline of either format has the cells that readxl finds", {
  skip_if_not_installed("readxl")
  for (name in c("deaths.xls", "deaths.xlsx", "datasets.xls", "geometry.xls")) {
    file <- readxl::readxl_example(name)
    book <- (if (endsWith(name, "x")) xlsx_structure else xls_structure)(file)
    cells <- readxl::read_excel(
      file, range = readxl::cell_limits(c(1, 1)), col_names = FALSE,
      col_types = "text", .name_repair = "minimal"
    )
    outline <- book$outline(1)
    expect_setequal(
      outline$row + nrow(cells) * (outline$column - 1), which(!is.na(cells))
    )
  }
})

test_that("an xls workbook shows its errors, hidden rows and date system", {
  skip_if_not_installed("readxl")
  # Saved by LibreOffice in the 1904 system, with =1/0 in B3, row 4 hidden, a
  # hidden second sheet, and days as plain numbers.
  read <- function(...) {
    file <- test_path("files", "synthetic_hidden.xls")
    suppressMessages(read_surveillance(file, ...))
  }
  shown <- with_warning(read(read_hidden = FALSE), "error_cells", "cell B3")
  expect_identical(shown, data.frame(
    cph = c("F1", "F2", "F4"), cases = c(1, NA, 4),
    date = as.Date("2023-03-15") + c(0, 1, 3)
  ))
})
