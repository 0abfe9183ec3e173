# The order of labels. sort() follows the user's locale, which would then choose
# a fit's reference level and the order of a result's rows.

# order() for a list of columns, with text in English order in every locale.
order_labels <- function(columns) {
  keys <- lapply(unname(columns), function(x) {
    if (is.character(x)) on_distinct(x, text_ranks) else x
  })
  do.call(order, keys)
}

# The distinct values in that order, with any NA last.
sorted_labels <- function(x) {
  x <- unique(x)
  x[order_labels(list(x))]
}

# As in Unicode's collation, letters count first, then accents, and then case,
# with lower case ahead.
text_ranks <- function(x) {
  text <- as_utf8(x)
  broken <- which(!validUTF8(text))
  if (length(broken) > 0) text[broken] <- iconv(text[broken], "latin1", "UTF-8")
  folded <- bare <- fold_case(text)
  wide <- grep("[^ -~]", folded, perl = TRUE, useBytes = TRUE)
  if (length(wide) > 0) bare[wide] <- without_accents(folded[wide])
  bare <- chartr(ascii_order$from, ascii_order$to, bare)
  order(order(
    bare, folded, text,
    decreasing = c(FALSE, FALSE, TRUE), method = "radix"
  ))
}

# Punctuation comes before digits, and digits before letters. The hyphen is last
# in `from`, where chartr() does not take it for a range.
ascii_order <- list(
  from = " _,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$-",
  to = intToUtf8(c(1, 2, 4:33, 3))
)

# For text in lower case.
without_accents <- function(x) {
  x <- gsub("[\u0300-\u036f]", "", x, perl = TRUE)
  x <- gsub("\u00e6", "ae", gsub("\u0153", "oe", x, fixed = TRUE), fixed = TRUE)
  chartr(accented$from, accented$to, x)
}

# The accented letters of Latin, Greek and Cyrillic, and the plain one of each.
accented <- list(
  from = intToUtf8(c(
    0xe0:0xe5, 0xe7:0xf6, 0xf8:0xfd, 0xff:0x151, 0x154:0x17f, 0x219, 0x21b,
    0x3ac:0x3af, 0x3ca:0x3ce, 0x451
  )),
  to = paste0(
    "aaaaaaceeeeiiiidnoooooouuuuyyaaaaaaccccccccddddeeeeeeeeeeggg",
    "ggggghhhhiiiiiiiiiiiijjkkqllllllllllnnnnnnnnnoooooorrrrrrsss",
    "sssssttttttuuuuuuuuuuuuwwyyyzzzzzzsst",
    "\u03b1\u03b5\u03b7\u03b9\u03b9\u03c5\u03bf\u03c5\u03c9\u0435"
  )
)
