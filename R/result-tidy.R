#' Result tables for broom and R Markdown
#'
#' `tidy()` gives any of the package's result tables as a plain data frame, with
#' broom's names `std.error`, `conf.low`, `conf.high` and `p.value`. `confint()`
#' gives the limits of one that has them. [knitr::kable()] takes the tables as
#' they are; choose its columns and `digits` as for any data frame.
#'
#' A survey's shares, and their differences, are proportions that are shown as
#' percentages. `format()` gives the table with those as text, for any package
#' that makes tables. `knitr::kable()` shows that text, unless it is given
#' `digits`. In R Markdown the result itself prints as a table, with its title
#' and notes. Choose columns after `format()`: a table that has lost columns, or
#' whose figures were changed, is shown as plain numbers.
#'
#' The limits are those that the table was made with, so asking for another
#' level is an error.
#'
#' @param x,object A result of [popsize()], [popsize_trend()],
#'   [popsize_sensitivity()], [compare_strata()], [compare_models()],
#'   [prevalence()], [specificity()], [count_ratios()], [proportionality()],
#'   [goodness_of_fit()], [popsize_influence()] or [bootstrap_replicates()].
#' @param conf.int `TRUE` or `FALSE`: whether to keep the limits.
#' @param conf.level,level `NULL`, or the number that is the table's own level.
#' @param parm A character or integer vector: the rows. The default is all.
#' @param ... Unused, and an error if given; but `format()` with other arguments
#'   is that of a data frame.
#' @return `tidy()` gives a data frame, and `confint()` a matrix with a named
#'   row for each of the table's.
#' @seealso [surveillance_report()] for a whole document.
#' @examples
#' years <- popsize(cases ~ 1, snd_counts,
#'   weights = holdings, by = ~ definition + year, method = "bounded"
#' )
#' tidy(years)[1:8]
#' confint(years)
#' @name result-tables
#' @rawNamespace S3method(tidy,hiddenherd_goodness,tidy.hiddenherd_result)
#' @rawNamespace S3method(tidy,hiddenherd_influence,tidy.hiddenherd_result)
#' @rawNamespace S3method(tidy,hiddenherd_proportion,tidy.hiddenherd_result)
#' @rawNamespace S3method(tidy,hiddenherd_replicates,tidy.hiddenherd_result)
#' @export
tidy.hiddenherd_result <- function(x, conf.int = TRUE, conf.level = NULL, # nolint
                                   ...) {
  check_no_dots(...)
  table_level(x, conf.level, "conf.level")
  out <- new_frame(c(as.data.frame(x)))
  broom <- c(
    std_error = "std.error", lower = "conf.low", upper = "conf.high",
    p_value = "p.value"
  )
  known <- names(out) %in% names(broom)
  names(out)[known] <- broom[names(out)[known]]
  if (check_flag(conf.int)) out else out[!names(out) %in% broom[2:3]]
}

#' @rdname result-tables
#' @rawNamespace
#' S3method(confint,hiddenherd_goodness,confint.hiddenherd_result)
#' S3method(confint,hiddenherd_influence,confint.hiddenherd_result)
#' S3method(confint,hiddenherd_proportion,confint.hiddenherd_result)
#' S3method(confint,hiddenherd_replicates,confint.hiddenherd_result)
#' @export
confint.hiddenherd_result <- function(object, parm, level = NULL, ...) {
  check_no_dots(...)
  level <- table_level(object, level, "level")
  table <- as.data.frame(attr(object, "result") %||% object)
  if (!all(c("lower", "upper") %in% names(table))) {
    raise_error("argument", "This table has no limits.")
  }
  first <- min(
    match(c("observed", "estimate", "ratio", "loglik"), names(table)),
    na.rm = TRUE
  )
  labels <- table[seq_len(first - 1)]
  if (any(total_rows(table))) {
    labels <- c(name_totals(label_columns(table), table), table["method"])
  }
  labels <- stratum_names(labels)
  out <- cbind(table$lower, table$upper)
  dimnames(out) <- list(
    if (first > 1) labels,
    if (is.null(level)) c("lower", "upper") else tail_names(level)
  )
  if (missing(parm)) {
    return(out)
  }
  if (is.character(parm)) check_choice(parm, labels, several = TRUE)
  with_cause(out[parm, , drop = FALSE], "`parm`", "argument")
}

# The level that a table was made with. Any other level `asked` for is an error.
table_level <- function(x, asked, name) {
  x <- attr(x, "result") %||% x
  level <- if (is.data.frame(x)) result_heading(x)$level else x[["level"]]
  if (!is.null(asked) && !isTRUE(all.equal(check_level(asked, name), level))) {
    raise_error("argument", c(
      "The table was not made with limits at a level of {asked}.",
      i = "Give {.arg level} to the function that made it."
    ))
  }
  level
}
