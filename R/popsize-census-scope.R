# Which strata of a census an analysis is about. Only there does the lack of a
# case mean that none was found.

# The `data` as they were given, their `strata` before `subset` and whether it
# `kept` each row, and the `conditions` that `subset` joins with `&`.
census_scope <- function(holdings, by, subset) {
  split_and <- function(x) {
    joined <- calls(x, "&") || calls(x, "(")
    if (joined) do.call(c, lapply(as.list(x)[-1], split_and)) else list(x)
  }
  rows <- seq_len(holdings$size)
  list(
    data = holdings$data, env = rlang::quo_get_env(subset),
    conditions = if (!rlang::quo_is_null(subset)) {
      split_and(rlang::quo_squash(subset))
    },
    strata = suppressMessages(read_strata(by, holdings, rows, rows, NULL)),
    kept = rows %in% c(holdings$rows, holdings$incomplete$rows)
  )
}

# Whether each condition of `subset` is about these `columns` alone.
conditions_about <- function(scope, columns) {
  vapply(scope$conditions, function(condition) {
    named <- intersect(
      label_key(all.vars(condition)), label_key(names(scope$data))
    )
    length(named) > 0 && all(named %in% label_key(columns)) &&
      !any(c("$", "[[") %in% all.names(condition))
  }, NA)
}

# The census's rows that `subset` would keep, as far as its columns can tell.
subset_census <- function(census, scope) {
  for (condition in scope$conditions[conditions_about(scope, names(census))]) {
    spelt <- new_frame(Map(spell_like, census, names(census), list(scope$data)))
    quosure <- rlang::new_quosure(condition, scope$env)
    keep <- evaluate_column(quosure, spelt, nrow(census), "subset")
    if (is.logical(keep)) census <- census[!keep %in% FALSE, , drop = FALSE]
  }
  census
}

# A census's column, with the labels that the records' column of that name has.
spell_like <- function(x, name, data) {
  ours <- data[[same_name(name, names(data))]]
  if (is.null(ours)) {
    return(x)
  }
  x <- recode_like(x, ours, c(value_labels_of(x), value_labels_of(ours)))
  ours <- unique(ours)
  place <- match_labels(x, ours)
  place[is.na(place)] <- length(ours) + which(is.na(place))
  append_labels(ours, x)[place]
}

# Which of the census's strata, with these `labels`, may have a row although
# they are `empty` of cases.
in_scope <- function(labels, empty, scope) {
  ours <- scope$strata$labels[names(labels)]
  key <- group_numbers(Map(joint_keys, ours, labels))
  theirs <- key[-seq_len(scope$strata$size)]
  row_key <- key[scope$strata$index]
  # A subset that splits no stratum chooses among the strata themselves.
  chooses <- length(scope$conditions) > 0 &&
    !any(row_key[scope$kept] %in% row_key[!scope$kept])
  dropped <- chooses & theirs %in% row_key[!scope$kept]
  outside <- Reduce(`|`, Map(
    beyond_records, labels, ours, list(attr(scope$data, "coverage"))
  ))
  if (any(outside & empty)) {
    raise_message("census", c(
      "Left out the census's {labels_text(stratum_names(labels)[outside &
       empty])}, which the records do not seem to cover.",
      i = "If they do, give {.arg from} and {.arg to} to {.fn case_counts}."
    ))
  }
  unknown <- empty & !dropped & !outside
  if (any(dropped & empty) && any(unknown)) {
    raise_warning("census", c(
      "{.arg subset} leaves out whole strata, but the census cannot show whether
       it keeps {labels_text(stratum_names(labels)[unknown])}, with no case.",
      i = "They were kept. Give the census the columns that {.arg subset} uses."
    ))
  }
  !dropped & !outside
}

# Which of a census's labels are periods before the first or after the last that
# the records cover. A period is a date, or a label that starts with its year.
beyond_records <- function(theirs, ours, coverage) {
  text <- c(label_text(theirs), label_text(ours))
  pattern <- "^(19|20)[0-9]{2}([-/ ]?Q[1-4]|([-/][0-9]{2,4}){0,2})$"
  if (!all(grepl(pattern, text) | is.na(text))) {
    return(logical(length(theirs)))
  }
  text <- c(text, label_text(coverage$empty))
  rank <- match(text, sort(unique(text), method = "radix"))
  covered <- range(rank[-seq_along(theirs)], na.rm = TRUE)
  (rank < covered[1] | rank > covered[2])[seq_along(theirs)] %in% TRUE
}
