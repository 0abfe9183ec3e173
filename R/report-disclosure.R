is_small <- function(count, params) count > 0 & count < params$suppress

row_keys <- function(data, names) {
  columns <- lapply(unclass(data)[names], comparable)
  do.call(paste, c(list(character(nrow(data))), unname(columns), sep = "\r"))
}

# The holdings with any of these `counts` of cases in each row of a result.
holdings_with <- function(counts, result, by, data, params) {
  weight <- report_weights(data, params) * (data[[params$cases]] %in% counts)
  sums <- tapply(weight, paste0("k", row_keys(data, by)), sum, na.rm = TRUE)
  out <- as.vector(sums[paste0("k", row_keys(result, by))])
  replace(out, is.na(out), 0)
}

report_weights <- function(data, params) {
  if (is.null(params$weights)) rep(1, nrow(data)) else data[[params$weights]]
}

# The areas that can be named. The rest make one group, which takes in the next
# smallest area until it too is large enough in every stratum.
large_areas <- function(data, strata, params) {
  area <- as.character(data[[params$area]])
  cases <- data[[params$cases]]
  weight <- report_weights(data, params) * (!is.na(cases) & !cases %in% 0)
  counts <- tapply(
    weight, list(addNA(area, ifany = TRUE), row_keys(data, strata)), sum,
    na.rm = TRUE, default = 0
  )
  kept <- rowSums(is_small(counts, params)) == 0 & !is.na(rownames(counts))
  while (any(kept) &&
    any(is_small(colSums(counts[!kept, , drop = FALSE]), params))) {
    kept[which(kept)[which.min(rowSums(counts)[kept])]] <- FALSE
  }
  rownames(counts)[kept]
}

check_anonymous <- function(params, by) {
  shown <- c(by, params$area, all.vars(params$covariates))
  if (!params$identifiers && any((params$holding %||% "holding") %in% shown)) {
    raise_error("argument", c(
      "The report would name holdings, as strata, areas or covariates.",
      i = "Use another column, or give {.code identifiers = TRUE}."
    ))
  }
}

# Any quoted value but a column's name could identify a holding.
safe_messages <- function(text, params, tables) {
  text <- gsub("\\s+", " ", cli::ansi_strip(text))
  text <- gsub("(^| )[\u2139\u2716!ix] ", "\\1", text)
  for (path in unlist(lapply(tables, `[[`, "path"))) {
    for (each in c(normalizePath(path), path)) {
      text <- gsub(gsub("\\s+", " ", each), basename(path), text, fixed = TRUE)
    }
  }
  if (!params$identifiers || params$suppress > 1) {
    # Identifiers that are numbers are not quoted.
    text <- sub("repeats .*, but each", "repeats [withheld], but each", text)
    columns <- c(unlist(lapply(tables, `[[`, "names")), "year")
    quoted <- gregexpr("\"(\\\\.|[^\"\\\\])*\"", text, perl = TRUE)
    regmatches(text, quoted) <- lapply(regmatches(text, quoted), function(x) {
      replace(x, !x %in% encodeString(columns, quote = "\""), "[withheld]")
    })
    text <- gsub("(\\[withheld\\])((,| and) \\[withheld\\])+", "\\1", text)
  }
  if (params$suppress > 1) text <- without_numbers(text)
  unique(plain_words(trimws(text)))
}

# Any number but 0 could be a small count. A query ends before the first of its
# later sentences that has one, and those of its first sentence become words.
without_numbers <- function(text) {
  text <- vapply(strsplit(text, "(?<=[.]) ", perl = TRUE), function(sentences) {
    later <- grepl("[1-9]", sentences) & seq_along(sentences) > 1
    paste(sentences[cumsum(later) == 0], collapse = " ")
  }, "")
  number <- "[0-9]([0-9,.]*[0-9])?"
  text <- gsub("rows? [0-9]([0-9, ]|and|more)*", "some rows ", text)
  text <- gsub(
    paste0(number, " of (the )?", number, " ([a-z]*[a-rt-z])s?"), "some \\4s",
    text
  )
  kept <- "((Windows|UTF)-[0-9]+|0(?![.]?[0-9]))(*SKIP)(*FAIL)|"
  text <- gsub(paste0(kept, number), "some", text, perl = TRUE)
  sub("^some", "Some", gsub(" ([.:])", "\\1", text))
}
