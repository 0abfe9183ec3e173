# What a file is, told from its contents and never from its name.

# "xlsx" or "xls", from the first bytes, or NULL for any other file.
workbook_format <- function(file) {
  start <- paste(readBin(file, "raw", 4), collapse = "")
  switch(start, "504b0304" = "xlsx", d0cf11e0 = "xls")
}

# Files that are not read, by a pattern for the ASCII near their start, or for
# the names of the parts of a zip archive. The first that matches is taken.
other_formats <- c(
  "a web page (HTML)" = paste0(
    "(?is)^(\\s*<[?!][^>]*>)*\\s*",
    "<(!doctype html|html|head|body|meta|table|div|style)[\\s>]|^MIME-Version:"
  ),
  "XML, such as an Excel 2003 spreadsheet" = "^\\s*<([?]xml |Workbook[\\s>])",
  "JSON" = "^\\s*(\\[\\s*)?[{]\\s*\"[^\"]*\"\\s*:",
  "a PDF" = "^%PDF-",
  "a document in Rich Text Format" = "^[{]\\\\rtf",
  "an SPSS or Stata file, which the haven package reads" =
    "^([$]FL[23]@|<stata_dta>)",
  "an OpenDocument file, such as .ods" = "(?s)^PK\\n.*\\bcontent[.]xml",
  "a binary workbook (.xlsb)" = "(?s)^PK\\n.*\\bworkbook[.]bin",
  "a Word document" = "(?s)^PK\\n.*\\bword/document",
  "a zip archive that holds no workbook" = "(?s)^PK\\n(?!.*_rels/[.]rels)"
)

refuse_other_formats <- function(file) {
  start <- if (identical(workbook_format(file), "xlsx")) {
    parts <- from_workbook(utils::unzip(file, list = TRUE))$Name
    paste(c("PK", parts), collapse = "\n")
  } else {
    # Keeping only ASCII passes over a byte order mark, and UTF-16's zeros.
    bytes <- readBin(file, "raw", 2000)
    rawToChar(bytes[bytes > 0 & bytes < 128])
  }
  found <- vapply(other_formats, grepl, NA, start, perl = TRUE, useBytes = TRUE)
  if (any(found)) {
    raise_error("file", c(
      "Whatever its name, the file is
       {typed(names(which(found))[1], 'words')}.",
      i = "Open it, and save its table as CSV or as an Excel workbook (.xlsx)."
    ))
  }
}
