read_saved <- function(lines, ..., saved_as = "UTF-8", end = "\n") {
  file <- withr::local_tempfile()
  text <- paste0(lines, end, collapse = "")
  writeBin(stringi::stri_encode(text, NULL, saved_as, to_raw = TRUE)[[1]], file)
  read_surveillance(file, ...)
}
read_quietly <- function(...) suppressMessages(read_saved(...))

# The path of a workbook of `sheets` whose XML has been changed. `book` and
# `sheet` are replacements, named by the patterns that they replace.
edited_workbook <- function(sheets, book = NULL, sheet = NULL,
                            env = parent.frame()) {
  lapply(c("readxl", "writexl", "zip"), testthat::skip_if_not_installed)
  folder <- withr::local_tempdir()
  utils::unzip(
    writexl::write_xlsx(sheets, withr::local_tempfile()), exdir = folder
  )
  edits <- list(workbook.xml = book, "worksheets/sheet1.xml" = sheet)
  for (part in names(edits)) {
    path <- file.path(folder, "xl", part)
    xml <- paste(readLines(path, warn = FALSE), collapse = "")
    for (pattern in names(edits[[part]])) {
      stopifnot(grepl(pattern, xml, perl = TRUE))
      xml <- gsub(pattern, edits[[part]][[pattern]], xml, perl = TRUE)
    }
    writeLines(xml, path)
  }
  file <- withr::local_tempfile(fileext = ".xlsx", .local_envir = env)
  zip::zip(file, list.files(folder), root = folder)
  file
}
