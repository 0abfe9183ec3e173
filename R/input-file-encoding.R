# A text file as one UTF-8 string with Unix line ends.
decode_file <- function(file, encoding) {
  bytes <- readBin(file, "raw", file.size(file))
  if (!is.null(encoding)) encoding <- icu_encoding(encoding)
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

# Names that ICU lacks, or takes for a narrower encoding than the one that
# Windows writes under them. ICU's "CP949", for one, is IBM's.
encoding_aliases <- c(
  "^utf8(bom|sig|mb4)?$" = "UTF-8", "^ucs2(le)?$" = "UTF-16LE",
  "^ucs2be$" = "UTF-16BE", "^(latin1|iso88591)$" = "windows-1252",
  "^(?:cp|ms|win|windows)?(874|932|936|949|950|125\\d)$" = "windows-\\1",
  "^(euckr|uhc)$" = "windows-949", "^(gb2312|euccn)$" = "GBK",
  "^mac(os)?roman$" = "macintosh", "^latin9$" = "ISO-8859-15"
)

icu_encoding <- function(encoding) {
  key <- gsub("[-_ ]", "", fold_case(encoding))
  alias <- Find(
    function(pattern) grepl(pattern, key, perl = TRUE), names(encoding_aliases)
  )
  if (!is.null(alias)) {
    return(sub(alias, encoding_aliases[[alias]], key, perl = TRUE))
  }
  # An empty name would mean the computer's own encoding.
  known <- nzchar(key) && tryCatch(
    is.character(stringi::stri_encode("", "UTF-8", encoding)),
    error = function(cause) FALSE
  )
  if (!known) {
    raise_error("encoding", c(
      "No encoding is called {values_text(encoding)}.",
      i = "Give a name from {.fn stringi::stri_enc_list}, such as
           \"windows-1250\"."
    ))
  }
  encoding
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
