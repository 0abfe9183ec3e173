read_saved <- function(lines, ..., saved_as = "UTF-8", end = "\n") {
  file <- withr::local_tempfile()
  text <- paste0(lines, end, collapse = "")
  writeBin(stringi::stri_encode(text, NULL, saved_as, to_raw = TRUE)[[1]], file)
  read_surveillance(file, ...)
}
read_quietly <- function(...) suppressMessages(read_saved(...))
