# What an xlsx workbook holds that readxl does not report. The XML is searched
# as text, since a parsed tree of a large sheet would take gigabytes.

# Whether the workbook counts days `from_1904`, which of its sheets are
# `hidden`, and a function that gives the `outline()` of a sheet.
xlsx_structure <- function(file) {
  package <- xlsx_links(file, "")
  path <- package$target[endsWith(package$type, "/officeDocument")][1]
  book <- xlsx_part(file, path)
  links <- xlsx_links(file, path)
  sheets <- xml_tags(book, "sheet")
  parts <- links$target[match(xml_attribute(sheets, "id"), links$id)]
  list(
    from_1904 = xml_flag(xml_tags(book, "workbookPr")[1], "date1904"),
    hidden = xml_attribute(sheets, "state") %in% c("hidden", "veryHidden"),
    outline = function(sheet) {
      stale <- xml_flag(xml_tags(book, "calcPr")[1], "fullCalcOnLoad")
      xlsx_outline(xlsx_part(file, parts[sheet]), stale)
    }
  )
}

xlsx_part <- function(file, path) {
  parts <- utils::unzip(file, list = TRUE)
  connection <- withr::local_connection(unz(file, path, "rb"))
  text <- rawToChar(
    readBin(connection, "raw", parts$Length[match(path, parts$Name)])
  )
  Encoding(text) <- "bytes"
  text
}

# The parts to which the part at `path` refers.
xlsx_links <- function(file, path) {
  folder <- sub("[^/]*$", "", path)
  tags <- xml_tags(
    xlsx_part(file, paste0(folder, "_rels/", basename(path), ".rels")),
    "Relationship"
  )
  target <- sub("^/+", "", xml_attribute(tags, "Target"))
  list(
    id = xml_attribute(tags, "Id"), type = xml_attribute(tags, "Type"),
    target = paste0(ifelse(startsWith(target, folder), "", folder), target)
  )
}

# The `row` and `column` of each cell in use, whether it seems `broken`, and
# whether its value is a mere `placeholder`; the rows and columns that are
# hidden; and the `merged` ranges. A `stale` workbook asks for its formulas to
# be worked out when it is opened.
xlsx_outline <- function(xml, stale) {
  # A match is a row's tag, or a cell's tag and what follows it: any formula,
  # the start of any value, and any value's tag that holds nothing.
  found <- gregexpr(perl = TRUE, useBytes = TRUE, text = xml, paste0(
    "<(?:\\w+:)?(?:(row)|c)(?=[\\s/>])",
    "(?:(?=[^>]*?\\sr\\s*=\\s*[\"']([A-Z]*)(\\d+)))?",
    "((?=[^>]*?\\st\\s*=\\s*[\"']e[\"'])[^>])?[^>]*>\\s*",
    "(<(?:\\w+:)?f\\b[^>]*?(?:/>|>[^<]*<[^>]*>)\\s*)?",
    "(<(?:\\w+:)?(?:is[\\s>]|v\\b[^>/]*>[^<]<?))?",
    "(<(?:\\w+:)?v\\b)?"
  ))[[1]]
  start <- attr(found, "capture.start")
  size <- attr(found, "capture.length")
  group <- function(j) substring(xml, start[, j], start[, j] + size[, j] - 1)
  tags <- function(i) {
    substring(rep(xml, length(i)), found[i], found[i] + ends[i] - 1)
  }
  ends <- attr(found, "match.length")
  is_row <- size[, 1] > 0
  stated <- as.integer(group(3))
  rows <- count_on(stated[is_row])
  row <- ifelse(is.na(stated), c(NA, rows)[cumsum(is_row) + 1], stated)
  column <- count_on(replace(on_distinct(group(2), column_number), is_row, 0))
  # A formula has no value until a spreadsheet has worked it out, unless that
  # value is empty text.
  formulas <- which(size[, 5] > 0)
  unworked <- formulas[size[formulas, 6] <= 0]
  empty_text <- size[unworked, 7] > 0 &
    xml_attribute(tags(unworked), "t") %in% "str"
  broken <- replace(size[, 4] > 0, unworked[!empty_text], TRUE)
  # Some programs save a zero in place of every formula's value.
  placeholder <- size[, 5] > 0 &
    (stale && all(grepl(">0<$", tags(formulas), useBytes = TRUE)))
  used <- !is_row & (broken | size[, 6] > 0)
  spans <- xml_tags(xml, "col")
  spans <- spans[is_hidden_tag(spans, "width")]
  limit <- function(name) pmin(as.integer(xml_attribute(spans, name)), 16384)
  list(
    row = row[used], column = column[used], broken = broken[used],
    placeholder = placeholder[used], merged = xlsx_merged(xml),
    hidden_rows = rows[is_hidden_tag(tags(which(is_row)), "ht")],
    hidden_columns = unlist(Map(seq, limit("min"), limit("max")))
  )
}

# Each merged range's `first` and `last` rows, and its first `column`.
xlsx_merged <- function(xml) {
  ranges <- xml_attribute(xml_tags(xml, "mergeCell"), "ref")
  pattern <- "^([A-Z]+)([0-9]+):[A-Z]+([0-9]+)$"
  part <- function(k) sub(pattern, k, grep(pattern, ranges, value = TRUE))
  list(
    first = as.double(part("\\2")), last = as.double(part("\\3")),
    column = column_number(part("\\1"))
  )
}

is_hidden_tag <- function(tags, size) {
  xml_flag(tags, "hidden") | grepl("^0[.0]*$", xml_attribute(tags, size))
}

# A row or cell that does not state its position follows the one before.
count_on <- function(x) {
  last <- cummax(seq_along(x) * !is.na(x))
  c(0, x)[last + 1] + seq_along(x) - last
}

column_number <- function(names) {
  vapply(strsplit(names, ""), function(letter) {
    digits <- rev(match(letter, LETTERS))
    if (length(digits) > 0) sum(digits * 26^(seq_along(digits) - 1)) else NA
  }, 0)
}

xml_tags <- function(xml, name) {
  pattern <- paste0(
    "<(\\w+:)?", name, "(?=[\\s/>])([^>\"']++|\"[^\"]*\"|'[^']*')*>"
  )
  regmatches(xml, gregexpr(pattern, xml, perl = TRUE, useBytes = TRUE))[[1]]
}

xml_attribute <- function(tags, name) {
  pattern <- paste0(
    "(?s)^.*?[\\s:]", name, "\\s*=\\s*([\"'])\\s*(.*?)\\s*\\1.*"
  )
  has <- grepl(name, tags, fixed = TRUE, useBytes = TRUE)
  has[has] <- grepl(pattern, tags[has], perl = TRUE, useBytes = TRUE)
  values <- sub(pattern, "\\2", tags[has], perl = TRUE, useBytes = TRUE)
  Encoding(values) <- "UTF-8"
  replace(rep(NA_character_, length(tags)), has, values)
}

xml_flag <- function(tags, name) {
  fold_case(xml_attribute(tags, name)) %in% c("1", "true", "on")
}
