# One row of the table of checks, whose `detail` is a template for phrase(). A
# check is `serious`, and so a warning, if what it found can change an estimate.
case_check <- function(check, class, count, detail, serious = FALSE) {
  list(
    check = check, class = class, count = as.double(count), serious = serious,
    detail = phrase(if (count > 0) detail else "None.", parent.frame())
  )
}

# `conflicts` has, for each column, the positions of the holdings concerned.
conflict_check <- function(check, class, conflicts, labels, action) {
  conflicts <- conflicts[lengths(conflicts) > 0]
  count <- length(unique(labels[unlist(conflicts)]))
  detail <- "{typed(action, 'words')}: {conflicts_phrase(conflicts, labels)}"
  case_check(check, class, count, detail, TRUE)
}

conflicts_phrase <- function(conflicts, labels) {
  unlist(recursive = FALSE, Map(function(name, rows, last) {
    phrase("{typed(name, 'label')} on
      {identifiers_text(labels[rows])}{if (last) '.' else ';'}")
  }, names(conflicts), conflicts, seq_along(conflicts) == length(conflicts)))
}

# The rows that repeat an earlier one. Each column in turn narrows the search,
# and a column of case numbers ends it at once.
repeated_rows <- function(data) {
  rows <- seq_len(nrow(data))
  group <- integer(nrow(data))
  for (x in data) {
    own <- group_numbers(list(x[rows]))
    if (max(own, 0) == length(own)) {
      return(integer())
    }
    group <- group_numbers(list(group, own))
    shared <- tabulate(group)[group] > 1
    rows <- rows[shared]
    group <- group[shared]
  }
  rows[duplicated(group)]
}

# Rows of counts may come with their totals, by whatever route they were read.
warn_total_rows <- function(labels) {
  labels <- Filter(function(x) is.character(x) || is.factor(x), labels)
  totals <- Reduce(`|`, lapply(labels, function(x) {
    on_distinct(as.character(x), function(x) {
      is_total_label(x) | is_subtotal_label(x)
    })
  }))
  if (any(totals)) {
    raise_warning("totals", c(
      "Counted what may be totals, in {rows_text(which(totals))}.",
      i = "Remove them unless they are holdings."
    ))
  }
}

# `placed` says which cases the checks of periods account for.
line_list_checks <- function(data, ids, strata, weight, placed) {
  unnamed <- is.na(ids$key) & !placed$outside
  kept <- !is.na(ids$key) & !placed$outside
  unplaced <- kept & !placed$future &
    Reduce(`|`, lapply(strata, is.na), FALSE)
  # With nothing but an identifier, every further case repeats a row.
  repeated <- if (ncol(data) > 1) repeated_rows(data)
  repeated <- setdiff(repeated, which(placed$outside))
  list(
    case_check(
      "Cases with no identifier", "identifier", sum(weight[unnamed]),
      "Left out {rows_text(which(unnamed))}, so the result has
       {format_count(sum(weight[kept]))} of the
       {counted(sum(weight), 'case')}.", TRUE
    ),
    case_check(
      "Cases with no period or stratum", "stratum", sum(weight[unplaced]),
      "Kept {rows_text(which(unplaced))} in a stratum of NA.", TRUE
    ),
    case_check(
      "Rows with a count of zero", "zero_count", sum(weight == 0),
      "Left out {rows_text(which(weight == 0))}."
    ),
    case_check(
      "Spellings merged", "merged", length(ids$merged),
      "Matched to an earlier identifier, but for case, spaces or padding:
       {identifiers_text(ids$merged)}."
    ),
    case_check(
      "Identical rows", "identical_rows", length(repeated),
      "Counted {rows_text(repeated)}, though the same as an earlier row. Remove
       any case that was entered twice."
    )
  )
}

# Tells the user what the checks found, and returns them as a data frame.
report_checks <- function(checks) {
  for (check in Filter(function(check) check$count > 0, checks)) {
    raise <- if (check$serious) raise_warning else raise_message
    raise(check$class, c(
      "{typed(check$check, 'words')}: {format_count(check$count)}.",
      i = "{check$detail}"
    ))
  }
  new_frame(list(
    check = vapply(checks, `[[`, "", "check"),
    count = vapply(checks, `[[`, 0, "count"),
    detail = vapply(checks, function(check) phrase_text(check$detail), "")
  ))
}
