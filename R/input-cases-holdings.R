# For each row, the `key` on which identifiers match, a `number` for that key,
# and the `label` to show; and the spellings `merged` with an earlier one.
holding_identifiers <- function(x, name) {
  if (inherits(x, c("Date", "POSIXct"))) {
    raise_error("identifier", c(
      "{.var {name}} must hold identifiers, not dates.",
      i = "Read it as text, with {.arg text} in {.fn read_surveillance}."
    ))
  }
  given <- distinct(clean_column(x))
  text <- distinct(label_text(given$values))
  spelling <- text$values
  key <- label_key(spelling)
  odd <- grepl("[^!-~]", key, perl = TRUE, useBytes = TRUE)
  key[odd] <- gsub("[ \u200b]+", "", key[odd], perl = TRUE)
  key <- pad_cph(key)
  key[key %in% c("", missing_spellings, gsub(" ", "", missing_words))] <- NA
  first <- match(key, key)
  merged <- first != seq_along(key) & !is.na(key)
  index <- first[text$index][given$index]
  list(
    key = key[index], label = trim_cells(spelling)[index], number = index,
    merged = spelling[merged]
  )
}

# County/Parish/Holding numbers in their standard widths, which most have.
pad_cph <- function(x) {
  loose <- grep("^(?!\\d{2}/\\d{3}/\\d{4}$)\\d+/\\d+/\\d+$", x, perl = TRUE)
  padded <- gsub("(^|/)(?=\\d)", "\\1000", x[loose], perl = TRUE)
  replace(x, loose, sub(
    "^0*(\\d{2,})/0*(\\d{3,})/0*(\\d{4,})$", "\\1/\\2/\\3", padded,
    perl = TRUE
  ))
}

# Each group's known value, or NA and a `conflict` where it has several.
group_values <- function(x, name, group) {
  x <- merge_spellings(tidy_labels(x), name)
  known <- rev(which(!is.na(x)))
  value <- x[replace(rep(NA_integer_, max(group)), group[known], known)]
  conflict <- unique(group[which(x != value[group])])
  value[conflict] <- NA
  list(value = value, conflict = conflict)
}

# Which columns of a large table describe cases, as case numbers do, and so need
# no tidying. They differ between the first two cases in nearly all of a sample
# of 2,000 groups.
surely_varying <- function(columns, group) {
  again <- which(!is_first(group))
  again <- again[!duplicated(group[again])]
  if (length(again) <= 2000) {
    return(logical(length(columns)))
  }
  again <- again[seq(1, length(again), length.out = 2000)]
  first <- which(is_first(group))[group[again]]
  vapply(columns, function(x) {
    sum(comparable(x[again]) != comparable(x[first]), na.rm = TRUE) > 1900
  }, NA)
}

# The columns that describe holdings, as opposed to cases. The `date` has been
# used, so it is not said to be left out.
holding_columns <- function(columns, group, labels, date) {
  dated <- vapply(columns, inherits, NA, what = c("Date", "POSIXct"))
  allowed <- ifelse(dated, 0, sum(tabulate(group) > 1) / 2)
  kept <- !surely_varying(columns, group)
  found <- Map(group_values, columns[kept], names(columns)[kept], list(group))
  conflicts <- lapply(found, `[[`, "conflict")
  kept[kept] <- agree <- lengths(conflicts) <= allowed[kept]
  lost <- setdiff(names(columns)[!kept], date)
  list(
    columns = lapply(found[agree], `[[`, "value"),
    varying = setdiff(names(found)[!agree], names(columns)[dated]),
    checks = list(
      conflict_check(
        "Conflicting covariates", "conflict", conflicts[agree], labels,
        "Set to NA where a holding's cases disagree"
      ),
      case_check(
        "Columns that vary between cases", "case_columns", length(lost),
        "Left out {labels_text(lost)}."
      )
    )
  )
}

# Holdings that share an identifier are counted as one, which hides singletons.
sharing_check <- function(columns, holding, result) {
  labels <- result[[1]]
  masked <- unique(labels[
    grepl("[*\uff0a\u25cb\u25cf\u25ef\u2022]", labels, perl = TRUE)
  ])
  dividing <- Filter(function(x) divides_holdings(x, holding), columns)
  if (length(masked) > 0) dividing <- columns
  detail <- c(
    if (length(masked) > 0) "Masked: {identifiers_text(masked)}.",
    if (length(dividing) > 0) {
      "An identifier has several of {labels_text(names(dividing))}."
    },
    "If these are different holdings, give each its own identifier."
  )
  case_check(
    "Signs that holdings share an identifier", "shared_identifier",
    (length(masked) > 0) + length(dividing), paste(detail, collapse = " "), TRUE
  )
}

# An animal's tag does not recur, and its breed recurs on many holdings. A value
# that recurs under one identifier alone looks like the mark of a holding.
divides_holdings <- function(x, holding) {
  holding <- holding[!is.na(x)]
  value <- group_numbers(list(x[!is.na(x)]))
  recurring <- tabulate(value) > 1
  spread <- tabulate(value[!duplicated(group_numbers(list(value, holding)))])
  sum(recurring) >= max(5, length(recurring) / 20) &&
    mean(spread[recurring] == 1) >= 0.9 && any(holding != holding[1])
}
