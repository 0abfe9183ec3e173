#' Input rules and limits
#'
#' Every function reads its data by the same rules. Errors have class
#' `hiddenherd_error`, warnings `hiddenherd_warning` and messages
#' `hiddenherd_message`, each with a more specific class before it. Rows are
#' named by their position in `data`.
#'
#' @section Counts:
#' A count is a whole number, or text or a factor that spells one. Factors are
#' read by label. `"8+"`, `">=8"`, the same with the greater-or-equal sign, and
#' `">7"` all mean eight or more, and are treated as right-censored. A missing
#' count is left out, with a message.
#'
#' @section Weights:
#' Weights are frequencies: a row of weight 74 is 74 holdings, and gives the
#' results that 74 rows would. The exception is a term that R builds from the
#' rows alone, such as the default knots of `ns()`; give those knots yourself.
#' In a formula, `.` leaves out the column of weights.
#'
#' @section Columns:
#' Tibbles, data tables and sf objects are read as data frames. A
#' haven-labelled covariate is a factor when every one of its values has a
#' label, and a number otherwise.
#'
#' A name that is no column's, nor that of a vector of yours, may differ from a
#' column's in case. Text in a covariate, group or stratum that differs only in
#' case, spaces or Unicode form is one label, with a message; but codes of one
#' or two letters keep their case, and a factor's levels are left as they are.
#'
#' @section Limits:
#' Input past a limit is refused at once, with class `hiddenherd_error_limit`.
#'
#' | What | Limit |
#' |---|---|
#' | A count | 1,000,000 |
#' | A weight | 1,000,000,000 |
#' | Holdings or animals in all | 1,000,000,000,000 |
#' | Columns of a model matrix | 500, or 100 with Firth's penalty |
#' | Cells of a model matrix, or of a table of results | 100,000,000 |
#' | Replicates of a bootstrap or simulation | 1,000,000 |
#' | Distinct rows for deletion diagnostics | 100,000 |
#' | Pairs of strata in a comparison | 1,000,000 |
#' | Animals in a row of a survey | 1,000,000,000 |
#' | Distinct age ranges in a survey (exact ages are not limited) | 100,000 |
#' | Pieces needed to integrate a survey's curves | 100,000 |
#' | Tests in a survey | 32, or 10 in a plan |
#' | Animals tested in a herd of known size | 5,000 |
#' | A table for [fit_cohorts()] | 100,000 rows, over 200 years |
#' | Components of a mixture | 50 |
#' | A file for [read_surveillance()] | 500 MB and 100,000,000 cells |
#' | Streams in [case_counts()] | 100 |
#' | Threads | 256 |
#'
#' @seealso [read_surveillance()] to read a file, and `vignette("warnings")` for
#'   what to do about each warning.
#' @name hiddenherd-input
NULL

limits <- list(
  count = 1e6, weight = 1e9, holdings = 1e12, columns = 500, cells = 1e8,
  replicates = 1e6, deletions = 1e5, threads = 256, penalised = 100,
  animals = 1e9, classes = 1e5, tests = 32, components = 50, bytes = 5e8,
  pairs = 1e6, streams = 100
)

check_limit <- function(value, limit, what, advice = NULL) {
  if (value > limit) {
    raise_error("limit", c(
      "{what} is {format_count(value)}; the limit is {format_count(limit)}.",
      i = if (!is.null(advice)) "{advice}"
    ))
  }
}
