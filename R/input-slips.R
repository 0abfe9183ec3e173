# Warnings for data whose rows may not be what the call takes them for. The
# evidence is mostly a name, so nothing is refused or changed.

identifier_columns <- function(data) {
  names(data)[is_identifier_name(names(data), of_holding = TRUE)]
}

# Numeric columns whose names match a pattern in lower case, and which have a
# value over 1. Every fit runs this, and PCRE reads a pattern far faster.
tally_columns <- function(data, pattern) {
  named <- grepl(pattern, fold_case(names(data)), perl = TRUE, useBytes = TRUE)
  found <- names(data)[named]
  found[vapply(.subset(data, found), function(x) {
    is.numeric(x) && any(x > 1, na.rm = TRUE)
  }, NA)]
}

# `found` are columns that may say how many of `unit` each row stands for, and
# `advice` ends the template.
warn_unused_column <- function(found, unit, advice) {
  if (length(found) > 0) {
    raise_warning("unweighted", c(
      "Each row was taken as one {typed(unit, 'words')}, though there is a
       column {.var {found[1]}}.",
      i = paste0("If it gives each row's {typed(unit, 'words')}s, ", advice)
    ))
  }
}

warn_unused_weights <- function(data, terms) {
  plain <- "holdings|farms|herds|flocks|freq|frequency"
  found <- tally_columns(data, paste0(
    "^((n|no|number)?[ _.]*(of)?[ _.]*(", plain, ")|n|counts?|number|units)$"
  ))
  if (length(found) == 0 || length(identifier_columns(data)) > 0) {
    return(invisible())
  }
  used <- all.vars(terms)
  found <- found[!fold_case(found) %in% fold_case(used)]
  # A vague name needs the evidence of a table of frequencies, too.
  if (length(found) > 0 && !is_tabulated(data, used, found)) {
    found <- found[grepl(plain, fold_case(found))]
  }
  warn_unused_column(found, "holding", "use {.code weights = {found[1]}}.")
}

# Whether no two rows agree in the `used` columns and in those that could be
# strata, which recur. The `tallies` are left out.
is_tabulated <- function(data, used, tallies) {
  columns <- Filter(is.atomic, data[!names(data) %in% tallies])
  recurs <- vapply(columns, function(x) length(unique(x)) <= NROW(x) / 2, NA)
  columns <- columns[recurs | fold_case(names(columns)) %in% fold_case(used)]
  length(columns) > 0 && !anyDuplicated(columns)
}

warn_unused_counts <- function(data) {
  found <- tally_columns(data, "^(n|no|number)?[ _.]*(of)?[ _.]*cases$|^count$")
  warn_unused_column(found, "case", "name it in {.arg count}.")
}

# A holding may well recur in another stratum, or with other covariates, as
# when the year is one of them.
warn_repeated_holdings <- function(holdings, weight, stratum, by) {
  name <- identifier_columns(holdings$data)[1]
  if (is.na(name) || !may_repeat(name, holdings, weight, by)) {
    return(invisible())
  }
  once <- which(weight > 0 & !duplicated(holdings$rows))
  id <- holdings$data[[name]][holdings$rows[once]]
  covariates <- do.call(data.frame, c(
    list(once), lapply(unname(holdings$frame[once, -1, drop = FALSE]), unclass)
  ))[-1]
  group <- group_numbers(c(list(id, stratum[once]), covariates))
  again <- duplicated(group) & !is.na(tidy_labels(id))
  if (any(again)) {
    raise_warning("repeated", c(
      "{.var {name}} repeats {identifiers_text(id[again])}, but each row was
       taken as a different holding.",
      i = "Add up a holding's rows with {.fn case_counts}, or part them with
           {.arg by}."
    ))
  }
}

may_repeat <- function(name, holdings, weight, by) {
  id <- holdings$data[[name]]
  used <- c(all.vars(by), all.vars(attr(holdings$frame, "terms")))
  is.atomic(id) && length(id) == holdings$size && all(weight <= 1) &&
    !name %in% used && anyDuplicated(id) > 0
}

# In a `designed` survey, a column such as N is a population's size.
warn_survey_slips <- function(data, columns, size, designed) {
  if (rlang::quo_is_null(columns$sampled) &&
    rlang::quo_is_null(columns$weights)) {
    found <- tally_columns(data, paste0(
      "^((n|no)?[ _.]?(sampled|tested)", if (!designed) "|n|animals", ")$"
    ))
    found <- setdiff(found, unlist(lapply(columns, all.vars)))
    warn_unused_column(found, "animal", "name it in {.arg sampled}.")
  }
  age <- rlang::quo_get_expr(columns$age)
  if (size == 2 && rlang::is_call(age, "c", 2) && length(all.vars(age)) == 0) {
    raise_warning("age", c(
      "{.code {deparse1(age)}} was taken as one exact age for each row.",
      i = "For a range, use {.fn cbind}. Otherwise put the ages in a column."
    ))
  }
}

# Rounded sampling weights can be told from frequencies only by their name.
warn_sampling_weights <- function(quosure, weight, advice) {
  names <- all.vars(quosure)
  pattern <- paste0(
    "(sampl(e|ing)|samp|survey|design|svy|prob|expansion|final)[ _.]?",
    "(weight|wg?t|w$)|^(p[_.]?w(eight|g?t)?s?|ipw)$"
  )
  named <- names[grepl(pattern, fold_case(names))]
  if (length(named) > 0 && any(weight > 1)) {
    raise_warning("sampling_weights", c(
      "{.var {named[1]}} looks like a sampling weight, but was taken as a
       frequency, which would make the limits far too narrow.",
      i = advice
    ))
  }
}

# Names such as f1, f2, f3, on values that fall away.
warn_named_frequencies <- function(x) {
  first <- seq_len(min(length(x), 3))
  numbers <- sub("^(.*\\D)?(\\d+)\\D*$", "\\2", names(x)[first])
  if (is.numeric(x) && length(x) %in% 2:30 &&
    identical(numbers, as.character(first)) &&
    isTRUE(x[[1]] >= 5 && all(diff(as.vector(x)[first]) < 0))) {
    raise_warning("unweighted", c(
      "Each entry was taken as one holding, though they look like frequencies.",
      i = "If they are, name them 1, 2, 3 and so on, or \"4+\", with no total.
           If not, give {.code as = \"counts\"}."
    ))
  }
}

# Logarithms of whole numbers show themselves. Those of other sizes can be told
# only by a name, such as log() or log_size.
warn_logged_size <- function(size, data, env) {
  x <- with_cause(eval(size, data, env), "`size`")
  x <- if (is.numeric(x)) as.vector(x[is.finite(x)]) else 1
  whole <- function(x) all(abs(x - round(x)) < 1e-3 & x < 1e7)
  named <- grepl("\\b(log|ln)\\b", name_words(deparse1(size)))
  named <- named && !any(c("exp", "^") %in% all.names(size))
  if (named || (!whole(x) && (whole(exp(x)) || whole(10^x)))) {
    raise_warning("logged", c(
      "{.code {deparse1(size)}} looks like a logarithm, but was taken as a
       size.",
      i = "Give the size itself: the models take its logarithm."
    ))
  }
}
