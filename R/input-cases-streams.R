# The streams that found the cases, such as notification and fallen stock.

# The streams' `labels`, and the `index` among them of each of the `rows` that
# are counted; or NULL if there is no `stream`. `taken` are the columns that
# have another use.
case_streams <- function(data, stream, rows, taken) {
  if (is.null(stream)) {
    return(NULL)
  }
  if (stream %in% taken) {
    raise_error("stream", c(
      "{.var {stream}} cannot be the {.arg stream} and also the holding, the
       date, the count or part of {.arg by}.",
      i = "Each row of the result must bring a holding's streams together."
    ))
  }
  given <- label_text(data[[stream]])[rows]
  missing <- on_distinct(given, function(text) {
    comparable(text) %in% c(NA, missing_spellings, missing_words)
  })
  if (any(missing)) {
    raise_error("stream", c(
      "The stream is missing from {.var {stream}} in
       {rows_text(rows[missing])}.",
      i = "Fill it in, or remove those cases: a holding's streams decide how
           many holdings were missed."
    ))
  }
  text <- merge_spellings(on_distinct(given, plain_text), stream, always = TRUE)
  check_limit(
    length(unique(text)), limits$streams, "The number of streams",
    "`stream` must be the column that says how each case was found."
  )
  labels <- sorted_labels(text)
  alike <- alike_labels(labels)
  if (length(alike) > 0) {
    raise_warning("spellings", c(
      "The streams {labels_text(alike)} in {.var {stream}} were kept apart.",
      i = "If they are the same, mend the spelling: a false stream changes the
           estimate."
    ))
  }
  list(labels = labels, index = match(text, labels))
}

# Adds after `cases` each stream's cases in each `group`, which is a row of the
# `columns`. `weight` gives the cases in each row that was counted.
add_stream_columns <- function(columns, streams, group, weight) {
  if (is.null(streams)) {
    return(columns)
  }
  # A column may be named in any case, so names must differ by more than that.
  taken <- label_key(c(names(columns), part_column))
  clash <- streams$labels[label_key(streams$labels) %in% taken]
  if (length(clash) > 0) {
    raise_error("stream", c(
      "A stream would have the name of another column: {labels_text(clash)}.",
      i = "Rename the stream or the column."
    ))
  }
  size <- length(columns$cases)
  each <- split_by(streams$index, length(streams$labels))
  counts <- lapply(each, function(k) sum_cases(weight[k], group[k], size))
  names(counts) <- streams$labels
  append(columns, counts, match("cases", names(columns)))
}
