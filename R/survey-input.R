# The rows of a survey, checked: `positives` (a column for each test),
# `sampled`, `weight`, the ages `from` and `to`, and the covariates' `frame` and
# `parts`, and any `herd`. Rows whose `design_weight` is 0 are not read.
read_survey <- function(herds, parts, data, columns, na_action, oldest, known,
                        design_weight = NULL) {
  formula <- herds$fixed
  if ("." %in% all.vars(formula)) {
    raise_error(
      "formula", "Name the covariates; {.code .} would take the tests."
    )
  }
  data <- with_aliases(
    clean_data(data), c(all.vars(formula), all.vars(parts$affected)),
    environment(formula)
  )
  responses <- response_columns(formula, data, known)
  size <- length(responses[[1]])
  rows <- select_rows(columns$subset, data, size)
  if (!is.null(design_weight)) rows <- rows[design_weight[rows] > 0]
  survey <- c(
    read_results(
      responses, evaluate_sampled(columns$sampled, data, size), rows
    ),
    read_ages(evaluate_ages(columns$age, data, size), rows),
    list(weight = read_weights(
      evaluate_column(columns$weights, data, size, "weights"), "weights", rows,
      frequency_advice
    ))
  )
  survey$pool <- read_pool(columns$pool, data, size, rows, survey$tested)
  warn_survey_slips(data, columns, size, !is.null(design_weight))
  warn_sampling_weights(columns$weights, survey$weight, frequency_advice)
  release_memory(size)
  untested <- survey$weight > 0 & !survey$tested
  report_left_out(survey, untested, rows, "no test result")
  present <- survey$sampled * survey$weight > 0 & survey$tested
  if (!is.null(herds$label)) {
    herd <- herd_names(herds, data)
    if (length(herd) != size) raise_error("formula", "Each row needs a herd.")
    survey$herd <- herd[rows]
    report_left_out(survey, present & is.na(survey$herd), rows, "no herd")
    present <- present & !is.na(survey$herd)
  }
  ageless <- is.na(survey$from + survey$to)
  report_left_out(survey, present & ageless, rows, "no age")
  check_years(survey, present & !ageless, rows, oldest)
  release_memory(size)
  terms <- read_terms(parts, data, NULL)
  frame <- read_frame(terms$whole, data)
  if (ncol(frame) == 0 && is.null(data)) {
    frame <- structure(frame, row.names = .set_row_names(size))
  }
  if (nrow(frame) != size) {
    raise_error("formula", "The covariates must have a value for each row.")
  }
  out <- complete_rows(
    keep_rows(frame, rows), data, c(survey, list(rows = rows)),
    present & !ageless, na_action
  )
  left <- out$incomplete
  lacking <- paste("no", list_text(left$variables))
  report_left_out(left, left$weight > 0, left$rows, lacking)
  used <- sum(out$sampled * out$weight)
  units <- function(rows) {
    sum((survey$sampled * survey$weight)[rows], na.rm = TRUE)
  }
  left_out <- c(
    untested = units(untested), other = max(units(survey$tested) - used, 0)
  )
  c(out, list(
    parts = terms$parts, data = data,
    left_out = if (any(left_out > 0)) left_out
  ))
}

frequency_advice <- paste(
  "`weights` are frequencies: how many times a row occurs. For sampling",
  "weights, give `design = survey::svydesign(...)` in place of `data`."
)

# One number serves every row.
evaluate_sampled <- function(quosure, data, size, name = "sampled") {
  value <- evaluate_column(quosure, data, NULL, name)
  if (is.numeric(value) && length(value) == 1) value <- rep(value, size)
  evaluate_column(rlang::quo(!!value), data, size, name)
}

# The animals in each of these rows' pools, or NULL without pools. A row that
# was not `tested` is left out later, so it needs no size.
read_pool <- function(quosure, data, size, rows = seq_len(size),
                      tested = TRUE) {
  pool <- evaluate_sampled(quosure, data, size, "pool")
  if (!is.null(pool)) {
    pool <- parse_exact_counts(pool[rows], "pool", rows)
    pool[!tested] <- 1
    refuse_rows(
      is.na(pool) | pool < 1, "pool", "pool", "be 1 or more in every row", pool,
      rows, "It is the number of animals in each of the row's pools."
    )
    check_whole_values(pool, "pool", "pool", rows, 1e4)
  }
}

# What `sampled` counts.
unit_name <- function(fit) {
  fit[["unit"]] %||% if (is.null(fit$classes$pool)) "animal" else "pool"
}

report_left_out <- function(survey, left_out, rows, reason) {
  if (!any(left_out)) {
    return(invisible())
  }
  weight <- survey$weight[left_out]
  raise_message("left_out", env = list2env(list(
    rows = rows[left_out], units = sum(weight * survey$sampled[left_out]),
    positives = sum(weight * survey$positives[left_out, ], na.rm = TRUE),
    unit = unit_name(list(classes = survey))
  ), parent = environment()), "Left out {rows_text(rows)}, with
    {typed(reason, 'label')}: {counted(units, unit)} and
    {counted(positives, 'positive')}.")
}

refuse_no_animals <- function() {
  raise_error("empty", "There are no animals to analyse.")
}
