#' From a file to a report
#'
#' Writes one self-contained HTML page with checks of the data, the ratio plot,
#' several estimators side by side, covariates, areas, the assumptions in plain
#' words, and the code that gives its numbers. To change the page, start from
#' the same document in RStudio: File, New File, R Markdown, From Template.
#'
#' Columns with the usual names are found without being named: `cases`, or
#' failing that `holding`; `holdings` for weights; `size` for the covariate
#' `log(size)`; and `county` for areas. Give `NULL` to leave one out.
#'
#' @param data,census A data frame, or the path of a file for
#'   [read_surveillance()]. `census` may be `NULL`, and needs `holding`.
#' @param output A string: the path of the page, ending in `.html`. A file that
#'   is there is replaced, once the new one is complete.
#' @param holding,date Columns, unquoted or as strings, for data with one row a
#'   case: the identifier, and a date if each year is to be analysed apart. See
#'   [case_counts()].
#' @param cases,weights Columns, unquoted or as strings, for data with one row a
#'   holding: the count, and the holdings that a row stands for. If `holding` is
#'   given too, the `cases` on a holding's rows are added up.
#' @param by A one-sided formula of columns: strata to analyse apart.
#' @param covariates A one-sided formula: the terms of Zelterman's regression.
#' @param area A column, unquoted or as a string: areas for [smoothing].
#' @param title A string.
#' @param level A number between 0 and 1: the confidence level.
#' @param seed A whole number, for the areas' bootstrap. R's own random numbers
#'   are left as they were.
#' @return The path of the page, invisibly. Warnings are shown in the page, and
#'   raised again once it is written.
#' @examplesIf rlang::is_installed("rmarkdown") && rmarkdown::pandoc_available()
#' # Synthetic records
#' surveillance_report(snd_synthetic, tempfile(fileext = ".html"),
#'   by = ~year, area = NULL, title = "Synthetic scrapie records"
#' )
#' @export
surveillance_report <- function(data, output = "surveillance-report.html",
                                holding, date = NULL, census = NULL, cases,
                                weights, by = NULL, covariates, area,
                                title = "Hidden affected holdings",
                                level = 0.95, seed = 1) {
  check_given("data")
  check_report_output(output)
  if (!rlang::is_string(title)) refuse_argument("title", "a string", title)
  tables <- list(
    data = report_table(data, substitute(data), "data"),
    census = report_table(census, substitute(census), "census")
  )
  params <- report_columns(tables, rlang::enquos(
    holding = holding, date = date, cases = cases, weights = weights,
    area = area
  ))
  known <- c(
    unlist(lapply(tables, `[[`, "names")), if (!is.null(params$date)) "year"
  )
  if (missing(covariates)) covariates <- if ("size" %in% known) ~ log(size)
  params <- c(params, list(
    title = title, data = tables$data$value, census = tables$census$value,
    by = report_strata(by, known), level = check_level(level),
    seed = check_whole(seed, 0, .Machine$integer.max),
    covariates = if (!is.null(force_formula(covariates, "covariates"))) {
      deparse1(check_formula(covariates, "covariates", sides = 1)[[2]])
    }
  ))
  render_report(params, output, parent.frame())
  invisible(output)
}

check_report_output <- function(output) {
  if (!rlang::is_string(output) || !grepl("[.]html?$", tolower(output)) ||
    !dir.exists(dirname(output)) || dir.exists(output)) {
    refuse_argument("output", "an .html file in a folder that exists", output)
  }
  need_packages("rmarkdown", "reports")
  if (!rmarkdown::pandoc_available("2.0")) {
    raise_error("package", "Reports need pandoc, which comes with RStudio.")
  }
}

# A file is read here only for its columns, and so that a fault in it is raised
# as itself; the report reads it again, as its code shows.
report_table <- function(x, expression, name) {
  if (is.null(x)) {
    return(NULL)
  }
  if (is.character(x)) {
    read <- suppressWarnings(suppressMessages(read_surveillance(x)))
    return(list(value = normalizePath(x, "/"), names = names(read)))
  }
  x <- clean_data(x, name)
  label <- if (is.name(expression)) as.character(expression) else name
  list(value = structure(x, name = label), names = names(x))
}

report_columns <- function(tables, quosures) {
  own <- tables$data$names
  known <- c(own, tables$census$names)
  column <- function(name, usual = NULL, among = own) {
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
  if (is.null(force_formula(by, "by"))) {
    return(NULL)
  }
  names <- variable_names(stats::terms(check_formula(by, "by", sides = 1)))
  check_choice(names, known, "by", several = TRUE)
}

render_report <- function(params, output, env) {
  folder <- withr::local_tempdir()
  source <- file.path(folder, "report.Rmd")
  file.copy(copy.mode = FALSE, to = source, system.file(
    "rmarkdown", "templates", "surveillance-report", "skeleton", "skeleton.Rmd",
    package = "hiddenherd"
  ))
  withr::local_preserve_seed()
  withr::local_options(cli.progress_show_after = Inf)
  # knitr puts warnings in the page, where a script would never see them.
  warnings <- list()
  before <- knitr::opts_chunk$get("calling.handlers", drop = FALSE)
  withr::defer(knitr::opts_chunk$set(calling.handlers = before[[1]]))
  knitr::opts_chunk$set(calling.handlers = list(
    hiddenherd_warning = function(w) warnings[[conditionMessage(w)]] <<- w
  ))
  page <- rmarkdown::render(
    source,
    params = params, envir = new.env(parent = env), quiet = TRUE
  )
  if (!suppressWarnings(file.copy(page, output, overwrite = TRUE))) {
    raise_error("file", "Could not write {.file {output}}.")
  }
  for (each in warnings) warning(each)
}
