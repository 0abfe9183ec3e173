# A text file as one UTF-8 string with Unix line ends.
decode_file <- function(file, encoding) {
  need_readers(c("readr", "stringi"))
  bytes <- readBin(file, "raw", file.size(file))
  encoding <- marked_encoding(bytes) %||% encoding %||% unmarked_encoding(bytes)
  text <- tryCatch(
    stringi::stri_encode(bytes, encoding, "UTF-8"),
    warning = function(cause) NA, error = function(cause) NA
  )
  controls <- "[\\x00-\\x08]"
  if (is.na(text) || stringi::stri_detect_charclass(text, controls)) {
    raise_error("encoding", c(
      "The file is not a workbook, nor text in {values_text(encoding)}.",
      i = "Give its {.arg encoding}, or save it again as CSV or Excel."
    ))
  }
  # Macs may store an accent apart from its letter.
  stringi::stri_replace_all_fixed(
    stringi::stri_trans_nfc(text),
    c("\r\r\n", "\r\n", "\r", "\x1a"), c("\n", "\n", "\n", ""),
    vectorize_all = FALSE
  )
}

marked_encoding <- function(bytes) {
  marks <- c(
    "UTF-32LE" = "fffe0000", "UTF-32BE" = "0000feff", "UTF-8" = "efbbbf",
    "UTF-16LE" = "fffe", "UTF-16BE" = "feff"
  )
  found <- startsWith(paste(utils::head(bytes, 4), collapse = ""), marks)
  if (any(found)) names(marks)[found][1]
}

unmarked_encoding <- function(bytes) {
  # In UTF-16 every other byte of a Latin letter or a digit is zero.
  zeros <- which(utils::head(bytes, 1000) == 0)
  if (length(zeros) > min(length(bytes), 1000) / 4) {
    return(if (mean(zeros %% 2) < 0.5) "UTF-16LE" else "UTF-16BE")
  }
  binary <- length(grepRaw(as.raw(0), bytes, fixed = TRUE)) > 0
  if (binary || stringi::stri_enc_isutf8(bytes)) {
    return("UTF-8")
  }
  check_western(bytes)
  raise_message("encoding", c(
    "The file is not Unicode, and was read as Windows-1252 (Western Europe).",
    i = "If accented letters look wrong, give its {.arg encoding}."
  ))
  "windows-1252"
}

# Western text has accents here and there. Runs of high bytes mean another
# alphabet, and UTF-8 sequences mean that two encodings were mixed.
check_western <- function(bytes) {
  pattern <- "[\\x80-\\xff]{4}|[\\xc2-\\xc5][\\x80-\\xbf]|\\xe2\\x80"
  at <- regexpr(pattern, rawToChar(bytes), perl = TRUE, useBytes = TRUE)
  if (at > 0) {
    raise_error("encoding", c(
      "The file is neither all UTF-8 nor all Windows-1252.",
      x = "See line {sum(bytes[seq_len(at)] == as.raw(10)) + 1}.",
      i = "Give its {.arg encoding}, such as \"windows-1251\"."
    ))
  }
}

field_counts <- function(bytes, delimiter, most = -1L) {
  tokenizer <- readr::tokenizer_delim(delimiter, skip_empty_rows = FALSE)
  suppressWarnings(readr::count_fields(bytes, tokenizer, n_max = most))
}

commonest_count <- function(x) {
  frequency <- tabulate(x)
  max(which(frequency == max(frequency)))
}

# The delimiter is the one that splits the most rows into equally many fields.
find_delimiter <- function(text) {
  start <- stringi::stri_sub(text, 1, 2e5)
  bytes <- charToRaw(gsub("\n\\s*\n", "\n", start, perl = TRUE))
  candidates <- c(",", ";", "\t", "|")
  score <- vapply(candidates, function(candidate) {
    counts <- field_counts(bytes, candidate, 200L)
    split <- counts[counts > 1]
    if (length(split) < max(1, length(counts) / 4)) {
      return(0)
    }
    width <- commonest_count(split)
    length(split) + sum(split == width) + width / (width + 1)
  }, 0)
  best <- candidates[score == max(score)]
  if (max(score) > 0 && length(best) > 1) {
    raise_error("ambiguous", c(
      "The columns could be separated by each of {values_text(best)}.",
      i = "Say which with {.arg delimiter}."
    ))
  }
  best[1]
}

# Every cell as text, with the number of fields that each row had.
delimited_grid <- function(text, delimiter) {
  # Excel writes and obeys a first line such as "sep=;".
  declared <- stringi::stri_match_first_regex(
    stringi::stri_sub(text, 1, 10), "^\"?sep=([,;|\\t])\"?\\n"
  )
  if (!is.na(declared[1])) {
    delimiter <- delimiter %||% declared[2]
    text <- stringi::stri_sub(text, nchar(declared[1]))
  }
  if (!stringi::stri_detect_regex(text, "\\S")) {
    raise_error("file", "The file is empty.")
  }
  delimiter <- delimiter %||% find_delimiter(text)
  if (!endsWith(text, "\n")) text <- paste0(text, "\n")
  # The parser takes a space after a closing quotation mark for a fault.
  padded <- sprintf(
    "(?m)((?:^|\\Q%1$s\\E) *\"[^\"\\n]*\") +(?=\\Q%1$s\\E|$)", delimiter
  )
  if (stringi::stri_detect_fixed(text, "\" ")) {
    text <- stringi::stri_replace_all_regex(text, padded, "$1")
  }
  bytes <- charToRaw(text)
  fields <- field_counts(bytes, delimiter)
  width <- max(fields)
  check_limit(as.double(width) * length(fields), limits$cells, "The cell count")
  # The first edition's parser reports broken quotations; the second's may
  # swallow the rows after one.
  cells <- suppressWarnings(readr::with_edition(1, readr::read_delim(
    bytes, delimiter,
    col_names = paste0("x", seq_len(width)), col_types = strrep("c", width),
    na = character(), skip_empty_rows = FALSE, progress = FALSE
  )))
  check_quotations(readr::problems(cells), nrow(cells) == length(fields))
  list(
    cells = lapply(unname(as.list(cells)), on_distinct, trim_cells),
    fields = fields, usual_mark = if (delimiter == ",") "."
  )
}

check_quotations <- function(problems, complete) {
  broken <- problems$row[!grepl("columns$", problems$expected)]
  if (length(broken) > 0 || !complete) {
    raise_error("file", c(
      "A quotation is not closed properly, so rows could be lost.",
      x = if (length(broken) > 0) "See {rows_text(broken[1])}.",
      i = "Mend the quotation marks, or export the file again if cut short."
    ))
  }
}
