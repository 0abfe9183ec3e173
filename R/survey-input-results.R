# A survey's response: test results, as laboratories write them.

# cbind() would turn factors into their codes, so its arguments are taken apart.
# `known` are the names that the user gave to tests.
response_columns <- function(formula, data, known) {
  left <- formula[[2]]
  parts <- if (rlang::is_call(left, "cbind")) as.list(left)[-1] else list(left)
  refuse_failures(parts)
  columns <- unlist(recursive = FALSE, unname(Map(function(part, name) {
    value <- with_cause(eval(part, data, environment(formula)), "the response")
    if (NCOL(value) > 1) {
      return(as.list(as.data.frame(value)))
    }
    source <- compared_column(part)
    if (!is.null(source)) {
      # `==` takes an empty label for a negative, and `%in%` a missing one too.
      results <- eval(source, data, environment(formula))
      value[is.na(tidy_labels(clean_column(results)))] <- NA
      if (name == "" && !deparse1(part) %in% known) name <- deparse1(source)
    }
    stats::setNames(list(value), if (name == "") deparse1(part) else name)
  }, parts, rlang::names2(parts))))
  sizes <- unique(c(lengths(columns), nrow(data)))
  if (length(sizes) != 1 || length(columns) == 0 ||
    anyDuplicated(names(columns))) {
    raise_error("formula", "The response must be one column for each test.")
  }
  lapply(columns, clean_column)
}

unwrapped <- function(part) {
  if (rlang::is_call(part, c("(", "I"))) unwrapped(part[[2]]) else part
}

# The column in a comparison such as `elisa == "P"`, or NULL.
compared_column <- function(part) {
  part <- unwrapped(part)
  if (rlang::is_call(part, c("==", "!=", ">", ">=", "<", "<=", "%in%"))) {
    Find(is.name, as.list(part)[-1])
  }
}

# glm() takes cbind(successes, failures), whose second column is no test.
refuse_failures <- function(parts) {
  failures <- if (length(parts) == 2) unwrapped(parts[[2]])
  if (rlang::is_call(failures, "-", 2) &&
    identical(failures[[3]], parts[[1]])) {
    raise_error("formula", c(
      "Each column of the response is the positives of a test, so the negatives
       do not belong there.",
      i = "Use {.code fit_prevalence({deparse1(parts[[1]])} ~ ...,
           sampled = {deparse1(failures[[2]])})}."
    ))
  }
}

read_results <- function(responses, sampled, rows) {
  if (length(rows) == 0) refuse_no_animals()
  read <- function(x, name) {
    found <- parse_exact_counts(x, name, rows)
    check_whole_values(found, "count", name, rows, limits$animals)
  }
  given <- !is.null(sampled)
  sampled <- if (given) read(sampled[rows], "sampled") else 1 + 0 * rows
  refuse_rows(
    is.na(sampled), "count", "sampled", "not be missing", sampled, rows
  )
  positives <- matrix(0, length(rows), length(responses))
  colnames(positives) <- names(responses)
  tested <- FALSE
  for (name in names(responses)) {
    results <- as_positives(responses[[name]], name, rows, sampled)
    found <- positives[, name] <- read(results, name)
    refuse_rows(
      found > sampled, "positives", name, "not exceed the animals sampled",
      found, rows, if (!given) "Without `sampled`, each row is one animal."
    )
    tested <- tested | !is.na(found)
  }
  list(positives = positives, sampled = sampled, tested = tested)
}

# Each word's meaning, compared without case, spaces, stops or hyphens.
result_words <- list(
  positive = c(
    "positive", "pos", "p", "+", "+ve", "reactive", "reactor", "r", "detected",
    "seropositive", "yes", "y", "true"
  ),
  negative = c(
    "negative", "neg", "n", "-", "-ve", "nonreactive", "notreactive",
    "nonreactor", "nr", "notdetected", "undetected", "seronegative", "no",
    "false"
  )
)

as_words <- function(labels) {
  words <- gsub("[\u2212\u2013]", "-", label_key(labels))
  gsub("[ ._]|(?<=[a-z])-(?=[a-z])", "", words, perl = TRUE)
}

# 1 for a positive, 0 for a negative, and NA for any other label.
result_values <- function(labels) {
  meanings <- rep(c(1, 0), lengths(result_words))
  meanings[match(as_words(labels), unlist(result_words))]
}

# Beside another word for a negative, and without its own opposite, a dash or
# "NR" may well mean that no result was recorded.
warn_placeholders <- function(labels, name) {
  words <- as_words(labels)
  lone <- (words %in% "-" & !"+" %in% words) |
    (words %in% "nr" & !any(c("r", "reactive", "reactor") %in% words))
  if (any(lone) && any(words[!lone] %in% result_words$negative)) {
    raise_warning("result", c(
      "In {.var {name}}, {values_text(labels[lone])} was read as a negative.",
      i = "If it means that there is no result, make it NA."
    ))
  }
}

# A response column's `rows`, with logical values and words turned into numbers
# of positives. Counts are left for the caller to read.
as_positives <- function(x, name, rows, sampled) {
  labels <- attr(x, "labels", exact = TRUE)
  if (any(!is.na(result_values(names(labels) %||% character())))) {
    x <- ifelse(x %in% labels, names(labels)[match(x, labels)], x)
  }
  x <- x[rows]
  if (is.logical(x) || is.numeric(x)) {
    words <- is.logical(x) & !is.na(x)
    found <- as.double(x)
  } else {
    found <- on_distinct(as.character(x), result_values)
    words <- !is.na(found)
    counts <- on_distinct(as.character(x), function(labels) {
      parse_count_labels(labels)$readable
    })
    refuse_results(!words & !counts, x, name, rows)
    warn_placeholders(unique(as.character(x)), name)
    found <- ifelse(words, as.character(found), as.character(x))
  }
  refuse_rows(
    words & sampled > 1, "positives", name,
    "hold numbers of positives where a row has several animals", x, rows,
    "If all of a row's animals had that result, count them in `weights`."
  )
  found
}

refuse_results <- function(unknown, x, name, rows) {
  refuse_rows(
    unknown, "result", name,
    "hold results such as \"Positive\" and \"Negative\", or counts",
    as.character(x), rows,
    paste0(
      "Say which labels are positive, as in `", name, " %in% c(\"Positive\", ",
      "\"Doubtful\") ~ 1`, or make a label NA to leave its animals out."
    )
  )
}
