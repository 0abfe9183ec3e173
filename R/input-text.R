# Users' labels and identifiers, as text that can be compared.

trim_cells <- function(x) {
  space <- "[\\h\\v\u200b\ufeff]+"
  loose <- grepl("^[^!-~]|[^!-~]\\z", x, perl = TRUE, useBytes = TRUE)
  ends <- paste0("^", space, "|", space, "$")
  if (any(loose)) x[loose] <- gsub(ends, "", x[loose], perl = TRUE)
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
  if (length(odd) == 0) {
    return(x)
  }
  odd <- odd[validUTF8(x[odd])]
  text <- trim_cells(gsub("[\\h\\v]+", " ", x[odd], perl = TRUE))
  replace(x, odd, utf8::utf8_normalize(text))
}

# Text in lower case by Unicode's rules. tolower() follows the user's locale, so
# that in Turkey it turns "ID" into another word than "id".
fold_case <- function(x) {
  found <- cpp_lower_ascii(as_utf8(x))
  if (length(found$others) == 0) {
    return(found$text)
  }
  wide <- found$others[validUTF8(found$text[found$others])]
  folded <- utf8::utf8_normalize(found$text[wide], map_case = TRUE)
  replace(found$text, wide, folded)
}

# The part of comparable() that is about text.
label_key <- function(x) {
  key <- in_full(fold_case(plain_text(x)), "[-+]")
  wide <- grep("[^ -~]", key, perl = TRUE, useBytes = TRUE)
  wide <- wide[validUTF8(key[wide])]
  if (length(wide) > 0) key[wide] <- as_in_capitals(key[wide])
  key
}

# Drops the differences between small letters that their capitals do not show:
# Turkish's dots on "i", Greek's accents, and German's sharp "s".
as_in_capitals <- function(x) {
  x <- gsub("i\u0307|\u0131", "i", gsub("\u00df", "ss", x, fixed = TRUE))
  chartr(
    intToUtf8(c(0x3ac:0x3af, 0x3cc:0x3ce, 0x390, 0x3b0, 0x3c2)),
    "\u03b1\u03b5\u03b7\u03b9\u03bf\u03c5\u03c9\u03ca\u03cb\u03c3", x
  )
}

# The labels that another matches but for accents, spaces or punctuation. Only
# the user can say whether they are the same. A sign, or a mark within a number,
# is part of a label's meaning.
alike_labels <- function(labels) {
  key <- gsub(
    "\\h+|(?<!\\d)[.,;:_']|[.,;:_'](?!\\d)|(?<=\\p{L})-(?=\\p{L})", "",
    without_accents(label_key(narrow_text(labels))), perl = TRUE
  )
  labels[key %in% key[duplicated(key)]]
}

is_short_code <- function(text) nchar(text, "bytes") <= 2

# Text that differs only in case, spaces or Unicode form takes its commonest
# spelling. Codes of one or two letters, such as genotypes, keep their case,
# unless the spellings are `always` to be merged.
merge_spellings <- function(x, name, always = FALSE) {
  if (!is.character(x)) {
    return(x)
  }
  spelt <- distinct(x)
  text <- plain_text(spelt$values)
  long <- which(always | !is_short_code(text))
  key <- replace(text, long, label_key(text[long]))
  if (!anyDuplicated(key)) {
    return(x)
  }
  index <- spelt$index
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
