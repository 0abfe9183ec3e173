# The complete rows' `response`, any `covariate`, `weight` and `censored` flags.
read_curve_rows <- function(formula, data, columns, covariates) {
  data <- clean_data(data)
  extra <- columns[names(columns) == "censored"]
  values <- with_cause(
    evaluate_frame(bind_by_label(check_formula(formula)), data), "the formula"
  )
  if (ncol(values) != 1 + covariates) {
    right <- if (covariates == 0) "1." else "the age alone."
    raise_error("formula", paste("The right of the formula must be", right))
  }
  aged <- attr(attr(values, "terms"), "variables")[[2 + covariates]]
  if (rlang::is_call(aged, "Surv")) aged <- aged[[2]]
  calls <- setdiff(all.names(aged), all.vars(aged))
  if (!all(calls %in% c("I", "(", "/", "*", "+", "-", "$", "pmin")) ||
    attr(attr(values, "terms"), "intercept") == 0) {
    raise_error("formula", c(
      "The curve needs the age itself, in years, and an intercept.",
      i = "For another shape, give {.fn fit_prevalence} a function of age."
    ))
  }
  size <- nrow(values)
  rows <- select_rows(columns$subset, data, size)
  weight <- read_weights(
    evaluate_column(columns$weights, data, size, "weights"), "weights", rows
  )
  out <- c(
    stats::setNames(
      as.list(values), c("response", "covariate")[seq_along(values)]
    ),
    Filter(length, Map(evaluate_column, extra, list(data), size, names(extra)))
  )
  complete <- do.call(stats::complete.cases, unname(out))[rows]
  if (!all(complete)) {
    raise_message(
      "left_out", "Left out {rows_text(rows[!complete])}, with missing values."
    )
  }
  kept <- complete & weight > 0
  if (!any(kept)) refuse_no_animals()
  c(
    lapply(out, keep_elements, rows[kept]),
    list(weight = weight[kept], rows = rows[kept])
  )
}

# R's cbind() would turn factors into their codes.
bind_by_label <- function(formula) {
  by_label <- function(x) {
    if (!is.factor(x) && !is.character(x)) {
      return(x)
    }
    parse_exact_counts(x, deparse1(formula[[2]]), seq_along(x))
  }
  environment(formula) <- list2env(
    list(cbind = function(...) do.call(cbind, lapply(list(...), by_label))),
    parent = environment(formula)
  )
  formula
}
