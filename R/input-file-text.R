field_counts <- function(bytes, delimiter) {
  tokenizer <- readr::tokenizer_delim(delimiter, skip_empty_rows = FALSE)
  suppressWarnings(readr::count_fields(bytes, tokenizer))
}

commonest_count <- function(x) {
  frequency <- tabulate(x)
  max(which(frequency == max(frequency)))
}

# The delimiter is the one that splits the most rows into equally many fields.
find_delimiter <- function(text) {
  lines <- strsplit(substr(text, 1, 2e5), "\n", fixed = TRUE)[[1]]
  lines <- utils::head(lines[nzchar(trimws(lines))], 100)
  bytes <- charToRaw(paste0(lines, "\n", collapse = ""))
  candidates <- c(",", ";", "\t", "|")
  score <- vapply(candidates, function(candidate) {
    occurs <- charToRaw(candidate) %in% bytes
    counts <- if (occurs) field_counts(bytes, candidate)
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
delimited_grid <- function(file, encoding, delimiter) {
  need_packages(c("readr", "stringi"), "text files")
  text <- decode_file(file, encoding)
  # Excel writes and obeys a first line such as "sep=;".
  declared <- stringi::stri_match_first_regex(
    substr(text, 1, 10), "^\"?sep=([,;|\\t])\"?\\n"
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
  # readr is several times slower on bytes in memory than on a file.
  copy <- withr::local_tempfile(fileext = ".txt")
  writeBin(bytes, copy)
  # The first edition's parser reports broken quotations; the second's may
  # swallow the rows after one.
  cells <- suppressWarnings(readr::with_edition(1, readr::read_delim(
    copy, delimiter,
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
