#' The ratio diagnostic for variation between holdings
#'
#' If every holding had the same Poisson rate, the ratios
#' \eqn{r_j = (j+1) f_{j+1} / f_j} would all estimate that rate, where \eqn{f_j}
#' holdings have \eqn{j} cases. Any mixture of rates makes them rise with
#' \eqn{j}, and then the Poisson estimate of N is too low.
#'
#' Limits are log-normal, with variance \eqn{1/f_j + 1/f_{j+1}}. Where
#' \eqn{f_{j+1} = 0} the ratio is zero and its upper limit is the exact binomial
#' one. There is no ratio where \eqn{f_j = 0}, at the largest count, or where an
#' open class hides either frequency.
#'
#' @param formula A formula with no covariates, such as `cases ~ 1`.
#' @param by A one-sided formula or a character vector, naming the columns that
#'   define strata.
#' @inheritParams popsize
#' @return A data frame of class `hiddenherd_ratios`: the `by` columns, then
#'   `count` (\eqn{j}), `ratio`, `lower` and `upper`; and `part_period`, if
#'   [case_counts()] has marked one.
#' @references Böhning and Del Rio Vilas (2008), Journal of Agricultural,
#'   Biological, and Environmental Statistics 13, 1-22.
#' @seealso [bounded] for an estimate that allows for ratios that rise.
#' @examples
#' ratios <- count_ratios(cases ~ 1, snd_counts,
#'   weights = holdings, by = ~definition, subset = year == 2002
#' )
#' ratios
#' plot(ratios)
#' @export
count_ratios <- function(formula, data = NULL, weights = NULL, by = NULL,
                         subset = NULL,
                         na.action = getOption("na.action"), # nolint
                         level = 0.95) {
  check_given("formula")
  check_level(level)
  by <- read_by(by)
  holdings <- read_holdings(
    model_parts(formula), data, column_arguments("weights", "subset"),
    read_na_action(na.action)
  )
  if (has_covariates(holdings$parts$count)) {
    raise_error("formula", c(
      "The ratios take no covariates.",
      i = "Write {.code cases ~ 1}, and give strata in {.arg by}."
    ))
  }
  columns <- c("count", "ratio", "lower", "upper")
  strata <- holding_strata(by, holdings, holdings$weight, columns)
  each <- lapply(split_by(strata$index, strata$size), function(rows) {
    rows <- rows[holdings$weight[rows] > 0]
    stratum_ratios(
      holdings$count[rows], holdings$open[rows], holdings$weight[rows], level
    )
  })
  sizes <- vapply(each, nrow, 0L)
  out <- c(lapply(strata$labels, rep, sizes), do.call(rbind, each))
  if (!is.null(strata$part)) out[[part_column]] <- rep(strata$part, sizes)
  new_result(out, "hiddenherd_ratios", list(level = level))
}

stratum_ratios <- function(count, open, weight, level) {
  seen <- sort(unique(count))
  holdings <- sum_by(weight, match(count, seen), length(seen))
  usable <- seen < max(seen) & seen + 1 < min(count[open], Inf)
  j <- seen[usable]
  low <- holdings[usable]
  high <- c(holdings, 0)[match(j + 1, seen, length(seen) + 1)]
  ratio <- (j + 1) * high / low
  factor <- exp(normal_quantile(level) * sqrt(1 / low + 1 / high))
  exact <- (j + 1) * expm1(-log((1 - level) / 2) / low)
  new_frame(list(
    count = j, ratio = ratio, lower = ratio / factor,
    upper = replace(ratio * factor, high == 0, exact[high == 0])
  ))
}
