# Adds the census's columns to `columns`, whose first is the identifier.
join_census <- function(columns, key, strata, census, name) {
  labels <- columns[[1]]
  if (is.null(census)) {
    absent <- phrase("No census was given.")
    checks <- lapply(census_checks(labels), replace, "detail", list(absent))
    return(list(columns = columns, checks = checks))
  }
  known <- unique(c(names(columns), if (rlang::is_string(name)) name))
  other <- !names(census) %in% known
  names(census)[other] <- vapply(
    names(census)[other], same_name, "", setdiff(known, names(census))
  )
  if (rlang::is_string(name)) name <- same_name(name, names(census))
  check_column_name(name, census, "census_holding")
  ids <- holding_identifiers(census[[name]], name)
  shared <- intersect(strata, names(census))
  keys <- lapply(shared, function(stratum) {
    c(comparable(census[[stratum]]), comparable(columns[[stratum]]))
  })
  group <- group_numbers(c(list(c(ids$key, key)), keys))
  census_group <- group[seq_len(nrow(census))]
  row <- group[-seq_len(nrow(census))]
  row[row > max(census_group)] <- NA
  others <- as.list(census)[setdiff(names(census), c(name, shared))]
  found <- Map(group_values, others, names(others), list(census_group))
  added <- add_census_columns(columns, lapply(found, function(x) x$value[row]))
  list(columns = added$columns, checks = census_checks(
    labels,
    unmatched = is.na(row),
    duplicates = ids$label[duplicated(census_group) & !is.na(ids$key)],
    unnamed = which(is.na(ids$key)),
    conflicts = lapply(found, function(x) which(row %in% x$conflict)),
    contradictions = added$contradictions
  ))
}

add_census_columns <- function(columns, added) {
  contradictions <- list()
  for (name in names(added)) {
    value <- added[[name]]
    ours <- columns[[name]]
    if (!is.null(ours)) {
      differ <- which(comparable(ours) != comparable(value))
      contradictions[[name]] <- differ
      alike <- identical(class(ours), class(value)) && !is.factor(ours)
      if (length(differ) == 0 && alike) {
        value[is.na(value)] <- ours[is.na(value)]
      } else {
        taken <- c(names(columns), names(added), paste0(name, "_census"))
        name <- make.unique(taken, "_")[length(taken)]
      }
    }
    columns[[name]] <- value
  }
  list(columns = columns, contradictions = contradictions)
}

census_checks <- function(labels, unmatched = FALSE, duplicates = character(),
                          unnamed = integer(), conflicts = list(),
                          contradictions = list()) {
  absent <- unique(labels[unmatched])
  list(
    case_check(
      "Holdings with no census row", "unmatched", length(absent),
      "Kept, with NA for the census: {identifiers_text(absent)}.", TRUE
    ),
    case_check(
      "Duplicate census rows", "census_duplicates", length(duplicates),
      "Used once: {identifiers_text(duplicates)}."
    ),
    case_check(
      "Census rows with no identifier", "census_identifier", length(unnamed),
      "Ignored {rows_text(unnamed)} of the census."
    ),
    conflict_check(
      "Conflicting census rows", "census_conflict", conflicts, labels,
      "Set to NA where a holding's census rows disagree"
    ),
    conflict_check(
      "Census contradicts the cases", "census_differs", contradictions, labels,
      "Kept both, the census's with the suffix _census"
    )
  )
}
