# For each row, the `key` on which identifiers match and the `label` to show;
# and the spellings that were `merged` with an earlier one.
holding_identifiers <- function(x, name) {
  if (inherits(x, c("Date", "POSIXct"))) {
    raise_error("identifier", c(
      "{.var {name}} must hold identifiers, not dates.",
      i = "Read it as text, with {.arg text} in {.fn read_surveillance}."
    ))
  }
  x <- if (is.numeric(x)) number_as_text(x) else enc2utf8(as.character(x))
  spelling <- unique(x)
  label <- trim_cells(spelling)
  key <- gsub("[\\h\\v\u200b]+", "", tolower(label), perl = TRUE)
  key <- sub("^0*(\\d+)/0*(\\d+)/0*(\\d+)$", "\\1/\\2/\\3", key, perl = TRUE)
  key[key %in% c("", missing_spellings, gsub(" ", "", missing_words))] <- NA
  label <- label[match(key, key)]
  merged <- duplicated(key) & !is.na(key)
  index <- match(x, spelling)
  list(key = key[index], label = label[index], merged = spelling[merged])
}

# Each group's known value, or NA and a `conflict` where it has several.
group_values <- function(x, group) {
  x <- tidy_labels(x)
  known <- which(!is.na(x))
  value <- x[known[match(seq_len(max(group)), group[known])]]
  conflict <- unique(group[which(x != value[group])])
  value[conflict] <- NA
  list(value = value, conflict = conflict)
}

# The columns that describe holdings, as opposed to cases.
holding_columns <- function(columns, group, labels) {
  found <- lapply(columns, group_values, group)
  conflicts <- lapply(found, `[[`, "conflict")
  dated <- vapply(columns, inherits, NA, what = c("Date", "POSIXct"))
  allowed <- ifelse(dated, 0, sum(tabulate(group) > 1) / 2)
  kept <- lengths(conflicts) <= allowed
  list(
    columns = lapply(found[kept], `[[`, "value"),
    checks = list(
      conflict_check(
        "Conflicting covariates", "conflict", conflicts[kept], labels,
        "Set to NA where a holding's cases disagree"
      ),
      case_check(
        "Columns that vary between cases", "case_columns", sum(!kept),
        paste0("Left out ", values_text(names(columns)[!kept]), ".")
      )
    )
  )
}
