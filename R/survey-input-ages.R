# `age` as a list of its two ends, which are the same for exact ages.
evaluate_ages <- function(quosure, data, size) {
  if (rlang::quo_is_missing(quosure) || rlang::quo_is_null(quosure)) {
    raise_error("argument", c(
      "{.arg age} is needed, in years.",
      i = "Give a column of ages, or {.code cbind(age_from, age_to)}."
    ))
  }
  expression <- rlang::quo_get_expr(quosure)
  parts <- list(expression)
  if (rlang::is_call(expression, "cbind")) parts <- as.list(expression)[-1]
  ends <- unlist(recursive = FALSE, lapply(parts, function(part) {
    value <- evaluate_column(
      rlang::quo_set_expr(quosure, part), data, NULL, "age"
    )
    if (NCOL(value) > 1) as.list(as.data.frame(value)) else list(value)
  }))
  numeric <- vapply(ends, function(x) is.numeric(x) || all(is.na(x)), NA)
  if (!length(ends) %in% 1:2 || !all(numeric)) {
    expected <- "one or two numeric columns, in years"
    refuse_argument("age", expected, ends[[which.min(numeric)]])
  }
  misfit <- if (!is.null(size)) setdiff(lengths(ends), c(1, size))
  if (length(misfit) > 0) {
    raise_error("argument", c(
      "{.arg age} must have one value, or one for each row of the data.",
      x = "It has {misfit[1]}, for {size} row{?s}."
    ))
  }
  size <- size %||% max(lengths(ends))
  ends <- lapply(ends, function(x) {
    if (length(x) == size) as.double(x) else rep_len(as.double(x), size)
  })
  list(from = ends[[1]], to = ends[[length(ends)]])
}

read_ages <- function(ages, rows, name = "age") {
  if (!identical(rows, seq_along(ages$from))) ages <- lapply(ages, `[`, rows)
  refuse_rows(
    ages$from < 0 | is.infinite(ages$from + ages$to), "age", name,
    "be finite and not negative", age_text(ages), rows,
    "Close an open class at the oldest likely age."
  )
  refuse_rows(
    ages$from > ages$to, "age", name, "run from the younger age to the older",
    age_text(ages), rows
  )
  ages
}

age_text <- function(ages) {
  ends <- lapply(ages[c("from", "to")], signif, 4)
  exact <- identical(ends$from, ends$to)
  if (exact) ends$from else paste(ends$from, "to", ends$to)
}

# Months give ages far past the population's oldest, or most animals past it.
check_years <- function(survey, used, rows, oldest) {
  if (!any(used)) refuse_no_animals()
  if (max(survey$to[used]) <= oldest) {
    return(invisible())
  }
  animals <- (survey$sampled * survey$weight)[used]
  past <- function(oldest) {
    mostly <- sum(animals[survey$to[used] > oldest]) > sum(animals) / 2
    used & survey$to > oldest * if (mostly) 1 else 2
  }
  advice <- "The population's oldest class ends at {typed(oldest, 'label')}
    years. If these are months, divide by 12."
  # A young population may be the target of a survey of older animals.
  refuse_rows(
    past(max(oldest, hiddenherd::gb_flock_ages$age_to)), "age", "age",
    "be in years", age_text(survey), rows, phrase(advice)
  )
  if (any(past(oldest))) {
    raise_warning("months", c(
      "The animals sampled are older than the population.",
      i = advice
    ))
  }
}

# A table of age classes and their shares, such as `gb_flock_ages`.
read_age_shares <- function(x, name, incubation) {
  needed <- c("age_from", "age_to", "share")
  x <- with_aliases(clean_data(x, name), needed)
  if (!all(needed %in% names(x)) || nrow(x) == 0 ||
    !all(vapply(x[needed], is.numeric, NA))) {
    expected <- paste(
      "a data frame with the numeric columns", list_text(needed)
    )
    refuse_argument(name, expected, x)
  }
  rows <- seq_len(nrow(x))
  refuse_rows(
    !stats::complete.cases(x[needed]) | x$share < 0, "shares", name,
    "have ages and a share, not negative, in every row", x$share, rows
  )
  ages <- read_ages(
    list(from = as.double(x$age_from), to = as.double(x$age_to)), rows, name
  )
  sorted <- order(ages$from, ages$to)
  overlaps <- ages$from[sorted] < c(0, utils::head(ages$to[sorted], -1)) - 1e-6
  refuse_rows(
    overlaps[order(sorted)], "age", name, "have classes that do not overlap",
    age_text(ages), rows
  )
  total <- sum(x$share)
  if (!min(abs(total / c(1, 100) - 1)) <= 0.005) {
    raise_error("shares", c(
      "The shares of {.arg {name}} must sum to 1 or to 100.",
      x = "Those of {rows_text(rows)} sum to {signif(total, 4)}."
    ))
  }
  mean <- stats::weighted.mean(ages$from + ages$to, x$share) / 2
  # People may be this old, but then their disease is slow too.
  if (mean > 15 && log_survival(incubation, mean) < log(0.01)) {
    raise_warning("months", c(
      "The mean age in {.arg {name}} is {typed(signif(mean, 3), 'estimate')}
       years, long after the incubation period ends.",
      i = "If these are months, divide by 12."
    ))
  }
  c(ages, list(share = x$share / total))
}
