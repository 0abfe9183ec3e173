# What yes and no look like: in a test's results, on a list, and in a file.

# Each word's meaning, compared without case, spaces, stops or hyphens.
yes_no_words <- list(
  yes = c(
    "positive", "pos", "p", "+", "+ve", "reactive", "reactor", "r", "detected",
    "seropositive", "present", "found", "yes", "y", "true"
  ),
  no = c(
    "negative", "neg", "n", "-", "-ve", "nonreactive", "notreactive",
    "nonreactor", "nr", "notdetected", "undetected", "seronegative", "absent",
    "notfound", "no", "false"
  )
)

as_words <- function(labels) {
  words <- gsub("[\u2212\u2013\u2014]", "-", label_key(labels))
  gsub("[ ._]|(?<=[a-z])-(?=[a-z])", "", words, perl = TRUE)
}

# 1 for a yes, 0 for a no, and NA for any other label.
yes_no_values <- function(labels) {
  meanings <- rep(c(1, 0), lengths(yes_no_words))
  meanings[match(as_words(labels), unlist(yes_no_words))]
}

# A column's `rows` as `counts`, in which yes is 1 and no is 0, and other counts
# are left as they were written. `answered` marks the rows of yes or no, and
# `given` is what each row said. A labelled code goes by its label.
read_yes_no <- function(x, name, rows, advice) {
  labels <- value_labels_of(x)
  if (any(!is.na(yes_no_values(names(labels) %||% character())))) {
    x <- ifelse(x %in% labels, names(labels)[match(x, labels)], x)
  }
  x <- x[rows]
  if (is.logical(x) || is.numeric(x)) {
    counts <- `attr<-`(as.double(x), "labels", labels)
    answered <- is.logical(x) & !is.na(x)
    return(list(counts = counts, answered = answered, given = x))
  }
  x <- as.character(x)
  values <- on_distinct(x, yes_no_values)
  counted <- on_distinct(x, function(text) parse_count_labels(text)$readable)
  refuse_rows(
    is.na(values) & !counted, "result", name,
    "hold results such as \"Positive\" and \"Negative\", or counts", x, rows,
    advice
  )
  warn_placeholders(unique(x), name)
  list(
    counts = ifelse(is.na(values), x, as.character(values)),
    answered = !is.na(values), given = x
  )
}

# Beside another word for a negative, and without its own opposite, a dash or
# "NR" may well mean that no result was recorded.
warn_placeholders <- function(labels, name) {
  words <- as_words(labels)
  lone <- (words %in% "-" & !"+" %in% words) |
    (words %in% "nr" & !any(c("r", "reactive", "reactor") %in% words))
  if (any(lone) && any(words[!lone] %in% yes_no_words$no)) {
    raise_warning("result", c(
      "In {.var {name}}, {values_text(labels[lone])} was read as a negative.",
      i = "If it means that there is no result, make it NA."
    ))
  }
}

# Which `spellings`, of those that often stand for a missing value, mean no in a
# column whose `other` distinct values are these. They do so opposite a plus
# sign, or where a yes would otherwise be left without its no.
means_no <- function(spellings, other) {
  maybe <- spellings %in% c("-", "\u2013", "\u2014", "none")
  if (!any(maybe) || !length(other) %in% 1:20) {
    return(logical(length(spellings)))
  }
  words <- as_words(other)
  says_yes <- any(words %in% yes_no_words$yes) || all(words %in% c("1", "x"))
  says_no <- any(words %in% c("0", yes_no_words$no))
  maybe & (any(grepl("^[+]+$", words)) || (says_yes && !says_no))
}
