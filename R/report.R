#' From a file or a survey to a report
#'
#' Writes a report for a reader who is no statistician, as a web page, a Word
#' document or a PDF. Page one stands alone: how many holdings are affected, how
#' sure that is, whether it is getting better, and what could make it wrong.
#' Tables follow, and an annex has the method and the calls that give each
#' figure. Every format needs pandoc, and a PDF needs XeLaTeX too.
#'
#' The answer is the [bounded] range or, with `stream`, the range from
#' [overlapping-lists]. It is for the latest year that the records cover in
#' full, even if it had no case; or for the whole span, if no year is whole.
#' Undated cases are counted, and get no range.
#'
#' Columns with the usual names are found without being named: `cases`, or
#' failing that `holding`; `holdings` for weights; and `county` for areas. Give
#' `NULL` to leave one out.
#'
#' @section Culling and follow-up:
#' Give `until`, or `anchor` with `stream`, if holdings are culled or tested
#' again once they are found: see [control]. If you give neither and the records
#' show signs of it, page one has only the number found, and the range moves to
#' the annex. `until = Inf` states that finding a holding changes nothing.
#'
#' @section Groups and areas:
#' With `by`, each group is analysed apart, and the total is their sum. If a
#' holding is in two groups, or a group has no estimate to add, the total comes
#' from all the records together instead. A frequency table that was split
#' without being asked has no total, since its parts may overlap.
#'
#' Areas come from one [fit_chao()] with an effect for each, so that small ones
#' borrow from the rest; with `stream`, from each area's own overlaps. An area's
#' range stops at the nation's upper limit. With a census it stops at the area's
#' holdings too, areas with no case are listed, and the map shows the share of
#' holdings affected.
#'
#' @section A survey:
#' Given a result of [fit_prevalence()], the report has the animals and herds
#' tested, the apparent and true prevalence, the share of herds, each region or
#' other group, odds ratios, what was assumed of the tests, and the fit. If the
#' formula has a period, the answer is for the latest, with the change. A period
#' is known as in [fit_prevalence()], or may be named in `by`. The overall
#' figure weights the groups as they were last sampled. For a national one, give
#' `census`, a data frame with a row for each group, and name its column of
#' animals in `weights`; a column `herds` there weights the share of herds.
#' Arguments that describe cases are refused.
#'
#' @section Small counts:
#' `suppress = 5` protects these counts, in each year, group and area: the
#' holdings found and, among them, those with one case, with two, and with more
#' (with `min_count = 2`: with three, and with more). With streams, the holdings
#' found are divided into those that each stream alone found and those that
#' several did. For a survey, the counts are the animals and the herds that were
#' tested, positive and negative.
#'
#' **None of them that is from 1 to 4 is printed, or can be worked out exactly
#' from the rest of the document.** To keep that promise:
#' * a figure that rests on such a count is withheld, and so are the number of
#'   cases beside it and the figures of its groups and areas;
#' * further groups or areas are withheld, until those withheld hold no small
#'   count between them that subtraction from the total would give;
#' * areas with few holdings are not named, and withheld areas enter their
#'   model only as one. Each named one then has a starred range, from its
#'   holdings found and the nation's printed range;
#' * checks and queries give no numbers, and covariates' effects are left out.
#'   The annex lists what was withheld.
#'
#' A reader can still tell that a withheld figure involves a small count, so
#' `suppress = 2` hides nothing. The promise does not cover two reports that are
#' compared, groups that share holdings, what `covariates` or a survey's model
#' may let a reader guess, or what you add with [report_html()].
#'
#' @param data A data frame; the path of a file for [read_surveillance()]; or a
#'   result of [fit_prevalence()].
#' @param output A string: the path of the report, ending in `.html`, `.docx` or
#'   `.pdf`. A file that is there is replaced, once the new one is complete.
#' @param holding,date,stream Columns, unquoted or as strings, for data with one
#'   row a case: the identifier; a date, if each year is to be analysed apart;
#'   and the stream that found the case. See [case_counts()].
#' @param census `NULL`, a data frame or the path of a file. It has a row for
#'   each holding, affected or not, with its identifier; or a column `holdings`
#'   of their numbers, by any of the year, the area and the groups.
#' @param cases,weights Columns, unquoted or as strings, for data with one row a
#'   holding: the count, and the holdings that a row stands for. If `holding` is
#'   given too, the `cases` on a holding's rows are added up.
#' @param by A one-sided formula or a character vector of columns: groups to
#'   analyse apart. A column of years among them gives the periods. If
#'   `by` is `NULL`, a frequency table that holds several is split into them.
#' @param covariates A one-sided formula, for the range to allow for. Left out,
#'   there are none, but the annex shows the effect of any column `size`.
#' @param area A column, unquoted or as a string: areas, which are shown for the
#'   year of the answer.
#' @param title A string, or `NULL` for one made of `disease` and `place`.
#' @param level A number between 0 and 1: the confidence level.
#' @param seed A whole number, for figures that are simulated. R's own random
#'   numbers are left as they were.
#' @param ... Named options of [read_surveillance()] for `data`, such as
#'   `sheet`.
#' @param census_options A named list of such options for `census`.
#' @param all_holdings A whole number: all holdings, affected or not, which give
#'   the share affected and cap the range. `NULL` counts those in `census`.
#' @param boundaries An sf data frame for [plot_map()], with a column named as
#'   `area` is, or `NULL` for no map.
#' @param suppress A whole number: counts from 1 to one less than this are
#'   protected. `NULL` protects none.
#' @param identifiers `TRUE` or `FALSE`: may holdings be named in the report?
#' @param disease,place,author,source Strings for the head of page one, or
#'   `NULL`. `source` is otherwise the name of the file.
#' @param template The path of a Word file whose styles, page, header and footer
#'   are to be used, or `NULL` for ours, which is A4 with numbered pages. A
#'   cover in a section of its own is left out.
#' @param heterogeneity,min_count What the range assumes, as in [popsize()].
#' @param until,anchor,anchor_at_end How to allow for control, as in
#'   [case_counts()] and [popsize()].
#' @param words `NULL`, or a named character vector of your own words, as in
#'   `c(holdings = "flocks", animals = "ewes", infected = "seropositive",
#'   elisa = "the ELISA")`. A name is any column; or `holdings`, `animals`,
#'   `herds`, `cases`, `pools`, `streams`, `infected`, `affected` or
#'   `infection`. Herds follow holdings. If a singular comes out wrong, give it
#'   too, as in `animal = "goose"`.
#' @param year_starts A whole number from 1 to 12: the first month of each year.
#' @param from,to The first and last dates that the records cover, as in
#'   [case_counts()]. For data with no dates or years, they only label page one.
#' @return The path of the report, invisibly. Messages and warnings are raised
#'   in full, and are also listed in the annex, without the values that they
#'   quote.
#' @seealso `vignette("reports")` for a worked file, and [report_body()] to add
#'   sections of your own.
#' @examplesIf rlang::is_installed("rmarkdown") && rmarkdown::pandoc_available()
#' # Synthetic records
#' surveillance_report(snd_synthetic, tempfile(fileext = ".html"),
#'   by = ~year, area = NULL, disease = "Scrapie", place = "Great Britain"
#' )
#' @export
surveillance_report <- function(data, output = "surveillance-report.html",
                                holding, date = NULL, census = NULL, cases,
                                weights, by = NULL, covariates, area,
                                title = NULL, level = 0.95, seed = 1, ...,
                                census_options = list(), all_holdings = NULL,
                                boundaries = NULL, suppress = NULL,
                                identifiers = FALSE, disease = NULL,
                                place = NULL, author = NULL, source = NULL,
                                template = NULL, heterogeneity = 2,
                                min_count = 1, stream = NULL, year_starts = 1,
                                from = NULL, to = NULL, until = NULL,
                                anchor = NULL, anchor_at_end = FALSE,
                                words = NULL) {
  check_given("data")
  check_reader_options(rlang::enexprs(...))
  check_report_output(output, template)
  local_report_options()
  withr::local_preserve_seed()
  withr::local_options(cli.progress_show_after = Inf)
  codes <- list(data = substitute(data), census = substitute(census))
  stated <- stated_arguments(setdiff(names(formals()), "..."))
  given <- c(mget(setdiff(names(formals()), c(report_quoted, "..."))), list(
    columns = column_arguments(intersect(report_quoted, stated)),
    options = list(...), stated = stated, codes = codes
  ))
  plan <- report_plan(given)
  if (inherits(data, "hiddenherd_cohorts")) {
    raise_error("argument", c(
      "There is no report for a fit of birth cohorts.",
      i = "Use its printout, {.fn prevalence} and {.fn plot} in a document of
           your own."
    ))
  }
  kind <- report_kinds[[1 + inherits(data, "hiddenherd_survey")]]
  heard <- list()
  listen <- function(condition) {
    text <- conditionMessage(condition)
    if (text %in% names(heard)) rlang::cnd_muffle(condition)
    heard[[text]] <<- condition
  }
  caller <- parent.frame()
  found <- withCallingHandlers(
    kind$analyse(given, plan, caller),
    message = listen, warning = listen
  )
  facts <- c(kind$facts(found), common_facts(found, heard))
  columns <- c(
    unlist(lapply(found$tables, `[[`, "names")), names(found$fit$tests)
  )
  shown <- with_words(disclose(facts, plan), plan$renamed, c(columns, "year"))
  write_blocks(
    renamed_blocks(kind$blocks(shown), shown$about$say), front_matter(shown),
    output, template
  )
}

# The steps of each kind of report, before and after its facts are disclosed.
report_kinds <- list(
  holdings = list(
    analyse = analyse_holdings, facts = holdings_facts, blocks = holdings_blocks
  ),
  survey = list(
    analyse = analyse_survey, facts = survey_facts,
    blocks = survey_report_blocks
  )
)
