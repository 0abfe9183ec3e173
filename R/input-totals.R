# Each stratum's total number of cases, or NA, checked against its counts.
read_totals <- function(quosure, holdings, strata) {
  given <- evaluate_column(quosure, holdings$data, NULL, "total_cases")
  if (is.null(given)) {
    return(rep(NA_real_, strata$size))
  }
  if (has_covariates(holdings$parts$count)) {
    refuse_argument("total_cases", "NULL when there are covariates", given)
  }
  single <- length(given) == 1 && strata$size == 1
  if (!is.numeric(given) || !(single || length(given) == holdings$size)) {
    expected <- "a column, or without strata a single number"
    refuse_argument("total_cases", expected, given)
  }
  given <- rep_len(as.double(given), holdings$size)[holdings$rows]
  given <- check_whole_values(given, "total", "total_cases", holdings$rows, Inf)
  vapply(split_by(strata$index, strata$size), function(own) {
    own <- own[holdings$weight[own] > 0]
    refuse_rows(
      !given[own] %in% given[own[1]], "total", "total_cases",
      paste0("be constant within a stratum, here ", given[own[1]]),
      given[own], holdings$rows[own]
    )
    check_total(given[own[1]], holdings, own)
  }, 0)
}

check_total <- function(total, holdings, own) {
  least <- sum(holdings$count[own] * holdings$weight[own])
  open <- sum(holdings$weight[own][holdings$open[own]])
  if (!is.na(total) && (total < least || (open == 0 && total > least))) {
    raise_error("total", c(
      "{.arg total_cases} must agree with the counts.",
      x = paste(
        "It is {format_count(total)}, but {rows_text(holdings$rows[own])} hold",
        "{if (open > 0) 'at least' else 'exactly'} {counted(least, 'case')}."
      )
    ))
  }
  if (open > 0 && !is.na(total)) {
    check_limit(
      (total - least) / open, limits$count, "The mean count of the open class"
    )
  }
  total
}
