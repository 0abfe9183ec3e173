# Reads labels such as "3", "8+" and ">7". A label that is none of these has
# `readable` FALSE.
parse_count_labels <- function(labels) {
  labels <- trimws(as_utf8(labels), whitespace = "[\\h\\v]")
  blank <- is.na(labels) | labels %in% c("", "NA")
  labels <- sub("^\u2265", ">=", labels)
  at_least <- grepl("^([0-9]+ *[+]|>= *[0-9]+)$", labels)
  above <- grepl("^> *[0-9]+$", labels)
  # "1.000" is one in some countries and a thousand in others.
  plain <- grepl("^[-+]?[0-9]+([.][0-9]+)?([eE][-+]?[0-9]+)?$", labels) &
    !grepl("[.][0-9]{3}$", labels)
  open <- at_least | above
  count <- rep(NA_real_, length(labels))
  count[plain] <- as.double(labels[plain])
  count[open] <- as.double(gsub("[^0-9]", "", labels[open])) + above[open]
  list(count = count, open = open, readable = blank | plain | open)
}

parse_counts <- function(x, name, rows) {
  labels <- value_labels_of(x)
  if (!is.null(labels)) {
    spelt <- labels[!is.na(parse_count_labels(names(labels))$count)]
    x <- ifelse(x %in% spelt, names(spelt)[match(x, spelt)], label_text(x))
  }
  if (is.numeric(x) || all(is.na(x))) {
    return(list(count = as.double(x), open = logical(length(x))))
  }
  if (!is.character(x) && !is.factor(x)) {
    raise_error("count", c(
      "{.var {name}} must hold numbers of cases.",
      x = "It is {describe_value(x)}."
    ))
  }
  x <- as.character(x)
  found <- distinct(x)
  parsed <- lapply(parse_count_labels(found$values), `[`, found$index)
  refuse_rows(
    !parsed$readable, "count", name, "hold counts, such as 3 or \"8+\"", x, rows
  )
  parsed[c("count", "open")]
}

parse_exact_counts <- function(x, name, rows) {
  found <- parse_counts(x, name, rows)
  refuse_rows(found$open, "count", name, "hold exact counts", x, rows)
  found$count
}

# Stops if any of `bad` is TRUE, naming those rows and their values.
refuse_rows <- function(bad, class, name, expected, values, rows,
                        advice = NULL) {
  if (!any(bad, na.rm = TRUE)) {
    return(invisible())
  }
  bad <- which(bad)
  raise_error(class, c(
    "{.var {name}} must {expected}.",
    x = "Found {values_text(values[bad])} in {rows_text(rows[bad])}.",
    i = if (!is.null(advice)) "{advice}"
  ), rows = rows[bad])
}

# Whole numbers from 0 to the limit, forgiving floating-point dust.
check_whole_values <- function(x, class, name, rows, limit, advice = NULL) {
  if (cpp_all_whole(x, 0, limit)) {
    return(x)
  }
  whole <- floor(x + 0.5)
  refuse_rows(
    is.infinite(x) | whole < 0 | abs(x - whole) > 1e-9, class, name,
    "hold whole numbers, none negative", x, rows, advice
  )
  refuse_rows(
    whole > limit, "limit", name,
    paste("stay within the limit of", format_count(limit)), x, rows
  )
  whole
}

read_weights <- function(x, name, rows, advice = NULL) {
  if (is.null(x)) {
    return(rep.int(1, length(rows)))
  }
  if (!is.numeric(x)) refuse_argument("weights", "numbers of holdings", x)
  x <- as.double(x)[rows]
  advice <- advice %||%
    "A weight is the number of holdings that a row stands for."
  refuse_rows(is.na(x), "weights", name, "not be missing", x, rows, advice)
  x <- check_whole_values(x, "weights", name, rows, limits$weight, advice)
  check_limit(sum(x), limits$holdings, "The number of holdings")
  x
}

# `lowest` is 1 where holdings without cases cannot have been observed. A row
# of no weight describes no holding, so it may have a count of zero.
read_counts <- function(x, name, rows, weight, lowest) {
  out <- parse_counts(x, name, rows)
  if (cpp_all_whole(out$count, lowest, limits$count)) {
    return(out)
  }
  out$count <- check_whole_values(out$count, "count", name, rows, limits$count)
  too_low <- out$count < lowest
  refuse_rows(
    too_low & weight > 0, "zero_count", name,
    "be at least 1, as a holding without cases is never seen", x, rows,
    "Remove those rows: the number of such holdings is what is estimated."
  )
  out$count[which(too_low)] <- NA
  out
}
