# The rows of a programme's table, read and checked.

# For each row: its `stream`, as a place in `streams`; its `year` and `cohort`,
# either of which may be NA; its ages `from` and `to`; the animals `sampled` and
# standing; and its place among the `rows` of `data`.
read_programme <- function(fit, data, rows = seq_len(nrow(data))) {
  column <- function(name, quosure = fit$columns[[name]]) {
    value <- evaluate_sampled(quosure, data, nrow(data), name)
    if (is.null(value)) {
      return(rep(NA_real_, length(rows)))
    }
    refuse_rows(
      name %in% c("year", "cohort") & !is.na(value[rows]) &
        grepl("[0-9][-/][0-9]", value[rows]), "year", name, "hold whole years",
      value[rows], rows, "Write 2010/11 as 2010."
    )
    as.double(parse_exact_counts(value[rows], name, rows))
  }
  own <- function(name) if (name %in% names(data)) rlang::quo(!!as.name(name))
  year <- fit$columns$year
  out <- list(
    rows = rows, stream = match(row_streams(fit, data)[rows], fit$streams),
    year = column("year", if (rlang::quo_is_null(year)) own("year") else year),
    cohort = column("cohort", own("cohort")), sampled = column("sampled"),
    animals = column("animals")
  )
  refuse <- function(bad, class, name, expected, values, advice = NULL) {
    refuse_rows(bad, class, name, expected, values, rows, advice)
  }
  refuse(
    is.na(out$stream), "stream", "stream", "name a known stream in every row",
    row_streams(fit, data)[rows]
  )
  tested <- out$stream <= length(fit$tests)
  refuse(
    tested & is.na(out$sampled), "sampled", "sampled",
    "be given in every row of a tested stream", out$sampled,
    "A stream with no denominator is clinical: leave it out of `tests`."
  )
  refuse(
    !tested & !is.na(out$sampled), "sampled", "sampled",
    "be NA in a clinical stream", out$sampled,
    "If those animals were tested, name their stream in `tests`."
  )
  refuse(
    !tested & fit$counted & !(out$animals > 0) %in% TRUE, "argument", "animals",
    "be a positive number in every clinical row", out$animals
  )
  timeless <- is.na(out$year) & is.na(out$cohort)
  if (all(timeless) && !"cohort" %in% all.vars(fit$formula)) {
    out$year[] <- 0
  } else {
    refuse(
      timeless, "year", "year", "be given where there is no `cohort`", out$year
    )
  }
  check_limit(
    diff(range(out$year, out$cohort, na.rm = TRUE)), 200,
    "The number of years that the table spans", "Write every year in full."
  )
  c(out, programme_ages(fit, data, rows, tested))
}

# A table with no `stream` is all of one.
row_streams <- function(fit, data) {
  labels <- evaluate_column(fit$columns$stream, data, nrow(data), "stream")
  if (is.null(labels)) {
    return(rep(c(names(fit$tests), "clinical")[1], nrow(data)))
  }
  labels <- label_text(merge_spellings(labelled_as_factor(labels), "stream"))
  known <- match_labels(labels, names(fit$tests) %||% character())
  ifelse(is.na(known), labels, names(fit$tests)[known])
}

# A row with no ages has them all, and one with no upper end runs to the oldest.
programme_ages <- function(fit, data, rows, tested) {
  ends <- range(fit$population$from, fit$population$to)
  ages <- list(from = NA * rows, to = NA * rows)
  if (!rlang::quo_is_null(fit$columns$age)) {
    ages <- lapply(evaluate_ages(fit$columns$age, data, nrow(data)), `[`, rows)
  }
  if (any(tested & is.na(ages$from))) {
    raise_message("all_ages", "Tested rows with no ages were taken as a fair
      sample of animals of every age, the young too.")
  }
  ages <- list(
    from = replace(ages$from, is.na(ages$from), 0),
    to = replace(ages$to, ages$to %in% c(NA, Inf), ends[2])
  )
  refuse_rows(
    pmax(ages$from, ages$to) > ends[2] + 1e-9, "age", "age",
    paste("be within `population`, which ends at", ends[2], "years"),
    age_text(ages), rows, "If these are months, divide by 12."
  )
  read_ages(lapply(ages, function(x) {
    replace(numeric(max(rows)), rows, x)
  }), rows)
  refuse_rows(
    !tested & ages$from == ages$to, "age", "age",
    "be a range in a clinical stream", age_text(ages), rows,
    "For ages in whole years, give cbind(age, age + 1)."
  )
  ages
}

# Adds each row's `share` of the population, and its `first` and `last` cohorts.
lay_out_rows <- function(fit, table, apart = TRUE) {
  found <- cpp_cohort_layout(table, fit$population)
  refuse_rows(
    found[, 1] == 0, "age", "age",
    "go with the row's year and cohort, and with some of `population`",
    age_text(table), table$rows,
    "An animal born in 2000 is aged between 2 and 4 in 2003."
  )
  if (apart && any(found[, 4] > 0)) {
    first <- which(found[, 4] > 0)[1] # nolint: object_usage_linter.
    raise_error("overlap", c(
      "Rows of one stream must not overlap, or cases would count twice.",
      x = "In {typed(fit$streams[table$stream[first]], 'label')}, see
           {rows_text(table$rows[c(first, found[first, 4])])}.",
      i = "Leave out any total that stands beside its parts. Add up rows, such
           as regions, that have the same year and ages."
    ), rows = table$rows[found[, 4] > 0])
  }
  c(table, list(share = found[, 1], first = found[, 2], last = found[, 3]))
}

# The `table` of the rows that have cases, with the names of the `streams`: the
# tested ones first, in the order of `tests`.
add_programme <- function(fit) {
  data <- fit$data
  check_limit(nrow(data), 1e5, "The number of rows", "Add up similar rows.")
  response <- rlang::new_quosure(fit$formula[[2]], environment(fit$formula))
  cases <- evaluate_column(
    response, data, nrow(data), deparse1(fit$formula[[2]])
  )
  cases <- parse_exact_counts(
    cases, deparse1(fit$formula[[2]]), seq_along(cases)
  )
  rows <- which(!is.na(cases))
  if (length(rows) == 0) refuse_no_animals()
  if (anyNA(cases)) {
    raise_message("left_out", "Left out {rows_text(which(is.na(cases)))}, with
      no number of cases.")
  }
  labels <- stats::na.omit(row_streams(fit, data)[rows])
  for (name in setdiff(names(fit$tests), labels)) {
    raise_error("stream", "{.arg tests} names {typed(name, 'label')}, but the
      streams are {values_text(unique(labels))}.")
  }
  if (any(is_total_label(unique(labels)))) {
    raise_error("overlap", c(
      "The stream {values_text(Filter(is_total_label, unique(labels)))} looks
       like a total, whose cases would count twice.",
      i = "Leave it out, or rename it."
    ))
  }
  fit$streams <- union(names(fit$tests), sorted_labels(labels))
  table <- c(read_programme(fit, data, rows), list(cases = cases[rows] + 0))
  refuse_rows(
    table$cases > table$sampled, "count", deparse1(fit$formula[[2]]),
    "be no more than `sampled`", table$cases, rows
  )
  table <- lapply(table, `[`, !table$sampled %in% 0)
  if (length(table$rows) == 0) refuse_no_animals()
  fit$table <- lay_out_rows(fit, table)
  fit$rows <- table$rows
  fit
}

read_stream_tests <- function(tests) {
  if (is.function(tests) || inherits(tests, "hiddenherd_curve")) {
    tests <- list(tested = tests)
  }
  if (!is.null(tests) && !(is.list(tests) && rlang::is_dictionaryish(tests))) {
    refuse_argument("tests", "a list of curves, named by their streams", tests)
  }
  for (test in tests) {
    if (is_unknown(check_curve(test, "tests"))) {
      raise_error("curve", "These data cannot estimate a test's sensitivity.")
    }
  }
  tests
}

# Whether a clinical stream has no zeros, and yet lacks some years or ages.
has_gaps <- function(table) {
  yearly <- !anyNA(table$year)
  when <- if (yearly) table$year else table$cohort
  covered <- if (yearly) {
    abs(diff(rowsum(table$share, when)[, 1]))
  } else {
    tapply(table$to, when, max) - tapply(table$from, when, min) -
      tapply(table$to - table$from, when, sum)
  }
  all(table$cases > 0) && any(covered > 1e-6, diff(sort(unique(when))) > 1)
}

# Whether some rows' classes of age each end a year before the next starts, as
# "0 to 2" and "3 to 11" in completed years do.
has_completed_years <- function(table) {
  key <- paste(table$stream, table$year, table$cohort)
  ranged <- table$from < table$to
  follows <- function(gap) {
    paste(key, table$to + gap)[ranged] %in% paste(key, table$from)[ranged]
  }
  any(follows(1)) && !any(follows(0))
}
