report_table <- function(x, expression, name, options) {
  if (is.null(x)) {
    return(NULL)
  }
  if (is.character(x)) {
    value <- do.call("read_surveillance", c(list(x), options))
    code <- as.call(c(quote(read_surveillance), basename(x), options))
    return(list(value = value, names = names(value), code = code, path = x))
  }
  if (length(options) > 0) {
    raise_error("argument", "{.arg {names(options)}} can be used only if
      {.arg {name}} is the path of a file.")
  }
  x <- clean_data(x, name)
  code <- if (is.name(expression)) expression else as.name(paste0("my_", name))
  list(value = x, names = names(x), code = code)
}

check_reader_options <- function(options, name) {
  if (!is.list(options)) refuse_argument(name, "a named list", options)
  known <- setdiff(names(formals(read_surveillance)), c("file", "..."))
  for (each in rlang::names2(options)) check_choice(each, known, name)
  options
}

report_columns <- function(tables, quosures) {
  in_data <- tables$data$names
  known <- c(in_data, tables$census$names)
  column <- function(name, usual = NULL, among = in_data) {
    quosure <- quosures[[name]]
    if (is.null(quosure) || rlang::quo_is_missing(quosure)) {
      return(if (isTRUE(usual %in% among)) usual)
    }
    value <- column_name(quosure, among, name)
    if (!is.null(value)) check_choice(value, among, name)
  }
  out <- list(cases = column("cases", "cases"), date = column("date"))
  out <- c(out, list(
    holding = column("holding", if (is.null(out$cases)) "holding"),
    weights = column("weights", if (!is.null(out$cases)) "holdings"),
    area = column("area", "county", known)
  ))
  check_report_form(out, tables$census)
  if (!is.null(out$holding)) out[c("count", "cases")] <- list(out$cases, NULL)
  replace(out, "cases", out$cases %||% "cases")
}

check_report_form <- function(columns, census) {
  per_case <- !is.null(columns$holding)
  stray <- list(columns$date, census)
  if (per_case) stray <- columns["weights"]
  if (any(lengths(stray) > 0) || (!per_case && is.null(columns$cases))) {
    raise_error("argument", c(
      "Say what a row of {.arg data} is.",
      i = "For a case: {.arg holding}, and any {.arg date} or {.arg census}.",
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
table_strata <- function(data, params) {
  used <- c(params$cases, params$by, params$area, all.vars(params$covariates))
  used <- intersect(used, names(data))
  others <- setdiff(names(data), c(used, params$weights))
  if (is.null(params$weights) || !anyDuplicated(data[used])) {
    return(params$by)
  }
  tables <- function(names) nrow(unique(data[names]))
  others <- Filter(function(x) tables(c(used, x)) > tables(used), others)
  labels <- Filter(function(x) tables(x) <= nrow(data) / 2, others)
  if (is.null(params$by) && length(labels) > 0 &&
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
  params$by
}

# Counting leaves out a column that differs between the cases of a holding.
drop_varying <- function(params, holdings, in_data) {
  for (name in c("covariates", "area")) {
    value <- params[[name]]
    used <- if (is.character(value)) value else all.vars(value)
    lost <- setdiff(intersect(used, in_data), names(holdings))
    if (length(lost) == 0) next
    why <- "{labels_text(lost)} varies between the cases of a holding"
    if (name %in% params$asked) {
      raise_error("conflict", c(
        paste0(why, ", so it cannot be used in {.arg {name}}."),
        i = "Give each holding one value, in the data or in {.arg census}."
      ))
    }
    raise_warning("conflict", paste0(why, ", so it was not used."))
    params[name] <- list(NULL)
  }
  params
}
