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
  vapply(split_by(strata$index, strata$size), function(members) {
    members <- members[holdings$weight[members] > 0]
    refuse_rows(
      !given[members] %in% given[members[1]], "total", "total_cases",
      paste0("be constant within a stratum, here ", given[members[1]]),
      given[members], holdings$rows[members]
    )
    check_total(given[members[1]], holdings, members)
  }, 0)
}

check_total <- function(total, holdings, members) {
  least <- sum(holdings$count[members] * holdings$weight[members])
  open <- sum(holdings$weight[members][holdings$open[members]])
  if (!is.na(total) && (total < least || (open == 0 && total > least))) {
    raise_error("total", c(
      "{.arg total_cases} must agree with the counts.",
      x = "It is {format_count(total)}, but {rows_text(holdings$rows[members])}
           hold {if (open > 0) 'at least' else 'exactly'}
           {counted(least, 'case')}."
    ))
  }
  if (open > 0 && !is.na(total)) {
    check_limit(
      (total - least) / open, limits$count, "The mean count of the open class"
    )
  }
  total
}
