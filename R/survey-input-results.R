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
  unsized <- is.na(sampled)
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
  # A herd that was not visited has neither a size nor a result.
  refuse_rows(
    unsized & tested, "count", "sampled", "not be missing", sampled, rows
  )
  sampled[unsized] <- 0
  if (!all(tested) && any(tested) && all(positives == sampled, na.rm = TRUE)) {
    raise_warning("result", c(
      "Every result is positive, and there is none in
       {rows_text(rows[!tested])}.",
      i = "If a blank stands for a negative, write the negatives out."
    ))
  }
  list(positives = positives, sampled = sampled, tested = tested)
}

# A response column's `rows`, with yes and no turned into numbers of positives.
# Counts are left for the caller to read.
as_positives <- function(x, name, rows, sampled) {
  found <- read_yes_no(x, name, rows, paste0(
    "Say which labels are positive, as in `", name, " %in% c(\"Positive\", ",
    "\"Doubtful\") ~ 1`, or make a label NA to leave its animals out."
  ))
  refuse_rows(
    found$answered & sampled > 1, "positives", name,
    "hold numbers of positives where a row has several animals", found$given,
    rows,
    "If all of a row's animals had that result, count them in `weights`."
  )
  found$counts
}
