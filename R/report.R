#' From a file to a report
#'
#' Writes a report for a reader who is no statistician, as a web page, a Word
#' document or a PDF. It opens with the holdings found, the holdings likely to
#' be affected with their [bounded] range, the trend, and what could make these
#' wrong. Areas and checks of the data follow. Other estimators and the code are
#' in an annex. Every format needs pandoc, and a PDF needs XeLaTeX too.
#'
#' `report_body()` gives the same content inside your own R Markdown document.
#' For a start, in RStudio: File, New File, R Markdown, From Template.
#'
#' Columns with the usual names are found without being named: `cases`, or
#' failing that `holding`; `holdings` for weights; `size` for the covariate
#' `log(size)`; and `county` for areas. Give `NULL` to leave one out.
#'
#' @param data,census A data frame, or the path of a file for
#'   [read_surveillance()]. `census` may be `NULL`, and needs `holding`.
#' @param output A string: the path of the report, ending in `.html`, `.docx` or
#'   `.pdf`. A file that is there is replaced, once the new one is complete.
#' @param holding,date Columns, unquoted or as strings, for data with one row a
#'   case: the identifier, and a date if each year is to be analysed apart. See
#'   [case_counts()].
#' @param cases,weights Columns, unquoted or as strings, for data with one row a
#'   holding: the count, and the holdings that a row stands for. If `holding` is
#'   given too, the `cases` on a holding's rows are added up.
#' @param by A one-sided formula or a character vector of columns: strata to
#'   analyse apart. If it is `NULL`, a frequency table that holds several is
#'   split into them.
#' @param covariates A one-sided formula: the terms of Zelterman's regression,
#'   which is in the annex.
#' @param area A column, unquoted or as a string: areas, which are compared
#'   in the latest year.
#' @param title A string.
#' @param level A number between 0 and 1: the confidence level.
#' @param seed A whole number, for the areas' limits. R's own random numbers
#'   are left as they were.
#' @param ... For `surveillance_report()`, named options of
#'   [read_surveillance()] for `data`, such as `sheet`. For `report_body()`,
#'   any argument of `surveillance_report()` but `output`.
#' @param census_options A named list of such options for `census`.
#' @param all_holdings A whole number: all holdings, affected or not, for the
#'   share that is affected. `NULL` counts those in `census`.
#' @param boundaries An sf data frame for [plot_map()], with a column named as
#'   `area` is, or `NULL` for no map.
#' @param suppress A whole number: counts from 1 to one less than this are
#'   hidden. `NULL` hides none.
#' @param identifiers `TRUE` or `FALSE`: may holdings be named in the report?
#' @section Small counts:
#' With `suppress`, a stratum with too few holdings has no figures, and no total
#' of strata is given. Small areas are merged, before any model is fitted, until
#' they make a group that is large enough. An estimate that rests on too few
#' holdings with one or two cases is withheld. So are the other estimators and
#' the numbers in the checks. Two reports, or two strata of which one contains
#' the other, can still differ by a small count.
#' @return The path of the report, invisibly; from `report_body()`, Markdown of
#'   class `knit_asis`. Messages and warnings are raised in full, and are also
#'   listed in the report, without the values that they quote.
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
                                level = 0.95, seed = 1, ...,
                                census_options = list(), all_holdings = NULL,
                                boundaries = NULL, suppress = NULL,
                                identifiers = FALSE) {
  check_given("data")
  embedded <- inherits(output, "hiddenherd_figures")
  if (!embedded) check_report_output(output)
  if (!rlang::is_string(title)) refuse_argument("title", "a string", title)
  if (!is.null(boundaries)) check_boundaries(boundaries)
  most <- .Machine$integer.max
  params <- list(
    level = check_level(level), seed = check_whole(seed, 0, most),
    suppress = if (is.null(suppress)) 1 else check_whole(suppress, 1, most),
    total = if (!is.null(all_holdings)) check_whole(all_holdings, 1, most),
    identifiers = check_flag(identifiers), boundaries = boundaries,
    asked = c("covariates", "area")[!c(missing(covariates), missing(area))]
  )
  options <- check_reader_options(list(...), "...")
  check_reader_options(census_options, "census_options")
  quosures <- rlang::enquos(
    holding = holding, date = date, cases = cases, weights = weights,
    area = area
  )
  withr::local_preserve_seed()
  withr::local_options(cli.progress_show_after = Inf)
  said <- character()
  record <- function(condition) {
    text <- conditionMessage(condition)
    if (text %in% said) rlang::cnd_muffle(condition)
    said <<- c(said, text)
  }
  withCallingHandlers(message = record, warning = record, {
    tables <- list(
      data = report_table(data, substitute(data), "data", options),
      census = report_table(
        census, substitute(census), "census", census_options
      )
    )
    params <- c(params, report_columns(tables, quosures))
    known <- c(
      unlist(lapply(tables, `[[`, "names")), if (!is.null(params$date)) "year"
    )
    if (missing(covariates)) covariates <- if ("size" %in% known) ~ log(size)
    params$covariates <- optional_formula(covariates, "covariates")
    params$by <- report_strata(by, known)
    found <- report_analysis(tables, params, parent.frame())
    folder <- if (embedded) unclass(output) else withr::local_tempdir()
    figure <- figure_writer(folder, embedded)
    body <- c(answer_section(found, figure), areas_section(found, figure))
    annex <- annex_section(found, figure)
  })
  text <- c(
    paste("#", md_text(title)), body, checks_section(found, said, tables), annex
  )
  if (embedded) {
    return(paste(c("", text, ""), collapse = "\n\n"))
  }
  write_report(text, title, folder, output)
  invisible(output)
}
