# Users' text in Markdown, where it must stay text.

# Text in UTF-8, with nothing that XML forbids but control characters.
valid_text <- function(x) {
  x <- iconv(as_utf8(as.character(x)), "UTF-8", "UTF-8", sub = "?")
  gsub("[\ufffe\uffff]", "?", replace(x, is.na(x), "NA"), perl = TRUE)
}

one_line <- function(x) {
  blank <- "[ \\p{Cc}\u2028\u2029]+"
  trimws(gsub(blank, " ", valid_text(x), perl = TRUE))
}

# Punctuation becomes character references, which pandoc never reads as markup.
md_text <- function(x, punctuation = "[!-/:-@\\[-`{-~]") {
  x <- one_line(x)
  marks <- gregexpr(punctuation, x, perl = TRUE)
  regmatches(x, marks) <- lapply(regmatches(x, marks), function(found) {
    sprintf("&#%d;", vapply(found, utf8ToInt, 0L))
  })
  x
}
