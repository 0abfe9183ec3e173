# Figures, labels and terms, as a reader who is no statistician would have them.

# Two significant figures. Limits are rounded outwards, and nothing is rounded
# to below the holdings found.
rounded <- function(x, how = round, least = 0) {
  unit <- 10^pmax(floor(log10(pmax(x, 1))) - 1, 0)
  value <- pmax(how(round(x / unit, 8)) * unit, least)
  ifelse(is.finite(x), formatC(value, 0, format = "f", big.mark = ","), NA)
}

share_text <- function(x, how = round) {
  x <- 100 * pmin(x, 1)
  unit <- 10^(floor(log10(x)) - 1)
  figure <- formatC(how(round(x / unit, 8)) * unit, digits = 2, format = "fg")
  paste0(trimws(figure), "%")
}

range_text <- function(x) {
  lower <- rounded(x$lower, floor, x$observed)
  upper <- rounded(x$upper, ceiling)
  text <- paste(lower, ifelse(is.na(upper), "or more", paste("to", upper)))
  replace(text, is.na(lower), "unknown")
}

plain_labels <- function(result, by) {
  columns <- lapply(unclass(result)[by], function(x) {
    replace(as.character(x), is.na(x), "not recorded")
  })
  names <- sub("^(.)", "\\U\\1", gsub("_", " ", by), perl = TRUE)
  stats::setNames(columns, names)
}

row_labels <- function(result, by) {
  if (length(by) == 0) {
    return(rep("All records", nrow(result)))
  }
  do.call(paste, c(unname(plain_labels(result, by)), sep = ", "))
}

# Quoted text is the user's own, and is left as it is.
plain_words <- function(text) {
  words <- c(
    stratum = "group", strata = "groups", covariate = "characteristic",
    covariates = "characteristics", Covariates = "Characteristics"
  )
  for (word in names(words)) {
    pattern <- paste0("(\"[^\"]*\"|`[^`]*`)(*SKIP)(*FAIL)|\\b", word, "\\b")
    text <- gsub(pattern, words[[word]], text, perl = TRUE)
  }
  text
}
