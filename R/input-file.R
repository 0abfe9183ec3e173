#' Read a surveillance export
#'
#' Reads a CSV, TSV or Excel file as people really save it. What the file
#' leaves ambiguous is an error that names the argument that settles it. Text
#' files need the readr and stringi packages, and workbooks readxl. Large
#' text files are read faster if data.table is installed too.
#'
#' @section Layout:
#' The format is told from the contents, not the name: a web page or XML named
#' `.xls`, or an `.ods` file, is refused as what it is. Empty rows and stray
#' spaces are dropped. So are title rows, repeated headers, a row of units, and
#' totals and notes at the foot, each with a message. A row with too many fields
#' or a broken quotation is an error; one with too few is kept, with a warning.
#'
#' Under a banner or a row of group names, the lower row names the columns, and
#' the upper fills its gaps. Two full rows of names need `header_row`.
#'
#' Rows within the table that are labelled as totals, in any column, are left
#' out with a message if each is the sum of the rows next to it. Otherwise they
#' are kept, with a warning.
#'
#' @section Columns:
#' * Identifiers stay text. They are the columns in `text`, those with names
#'   such as `holding`, `cph`, `farm_id` or `ear_tag`, and those with leading
#'   zeros or more than 15 digits. A column with a class such as `"8+"` stays
#'   text too.
#' * In other text with up to 1,000 labels, those that differ only in case,
#'   spaces or Unicode form take their commonest spelling, with a message.
#' * A number that a workbook stores as a number keeps its value.
#' * Numbers in text may have thousands separators. Where 1,234 or 1.234 could
#'   be read both ways, the file's other numbers decide. Failing that, the
#'   decimal mark is a point in workbooks and comma-separated files, and other
#'   files need `decimal_mark`.
#' * Dates may be numeric or name the month, in English or, with stringi, in
#'   most European languages. A two-digit year comes last unless `date_order`
#'   says otherwise, and falls from 1969 to 2068. In a column named as a date,
#'   such as `dob` or `sampled_on`, 20040403, 03042004 and Excel's day numbers
#'   are dates too, unless it holds only numbers and some could not be dates.
#'   "Culled to date" and the like name counts.
#' * Dates lose any time of day, and stay as written unless `time_zone` is
#'   given. Times that look like local midnight in UTC, such as 22:00 and 23:00
#'   throughout, give a warning.
#' * A spreadsheet's errors, such as `#REF!`, and formulas with no saved value
#'   are missing, with a warning. In a text file `#N/A` gives no warning.
#'
#' The result does not depend on the computer's locale, time zone or options.
#'
#' @section Workbooks:
#' Dates follow the workbook's own system, of 1900 or 1904. Rows that are hidden
#' or filtered out are read, with a warning, and hidden columns with a message.
#' A hidden sheet is read only if it is named, or no other has a table. A cell
#' that is merged down several records fills each of them, with a message.
#'
#' Up to 20 lone cells that lie over 100 rows below the table, or 50 columns to
#' its right, are left out with a warning. A sheet that still spans over
#' 1,000,000 cells, mostly in empty rows and columns, is refused. In the old xls
#' format, a stray cell in the last row and column still costs about 700 MB.
#'
#' @section Limits:
#' A file may have 500,000,000 bytes (a workbook, once unpacked) and
#' 100,000,000 cells. Zeros that Excel only displays, through a number format,
#' are not part of the cell's value and are not read.
#'
#' @param file A string: the path of the file.
#' @param ... Not used; the arguments that follow must be named.
#' @param sheet A string or a whole number: the sheet of a workbook. Needed if
#'   several have tables. Sheets of notes or charts are passed over.
#' @param encoding A string such as `"windows-1250"` or `"CP949"`, as R or
#'   [stringi::stri_enc_list()] names it. By default Unicode is
#'   recognised, and other text is read as Windows-1252, with a message, unless
#'   it is plainly something else.
#' @param delimiter A string of one character. By default a comma, semicolon,
#'   tab or vertical bar is recognised.
#' @param decimal_mark A string: `"."` or `","`.
#' @param date_order A string: `"dmy"`, `"mdy"` or `"ymd"`.
#' @param header_row A whole number: the row that has the column names.
#' @param text A character vector: the names of columns to keep as text.
#' @param na A character vector of the spellings of a missing value, in any
#'   case. An empty cell is always missing. By default so are `NA`, `N/A`,
#'   `#N/A`, `NULL`, `NaN`, `.`, `?`, dashes and the like, and also "unknown",
#'   "missing" and "none" among numbers or dates. A dash is kept in a column of
#'   test results where it stands opposite `+`, or is the only negative.
#' @param swap_dates `TRUE` or `FALSE`. Excel, given day-first dates where it
#'   expects the month first or the reverse, swaps day and month up to the 12th
#'   and leaves later days as text. A column that looks like this is an error
#'   until you say whether to swap those dates back.
#' @param time_zone A string from [OlsonNames()]: where the records were made.
#'   Times that state UTC or an offset from it, or look like midnight in UTC,
#'   take their date there.
#' @param read_hidden `TRUE` to read a workbook's hidden rows and columns with
#'   no warning, or `FALSE` to leave them out.
#' @return A data frame of character, double, logical and Date columns.
#' @seealso [case_counts()] for the next step.
#' @examplesIf rlang::is_installed(c("readr", "stringi"))
#' file <- system.file("extdata", "synthetic_cases.csv", package = "hiddenherd")
#' head(read_surveillance(file))
#' @export
read_surveillance <- function(file, ..., sheet = NULL, encoding = NULL,
                              delimiter = NULL, decimal_mark = NULL,
                              date_order = NULL, header_row = NULL,
                              text = NULL, na = NULL, swap_dates = NULL,
                              time_zone = NULL, read_hidden = NULL) {
  check_given("file")
  check_no_dots(...)
  local_plain_options()
  check_input_file(file)
  check_file_strings(encoding, delimiter, text, na, time_zone)
  if (!is.null(decimal_mark)) check_choice(decimal_mark, c(".", ","))
  if (!is.null(date_order)) check_choice(date_order, c("dmy", "mdy", "ymd"))
  if (!is.null(header_row)) check_whole(header_row)
  if (!is.null(swap_dates)) check_flag(swap_dates)
  if (!is.null(read_hidden)) check_flag(read_hidden)
  grid <- if (!is.null(workbook_format(file))) {
    workbook_grid(file, sheet, decimal_mark %||% ".", read_hidden)
  } else {
    if (!is.null(sheet)) refuse_argument("sheet", "NULL for a text file", sheet)
    regular_grid(file, encoding, delimiter) %||%
      delimited_grid(file, encoding, delimiter)
  }
  table <- grid_table(grid, header_row)
  unknown <- setdiff(text, names(table$columns))
  if (length(unknown) > 0) {
    expected <- paste("among the columns", values_text(names(table$columns)))
    refuse_argument("text", expected, unknown)
  }
  new_frame(type_columns(table, list(
    text = text, na = na, decimal_mark = decimal_mark, date_order = date_order,
    swap_dates = swap_dates, usual_mark = grid$usual_mark,
    workbook = !is.null(grid$stored), from_1904 = grid$from_1904,
    time_zone = time_zone
  )))
}

# Sets aside the options that would change what is read, until the caller ends.
local_plain_options <- function(env = parent.frame()) {
  withr::local_options(.local_envir = env, list(
    OutDec = ".", scipen = 0, encoding = "native.enc",
    readr.default_locale = NULL
  ))
}

check_input_file <- function(file) {
  if (!rlang::is_string(file)) refuse_argument("file", "one path", file)
  if (dir.exists(file) || !file.exists(file)) {
    raise_error("file", c(
      "There is no file to read at {values_text(file)}.",
      i = "The working directory is {values_text(getwd())}."
    ))
  }
  # Only trying tells: a network drive's permissions can mislead.
  causes <- character()
  keep <- function(cause) causes <<- c(causes, conditionMessage(cause))
  suppressWarnings(tryCatch(
    withCallingHandlers(readBin(file, "raw", 1), warning = keep),
    error = function(cause) {
      raise_error("file", c(
        "The file could not be read.",
        x = "{c(causes, conditionMessage(cause))[1]}",
        i = "Close any program that has it open, and check its permissions."
      ))
    }
  ))
  check_limit(
    file.size(file), limits$bytes, "The file's size in bytes",
    "Export fewer columns, or one period at a time."
  )
  if (file.size(file) == 0) raise_error("file", "The file is empty.")
  refuse_other_formats(file)
}

check_file_strings <- function(encoding, delimiter, text, na, time_zone) {
  check <- function(x, fits, name, expected) {
    if (!is.null(x) && !fits) refuse_argument(name, expected, x)
  }
  check(encoding, rlang::is_string(encoding), "encoding", "a string")
  check(
    delimiter, rlang::is_string(delimiter) && grepl("^[\t !#-~]$", delimiter),
    "delimiter", "one character, such as \";\""
  )
  check(text, is.character(text) && !anyNA(text), "text", "column names")
  check(na, is.character(na) && !anyNA(na), "na", "a character vector")
  check(
    time_zone, rlang::is_string(time_zone, c("UTC", OlsonNames())),
    "time_zone", "the name of a time zone, such as \"Europe/London\""
  )
}
