# Which of the user's columns are periods of time.

# Whether a covariate tells periods apart, by its class, its values or its name.
# A year of birth tells animals apart within one period.
is_period <- function(x, name) {
  named <- function(words) grepl(paste0("\\b(", words, ")"), name_words(name))
  if (NCOL(x) > 1 || named("age\\b|birth|born|cohort")) {
    return(FALSE)
  }
  labels <- as.character(unique(x))
  inherits(x, c("Date", "POSIXt")) ||
    all(grepl("^\\D*(19[5-9]|20[0-9])[0-9]([-/ _].*)?$", labels)) ||
    named("year|yr|period|wave|round|season|quarter|month|visit|campaign|time")
}

# The names of the periods among a list of covariates.
period_names <- function(columns) {
  names(columns)[as.logical(Map(is_period, columns, names(columns)))]
}
