#' Count the cases on each holding
#'
#' Turns a line list, with one row per case, into one row per holding and
#' stratum, and joins a census to it. No case is dropped or doubled in silence.
#'
#' @section Identifiers:
#' Identifiers match regardless of case and spaces, and County/Parish/Holding
#' numbers regardless of zero-padding: `1/2/34` is `01/002/0034`. Other leading
#' zeros matter. The result has the first spelling met. Cases with no
#' identifier are left out, with a warning. Cases with no period, or no value
#' of `by`, are kept in a stratum of NA, with a warning. Identical rows are all
#' counted, and reported.
#'
#' @section Other columns:
#' A column is kept if its known values agree within each row of the result.
#' If they conflict on at most half of the rows with several cases, it is kept
#' with NA on those rows, with a warning. Otherwise, or if it holds dates that
#' differ, it describes cases and is left out, with a message.
#'
#' A warning says when several holdings may share an identifier: if identifiers
#' are masked, as in `A***m`, or if a column that was left out divides them as
#' a postcode would, with values that recur under one identifier and no other.
#'
#' @section Census:
#' The census is matched by identifier, and by any of the strata that it has as
#' columns, such as `year`. Holdings with no census row are kept, with NA, and
#' census holdings with no cases are not added. Duplicate census rows count
#' once, with NA wherever they conflict. A census column that contradicts the
#' line list's column of the same name gets the suffix `_census`.
#'
#' @param data A data frame with one row per case.
#' @param holding The column of identifiers, unquoted or as a string.
#' @param by A one-sided formula of strata, such as `~ county`, a character
#'   vector of their columns, or `NULL`.
#' @param census A data frame with one row per holding, or `NULL`.
#' @param ... Not used; the arguments that follow must be named.
#' @param date A column of dates, unquoted or as a string. It adds a stratum
#'   named after `period`, which `by` may also name. Text and numbers such as
#'   20230104 are read as [read_surveillance()] reads dates. Times keep their
#'   own zone, with a warning if a period depends on the computer's.
#' @param period A string: `"year"`, `"quarter"` or `"month"`.
#' @param count A column of whole numbers up to 1,000,000, unquoted or as a
#'   string, if a row may stand for several cases. Needed if `data` already has
#'   a column `cases`.
#' @param census_holding A string: the census's column of identifiers, if it is
#'   not named as in `data`.
#' @return A data frame of the identifier, the strata, `cases` and the other
#'   columns, sorted by stratum and identifier. Its attribute `"checks"` is a
#'   data frame of `check`, `count` and `detail`, with a row for every check.
#' @seealso [read_surveillance()] to read the files.
#' @examples
#' cases <- data.frame(
#'   cph = c("01/002/0034", "1/2/34", "01/002/0035"),
#'   date = as.Date(c("2004-03-01", "2004-06-12", "2005-01-20"))
#' )
#' census <- data.frame(cph = c("1/2/34", "1/2/35"), size = c(420, 85))
#' counts <- case_counts(cases, cph, census = census, date = date)
#' counts
#' attr(counts, "checks")
#' @export
case_counts <- function(data, holding, by = NULL, census = NULL, ...,
                        date = NULL, period = "year", count = NULL,
                        census_holding = NULL) {
  check_given("data")
  check_no_dots(...)
  local_plain_options()
  data <- clean_case_table(data, "data")
  if (!is.null(census)) census <- clean_case_table(census, "census")
  check_choice(period, c("year", "quarter", "month"))
  holding <- case_column(rlang::enquo(holding), data, "holding", TRUE)
  date <- case_column(rlang::enquo(date), data, "date")
  count <- case_column(rlang::enquo(count), data, "count")
  if (is.null(date) && !missing(period)) {
    refuse_argument("date", "a column of dates when `period` is given", NULL)
  }
  if (!is.null(date)) data[[date]] <- case_dates(data[[date]], date)
  weight <- cases_per_row(data, count)
  strata <- case_strata(data, by, date, period, holding)
  ids <- holding_identifiers(data[[holding]], holding)
  if (!is.null(count)) warn_total_rows(c(list(ids$label), strata))
  rows <- which(!is.na(ids$key) & weight > 0)
  if (length(rows) == 0) {
    raise_error("identifier", "No case has an identifier in {.var {holding}}.")
  }
  group <- group_numbers(lapply(c(list(ids$number), strata), `[`, rows))
  first <- rows[!duplicated(group)]
  result <- c(
    stats::setNames(list(ids$label[first]), holding),
    lapply(strata, `[`, first),
    list(cases = if (is.null(count)) {
      as.double(tabulate(group))
    } else {
      sum_by(weight[rows], group, length(first))
    })
  )
  others <- as.list(data)[setdiff(names(data), c(names(result), count))]
  others <- lapply(others, `[`, rows)
  kept <- holding_columns(others, group, result[[1]], date)
  joined <- join_census(
    c(result, kept$columns), ids$key[first], names(strata), census,
    census_holding %||% holding
  )
  keys <- unname(result[c(names(strata), holding)])
  sorted <- do.call(order, c(keys, method = "radix"))
  checks <- c(
    line_list_checks(data, ids, strata, weight), kept$checks, joined$checks,
    list(sharing_check(others[kept$varying], ids$number[rows], result))
  )
  new_frame(lapply(joined$columns, `[`, sorted), checks = report_checks(checks))
}
