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
#' @section Periods:
#' With `year_starts = 4`, the year 2023 runs from April 2023 to March 2024, and
#' `"2023-Q1"` is April to June 2023. Months keep their calendar names.
#'
#' A first or last period that the records cover only in part draws a warning,
#' and is TRUE in the column `part_period`. [popsize()], [compare_strata()],
#' [count_ratios()] and the plots then mark it, and [popsize_trend()] leaves it
#' out. A period that has not ended by today is always a part period.
#'
#' **Give `from` and `to` if you know them**: the calendar then decides. An end
#' that is not given is judged from the cases. The days between the outermost
#' case and the edge of its period are taken as uncovered only if they are too
#' many for a rare disease, a decline or a season to explain. Gaps of four days,
#' or of 4% of the period, are ignored. The judgement has limits:
#' * With a file of one year, a season or an outbreak that starts or stops
#'   abruptly looks like a part year. One that tails off does not.
#' * With under about 20 cases a year, three missing months look like chance.
#' * A gap can pass for the tail of a decline, or of a season that no other year
#'   shows.
#' * Months that would have had few cases anyway are not missed.
#' * One mistyped date that is not in the future can hide a gap.
#'
#' The package's `extdata/part-periods.csv` gives its record on synthetic files.
#'
#' A date after today draws a warning that names its rows. Such a case goes in
#' the period NA, unless `to` leaves it out.
#'
#' @section Streams:
#' `stream` adds a column of cases for each stream, named by its label, in
#' alphabetical order after `cases`, which is their sum. Labels that differ only
#' in case or spacing are one stream. It is an error if a case's stream is
#' blank, NA or a word such as "unknown", or if a label is the name of another
#' column of the result.
#'
#' The package's `extdata/synthetic_streams.csv` is a synthetic line list with
#' three streams, in which every holding and case is invented. Its five years
#' run from April 2020 to March 2025, and truly have 250, 480, 700, 520 and 300
#' affected holdings.
#'
#' @section Culling and follow-up:
#' Every estimate of hidden holdings takes it that finding a holding changes
#' nothing. Culling makes it too high, and follow-up testing too low. `until`
#' says how long a found holding was watched as before. Its `cases` are then the
#' first, and those from the eighth day after that to the last day watched. The
#' others, with those sent in with the first, are its `follow_up`. Give the
#' result to `popsize(method = "bounded")`: see [control].
#'
#' Follow-up in a later period is no new finding, and goes to the row of the
#' first case. So do all later cases before control, if control came within 92
#' days. A controlled holding has a new outbreak when a case has a later date of
#' control of its own; or, where it has none, after 365 days without a case.
#'
#' Without `until` there is a warning, and a mark in the column `control_signs`,
#' where a holding's cases are bunched in time, single cases come early, or over
#' 75% of 20 or more holdings have one case. It misses some schemes, so its
#' silence proves nothing.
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
#' @param period A string: `"year"`, `"quarter"` or `"month"`; or `"span"`, for
#'   one period from `from` to `to`.
#' @param count A column of whole numbers up to 1,000,000, unquoted or as a
#'   string, if a row may stand for several cases. Needed if `data` already has
#'   a column `cases`.
#' @param census_holding A string: the census's column of identifiers, if it is
#'   not named as in `data`.
#' @param year_starts A whole number from 1 to 12: the month in which each year
#'   starts. A year is numbered by the calendar year in which it starts.
#' @param from,to The first and last dates that the records cover, each a Date
#'   or a string such as `"2024-04-01"`. Cases outside them are left out, with a
#'   message. `NULL` judges that end from the cases.
#' @param stream A column that says which stream of surveillance found each
#'   case, unquoted or as a string, or `NULL`.
#' @param until When a found holding stopped being watched as before: a number
#'   of days after its first case, or a column of dates, unquoted or as a
#'   string, in which `NA` is never. It must not depend on a second case. `Inf`
#'   states that finding a holding changes nothing.
#' @return A data frame of the identifier, the strata, `cases`, any streams, the
#'   other columns, and `part_period` if any row is in one. With dates and a
#'   `stream` or `until`, it has each holding's `first_date`, that date as a
#'   share of the period in `first_time`, and any `first_stream`. With `until`,
#'   it has `follow_up`, and the `window` watched, as such a share. It is sorted
#'   by stratum and identifier, and has these attributes:
#'   * `"checks"`: a data frame of `check`, `count` and `detail`, with a row for
#'     every check.
#'   * `"coverage"`, if cases have dates: a list of the dates covered (`from`
#'     and `to`), whether each was `given`, `period`, `year_starts`,
#'     `partial`, a data frame of each part `period` with its `from` and `to`,
#'     and `empty`, the periods covered that have no case.
#'   * `"streams"`, with `stream`: the names of the streams' columns.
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
#'
#' # Synthetic cases from three streams, in years from April to March.
#' cases <- read.csv(
#'   system.file("extdata", "synthetic_streams.csv", package = "hiddenherd")
#' )
#' holdings <- case_counts(cases, cph,
#'   date = confirmed, stream = source, year_starts = 4,
#'   from = "2020-04-01", to = "2025-03-31"
#' )
#' head(holdings)
#' @export
case_counts <- function(data, holding, by = NULL, census = NULL, ...,
                        date = NULL, period = "year", count = NULL,
                        census_holding = NULL, year_starts = 1, from = NULL,
                        to = NULL, stream = NULL, until = NULL) {
  check_given("data")
  check_no_dots(...)
  local_plain_options()
  data <- clean_case_table(data, "data")
  if (!is.null(census)) census <- clean_case_table(census, "census")
  check_choice(period, names(months_in_period))
  holding <- case_column(rlang::enquo(holding), data, "holding", TRUE)
  date <- case_column(rlang::enquo(date), data, "date")
  count <- case_column(rlang::enquo(count), data, "count")
  stream <- case_column(rlang::enquo(stream), data, "stream")
  calendar <- read_calendar(
    date, if (!missing(period)) period, year_starts, from, to
  )
  if (!is.null(date)) data[[date]] <- case_dates(data[[date]], date)
  until <- read_until(rlang::enquo(until), data, date)
  weight <- cases_per_row(data, count)
  placed <- place_cases(data, date, calendar)
  strata <- case_strata(data, by, placed$period, period, holding)
  ids <- holding_identifiers(data[[holding]], holding)
  if (!is.null(count)) warn_total_rows(c(list(ids$label), strata))
  rows <- which(!is.na(ids$key) & weight > 0 & !placed$outside)
  if (length(rows) == 0) {
    raise_error("identifier", "No case has an identifier in {.var {holding}}.")
  }
  coverage <- judge_coverage(placed$days[rows], ids$number[rows], calendar)
  watched <- list(rows = rows, finding = rows, counts = weight[rows])
  if (until$windows) {
    watched <- apply_windows(rows, ids, data[[date]], weight, until, calendar)
    check_one_stratum(watched, strata[names(strata) != period], ids$label)
    rows <- watched$rows
  }
  streams <- case_streams(
    data, stream, rows, c(holding, date, count, names(strata))
  )
  group <- group_numbers(
    lapply(c(list(ids$number), strata), `[`, watched$finding)
  )
  first <- watched$finding[is_first(group)]
  result <- c(
    stats::setNames(list(ids$label[first]), holding),
    lapply(strata, `[`, first),
    list(cases = sum_cases(watched$counts, group, length(first)))
  )
  used <- c(names(result), count, stream)
  others <- lapply(as.list(data)[setdiff(names(data), used)], `[`, rows)
  kept <- holding_columns(others, group, result[[1]], date)
  joined <- join_census(
    c(result, kept$columns), ids$key[first], names(strata), census,
    census_holding %||% holding
  )
  columns <- add_stream_columns(joined$columns, streams, group, watched$counts)
  control <- control_columns(
    watched, group, ids$number, placed, weight, streams, coverage, until
  )
  # Without `until`, the user's own column of such a name is kept as it is.
  if (is.null(until$value)) control$columns[names(columns)] <- NULL
  columns <- add_own_columns(columns, control$columns)
  columns <- add_part_column(columns, coverage)
  keys <- unname(result[c(names(strata), holding)])
  sorted <- do.call(order, c(keys, method = "radix"))
  checks <- c(
    line_list_checks(data, ids, strata, weight, placed), kept$checks,
    joined$checks,
    list(sharing_check(others[kept$varying], ids$number[rows], result)),
    period_checks(placed, weight, coverage), list(control$check)
  )
  new_frame(lapply(columns, `[`, sorted),
    checks = report_checks(checks), coverage = coverage,
    streams = streams$labels
  )
}
