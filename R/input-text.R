# Users' labels and identifiers, as text that can be compared.

trim_cells <- function(x) {
  space <- "[\\h\\v\u200b\ufeff]+"
  loose <- grepl("^[^!-~]|[^!-~]\\z", x, perl = TRUE, useBytes = TRUE)
  ends <- paste0("^", space, "|", space, "$")
  x[loose] <- gsub(ends, "", x[loose], perl = TRUE)
  x[is.na(x)] <- ""
  x
}

# Stray spaces make no new category, and an empty label is a missing one.
tidy_labels <- function(x) {
  clean <- function(labels) {
    labels <- trim_cells(as_utf8(labels))
    replace(labels, labels == "", NA)
  }
  if (is.factor(x)) levels(x) <- clean(levels(x))
  if (is.character(x)) on_distinct(x, clean) else x
}

# In the C locale, enc2utf8() would spell out the bytes of unmarked UTF-8.
as_utf8 <- function(x) {
  if (is.null(x)) {
    return(character())
  }
  locale <- l10n_info()
  if (!locale[["UTF-8"]] && !locale[["Latin-1"]]) {
    unmarked <- which(Encoding(x) == "unknown" & validUTF8(x))
    if (length(unmarked) > 0) Encoding(x[unmarked]) <- "UTF-8"
  }
  enc2utf8(x)
}

# Text in one Unicode form, with single spaces.
plain_text <- function(x) {
  x <- as_utf8(as.character(x))
  odd <- which(grepl("[^ -~]|^ | $|  ", x, perl = TRUE, useBytes = TRUE))
  odd <- odd[validUTF8(x[odd])]
  text <- trim_cells(gsub("[\\h\\v]+", " ", x[odd], perl = TRUE))
  replace(x, odd, utf8::utf8_normalize(text))
}

# Text in lower case by Unicode's rules. tolower() follows the user's locale, so
# that in Turkey it turns "ID" into another word than "id".
fold_case <- function(x) {
  x <- as_utf8(x)
  cased <- which(grepl("[^ -@[-~]", x, perl = TRUE, useBytes = TRUE))
  cased <- cased[validUTF8(x[cased])]
  replace(x, cased, utf8::utf8_normalize(x[cased], map_case = TRUE))
}

# The part of comparable() that is about text. Turkish's dotted capital I folds
# to an "i" with a second dot, which is dropped.
label_key <- function(x) {
  key <- in_full(fold_case(plain_text(x)), "[-+]")
  dotted <- grep("i\u0307", key, fixed = TRUE, useBytes = TRUE)
  dotted <- dotted[validUTF8(key[dotted])]
  replace(key, dotted, gsub("i\u0307", "i", key[dotted], fixed = TRUE))
}

is_short_code <- function(text) nchar(text, "bytes") <= 2

# Text that differs only in case, spaces or Unicode form takes its commonest
# spelling. Codes of one or two letters, such as genotypes, keep their case,
# unless the spellings are `always` to be merged.
merge_spellings <- function(x, name, always = FALSE) {
  if (!is.character(x)) {
    return(x)
  }
  spelling <- unique(x)
  text <- plain_text(spelling)
  long <- which(always | !is_short_code(text))
  key <- replace(text, long, label_key(text[long]))
  if (!anyDuplicated(key)) {
    return(x)
  }
  index <- match(x, spelling)
  sorted <- order(
    -tabulate(index), text == key,
    !grepl("[a-z]", text, perl = TRUE, useBytes = TRUE), text,
    method = "radix"
  )
  kept <- text[sorted][match(key, key[sorted])]
  raise_message("spellings", c(
    "In {.var {name}}, several spellings were taken as
     {values_text(unique(kept[duplicated(key)]))}.",
    i = if (!always) "To keep them apart, make it a factor."
  ))
  kept[index]
}

# Names as lower-case words, with single spaces between.
name_words <- function(names) {
  spaced <- gsub(
    "([a-z])([A-Z])", "\\1 \\2", names, perl = TRUE, useBytes = TRUE
  )
  fold_case(gsub("[^A-Za-z]+", " ", spaced, perl = TRUE, useBytes = TRUE))
}

# Whether each name is that of an identifier: of anything, or else of a holding.
# "farm" and "farm_no" are; "farm_size" and "holdings" are not.
is_identifier_name <- function(names, of_holding = FALSE) {
  label <- "id|identifier|cphh?|code|tag|eartag|ref|reference"
  number <- "no|nr|num|number"
  holding <- grepl(perl = TRUE, useBytes = TRUE, x = fold_case(names), paste0(
    "^[^a-z]*(cphh?|holding|farm|herd|flock|premises)[^a-z]*(", label, "|",
    number, ")?[^a-z]*$"
  ))
  if (of_holding) holding else holding | grepl(
    paste0("\\b(", label, ")( (", number, "))? ?$|^ ?(id|cphh?)\\b"),
    name_words(names)
  )
}
