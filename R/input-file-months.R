# Languages whose names of months are looked up in Unicode's locale data.
month_languages <- c(
  "bg", "ca", "cs", "cy", "da", "de", "de_AT", "el", "es", "et", "fi", "fr",
  "ga", "hr", "hu", "id", "is", "it", "lt", "lv", "nb", "nl", "pl", "pt", "ro",
  "ru", "sk", "sl", "sv", "tr", "uk"
)

# The number of each month, or NA. Names that are not English must be of one
# language, and mean the same in every language that has them all: "listopad" is
# November in Poland, but October in Croatia.
month_numbers <- function(x) {
  english <- fold_case(c(month.abb, month.name, "Sept"))
  known <- c(sprintf("%d", 1:12), sprintf("%02d", 1:12), english)
  month <- c(rep(1:12, 4), 9L)[match(x, known)]
  foreign <- is.na(month) & grepl("^\\D", x, perl = TRUE)
  words <- unique(x[foreign])
  if (!length(words) %in% 1:50 || !rlang::is_installed("stringi")) {
    return(month)
  }
  readings <- lapply(month_languages, months_in_language, words = words)
  read <- vapply(readings, function(months) sum(!is.na(months)), 0)
  agreed <- Reduce(
    function(a, b) ifelse(a == b, a, NA), readings[read == max(read)]
  )
  replace(month, foreign, agreed[match(x[foreign], words)])
}

# A word may be cut short, or have lost its accents.
months_in_language <- function(language, words) {
  names <- unlist(Map(
    function(context, width) {
      stringi::stri_datetime_symbols(language, context, width)$Month
    },
    c("format", "standalone"), rep(c("wide", "abbreviated"), each = 2)
  ))
  plain <- function(x) {
    bare <- stringi::stri_trans_nfd(chartr("\u0131", "i", fold_case(x)))
    gsub("^de |[\\p{M}.]", "", bare, perl = TRUE)
  }
  names <- plain(names)
  # German spreadsheets write March as "Mrz".
  if (language == "de") words[words == "mrz"] <- "mar"
  vapply(plain(words), function(word) {
    found <- which(names == word)
    if (length(found) == 0 && nchar(word) > 2) {
      found <- which(startsWith(names, word))
    }
    month <- unique((found - 1L) %% 12L + 1L)
    if (length(month) == 1) month else NA_integer_
  }, 0L, USE.NAMES = FALSE)
}
