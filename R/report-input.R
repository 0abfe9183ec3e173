# The arguments of a report, checked and gathered into a `plan`.

# The arguments that name columns, or that are formulas, and so are not
# evaluated until they are needed.
report_quoted <- c(
  "holding", "date", "cases", "weights", "area", "stream", "by", "covariates",
  "until"
)

# What every kind of report takes of the arguments that were `given`: a list of
# their values, with the quoted `columns`, the reader's `options`, the `codes`
# of the tables, and the names of the arguments that were `stated`.
report_plan <- function(given) {
  words <- given[c("title", "disease", "place", "author", "source")]
  for (name in names(Filter(Negate(is.null), words))) {
    if (!rlang::is_string(words[[name]])) {
      refuse_argument(name, "a string", words[[name]])
    }
  }
  most <- .Machine$integer.max
  list(
    words = words, renamed = check_words(given$words),
    level = check_level(given$level, "level"),
    seed = check_whole(given$seed, 0, most, "seed"),
    least = check_whole(given$suppress %||% 1, 1, most, "suppress"),
    identifiers = check_flag(given$identifiers, "identifiers"),
    span = read_calendar(
      "any", NULL, given$year_starts, given$from, given$to
    )[c("from", "to")]
  )
}

# The `tables` of a report on holdings, and the `plan` with their columns.
holdings_input <- function(given, plan) {
  check_reader_options(given$census_options, "census_options")
  if (!is.null(given$boundaries)) check_boundaries(given$boundaries)
  plan$total <- if (!is.null(given$all_holdings)) {
    check_whole(given$all_holdings, 1, limits$holdings, "all_holdings")
  }
  tables <- list(
    data = report_table(given, "data", given$options),
    census = report_table(given, "census", given$census_options)
  )
  stated <- function(...) intersect(c(...), given$stated)
  quoted <- function(name) rlang::eval_tidy(given$columns[[name]])
  plan <- c(plan, report_columns(tables, given$columns))
  known <- c(tables$data$names, if (plan$listed) tables$census$names)
  plan$asked <- stated("covariates", "area")
  plan <- c(plan, report_control(given, plan, tables$data$names))
  plan$covariates <- if ("covariates" %in% plan$asked) {
    optional_formula(quoted("covariates"), "covariates")
  } else if ("size" %in% known && is.null(plan$stream) && !plan$controlled) {
    ~ log(size)
  }
  plan$range <- given[stated("heterogeneity", "min_count")]
  plan$calendar <- lapply(
    given[stated("year_starts", "from", "to")],
    function(x) if (is.object(x)) format(x, "%Y-%m-%d") else x
  )
  plan$boundaries <- given$boundaries
  plan$by <- report_strata(quoted("by"), c(known, "year"[length(plan$date)]))
  by <- table_strata(tables$data$value, plan)
  plan$overlapping <- !identical(by, plan$by)
  plan$by <- union(if (!is.null(plan$date)) "year", by)
  list(tables = tables, plan = plan)
}

# `until` as a number or a column's name; the arguments of any `anchor`; and
# whether the range is `controlled`, so that it allows for culling.
report_control <- function(given, plan, columns) {
  until <- until_argument(given$columns$until %||% null_quosure, columns)
  windows <- !is.null(until) && !identical(until, Inf)
  if (windows && is.null(plan$date)) {
    refuse_argument("date", "a column of dates when `until` is given", NULL)
  }
  if (!is.null(given$anchor) && is.null(plan$stream)) {
    refuse_argument("stream", "a column when `anchor` is given", NULL)
  }
  list(
    until = until, controlled = windows || !is.null(given$anchor),
    anchor = Filter(length, given[intersect(
      c("anchor", "anchor_at_end"), given$stated
    )])
  )
}

# The argument `name` as a table: its `value`, the `code` that gives it, and the
# name of any `file`.
report_table <- function(given, name, options = list()) {
  x <- given[[name]]
  if (is.null(x)) {
    return(NULL)
  }
  if (is.character(x)) {
    value <- do.call("read_surveillance", c(list(x), options))
    code <- as.call(c(quote(read_surveillance), basename(x), options))
    return(list(
      value = value, names = names(value), code = code, file = basename(x)
    ))
  }
  if (length(options) > 0) {
    raise_error("argument", "{.arg {names(options)}} can be used only if
      {.arg {name}} is the path of a file.")
  }
  x <- clean_data(x, name)
  list(value = x, names = names(x), code = code_name(given$codes[[name]], name))
}

# An expression may quote identifiers, so the annex shows only a name for it.
code_name <- function(code, name) {
  if (is.name(code)) code else as.name(paste0("my_", name))
}

check_reader_options <- function(options, name = NULL) {
  if (!is.list(options)) refuse_argument(name, "a named list", options)
  known <- setdiff(names(formals(read_surveillance)), c("file", "..."))
  unknown <- sub("^$", "(unnamed)", setdiff(rlang::names2(options), known))
  if (length(unknown) == 0) {
    return(invisible())
  }
  if (is.null(name)) known <- c(known, names(formals(surveillance_report)))
  distance <- utils::adist(unknown[1], known)
  raise_error("argument", c(
    paste0(
      "Unknown argument{?s} {.arg {unknown}}",
      if (is.null(name)) "." else " in {.arg {name}}."
    ),
    i = if (min(distance) <= 2) {
      "Did you mean {.arg {known[which.min(distance)]}}?"
    }
  ))
}

report_columns <- function(tables, quosures) {
  in_data <- tables$data$names
  column <- function(name, usual = NULL, among = in_data) {
    quosure <- quosures[[name]]
    if (is.null(quosure) || rlang::quo_is_missing(quosure)) {
      return(if (isTRUE(usual %in% among)) usual)
    }
    value <- column_name(quosure, among, name)
    if (!is.null(value)) check_choice(value, among, name)
  }
  out <- list(
    cases = column("cases", "cases"), date = column("date"),
    stream = column("stream")
  )
  out <- c(out, list(
    holding = column("holding", if (is.null(out$cases)) "holding"),
    weights = column("weights", if (!is.null(out$cases)) "holdings")
  ))
  check_report_form(out)
  out$listed <- lists_holdings(tables$census$names, out$holding)
  out["area"] <- list(column(
    "area", "county", c(in_data, if (out$listed) tables$census$names)
  ))
  if (!is.null(out$holding)) out[c("count", "cases")] <- list(out$cases, NULL)
  replace(out, "cases", out$cases %||% "cases")
}

# Whether a census with these column `names` lists the holdings one by one. If
# it does not, it must be a table of their numbers.
lists_holdings <- function(names, holding) {
  has <- function(name) !is.null(name) && same_name(name, names) %in% names
  if (!is.null(names) && !has(holding) && !has("holdings")) {
    raise_error("census", c(
      "{.arg census} has neither the holdings' identifiers nor their numbers.",
      x = "Its columns are {labels_text(names)}.",
      i = if (!is.null(holding)) {
        "For a row for each holding, name its identifier {.var {holding}}."
      },
      i = "For a row for each area and year, name the numbers {.var holdings}."
    ))
  }
  !is.null(names) && has(holding)
}

check_report_form <- function(columns) {
  per_case <- !is.null(columns$holding)
  stray <- list(columns$date, columns$stream)
  if (per_case) stray <- columns["weights"]
  if (any(lengths(stray) > 0) || (!per_case && is.null(columns$cases))) {
    raise_error("argument", c(
      "Say what a row of {.arg data} is.",
      i = "For a case: {.arg holding}, and any {.arg date} or {.arg stream}.",
      i = "For several cases: those, and {.arg cases}.",
      i = "For a holding: {.arg cases}, and any {.arg weights}."
    ))
  }
}

report_strata <- function(by, known) {
  by <- read_by(by)
  if (is.null(by)) {
    return(NULL)
  }
  names <- variable_names(stats::terms(by))
  if (length(names) == 0) {
    return(character())
  }
  check_choice(names, known, "by", several = TRUE)
}

# A count that recurs in a frequency table means several tables in one.
table_strata <- function(data, plan) {
  used <- c(plan$cases, plan$by, plan$area, all.vars(plan$covariates))
  used <- intersect(used, names(data))
  others <- setdiff(names(data), c(used, plan$weights))
  if (is.null(plan$weights) || !anyDuplicated(data[used])) {
    return(plan$by)
  }
  tables <- function(names) nrow(unique(data[names]))
  others <- Filter(function(x) tables(c(used, x)) > tables(used), others)
  labels <- Filter(function(x) tables(x) <= nrow(data) / 2, others)
  if (is.null(plan$by) && length(labels) > 0 &&
    !anyDuplicated(data[c(used, labels)])) {
    raise_message("stratum", "The data hold several tables, which were analysed
      apart by {labels_text(labels)}.")
    return(labels)
  }
  raise_warning("stratum", c(
    "Rows with the same number of cases were added up.",
    i = if (length(others) > 0) "They differ in {labels_text(others)}.",
    i = "If they are separate tables, name their columns in {.arg by}."
  ))
  plan$by
}

# Counting leaves out a column that differs between the cases of a holding.
drop_varying <- function(plan, holdings, in_data) {
  for (name in c("covariates", "area")) {
    value <- plan[[name]]
    used <- if (is.character(value)) value else all.vars(value)
    lost <- setdiff(intersect(used, in_data), names(holdings))
    if (length(lost) == 0) next
    why <- "{labels_text(lost)} varies between the cases of a holding"
    if (name %in% plan$asked) {
      raise_error("conflict", c(
        paste0(why, ", so it cannot be used in {.arg {name}}."),
        i = "Give each holding one value, in the data or in {.arg census}."
      ))
    }
    raise_warning("conflict", paste0(why, ", so it was not used."))
    plan[name] <- list(NULL)
  }
  plan
}

check_anonymous <- function(plan) {
  shown <- c(plan$by, plan$area, plan$stream, all.vars(plan$covariates))
  if (!plan$identifiers && any((plan$holding %||% "holding") %in% shown)) {
    raise_error("argument", c(
      "The report would name holdings, as groups, areas or covariates.",
      i = "Use another column, or give {.code identifiers = TRUE}."
    ))
  }
}

# Whether `data` are from the package's own invented records.
is_synthetic <- function(data) {
  data <- utils::head(as.data.frame(data), 20)
  invented <- function(x) {
    is.atomic(x) && all(grepl("^ *SYN-[0-9]{2,4} *$", x, TRUE, useBytes = TRUE))
  }
  ours <- hiddenherd::snd_synthetic
  shared <- intersect(names(ours), names(data))
  rows <- function(x) do.call(paste, unname(x[shared]))
  any(vapply(data, invented, NA)) ||
    any(c("holding", "size", "county") %in% shared) && length(shared) > 1 &&
      all(rows(data) %in% rows(ours))
}
