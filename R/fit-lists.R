#' Log-linear models for overlapping lists
#'
#' Fits the usual capture-recapture model, for those who must reproduce such an
#' analysis. A holding's *history* says which lists it is on. The numbers with
#' each history are Poisson, with a main effect for each list and the terms in
#' `dependence`, and the number missed is the exponential of the intercept.
#'
#' **The limits rest on the model.** The data cannot tell how the lists depend
#' on each other among the holdings that were missed, so models that fit equally
#' well give very different totals, and limits from the model with the best AIC
#' often miss. For limits to publish, use the bounded range of
#' [overlapping-lists]. `vignette("intervals")` has the record of both.
#'
#' A term is a product of columns of 0 and 1, as in [glm()]: `a:b:c` is one
#' term, and `a * b * c` has the pairs too. A term of all the lists cannot be
#' estimated, so two lists must be taken as independent. It is also an error if
#' the histories that no holding has leave the number missed undetermined or
#' infinite under `dependence`. Independent lists that share no holding give a
#' lower limit alone.
#'
#' @param formula A formula such as `cbind(a, b, c) ~ 1`, of 2 to 6 lists. A
#'   count above 0, or `TRUE`, puts a holding on a list.
#' @param data A data frame, with a row for each holding or each history.
#' @param weights An unquoted numeric column: the holdings that each row is for.
#' @param dependence A one-sided formula of the lists' names, such as
#'   `~ a:b + b:c`, or `~ .^2` for all pairs; or `NULL`, for independent lists.
#' @param subset A logical expression of the columns: the rows to use.
#' @param x A result of `fit_lists()`.
#' @param interval A string: `"profile"`, for the multinomial profile likelihood
#'   of Cormack (1992, Biometrics) as in Rcapture; `"lognormal"`; or `"wald"`.
#' @param level A number between 0 and 1: the confidence level.
#' @param census `NULL`, or a number: the holdings, affected or not.
#' @param ... Unused, and an error if given.
#' @return `fit_lists()` gives a fit of class `hiddenherd_lists`, for
#'   [compare_models()], [sensitivity()] and the
#'   [usual methods][hiddenherd_lists]. [popsize()] gives its usual result.
#' @seealso [overlapping-lists] for limits that do not rest on one model.
#' @examples
#' # Synthetic counts
#' found <- expand.grid(notified = 0:1, fallen = 0:1, abattoir = 0:1)[-1, ]
#' found$holdings <- c(80, 52, 31, 45, 14, 9, 7)
#' apart <- fit_lists(cbind(notified, fallen, abattoir) ~ 1, found, holdings)
#' linked <- update(apart, dependence = ~ notified:fallen)
#' popsize(linked)
#' anova(apart, linked)
#' compare_models(apart, linked)
#' @order 1
#' @export
fit_lists <- function(formula, data = NULL, weights = NULL, dependence = NULL,
                      subset = NULL) {
  check_given("formula")
  holdings <- read_lists(formula, data, column_arguments("weights", "subset"))
  warn_repeated_holdings(holdings, holdings$weight, 0 * holdings$rows, NULL)
  warn_unused_windows(holdings$data)
  terms <- read_dependence(dependence, holdings$lists)
  counts <- count_histories(holdings)[, 1]
  on <- history_matrix(holdings$lists)
  x <- history_design(on, terms)
  rownames(x) <- names(counts) <- history_names(on)
  kept <- holdings[c("lists", "frame", "rows", "weight", "data")]
  fit <- new_fit(c(kept, solve_lists(x, counts), list(
    call = match.call(), formula = formula, nobs = sum(counts),
    parts = list(dependence = terms)
  )), "hiddenherd_lists")
  check_identified(fit)
  fit$problems <- lists_problems(fit)
  report_problems(fit$problems)
  fit
}

# The intercept, the lists `on` which each row is, and the dependence's `terms`.
history_design <- function(on, terms) {
  products <- lapply(term_lists(terms), function(lists) {
    as.double(rowSums(on[, lists, drop = FALSE]) == length(lists))
  })
  x <- do.call(cbind, c(list("(Intercept)" = rep(1, nrow(on)), on), products))
  structure(x, assign = c(integer(1 + ncol(on)), seq_along(products)))
}

solve_lists <- function(x, counts) {
  found <- cpp_log_linear(x, counts, NA)
  names <- list(colnames(x), colnames(x))
  if (!found$converged) {
    found[c("covariance", "flat")] <- list(NA * diag(ncol(x)), t(x[0, ]))
  }
  link <- (x %*% found$parameters)[, 1]
  c(map_solution(`dimnames<-`(diag(ncol(x)), names), found), list(
    design = list(x = list(dependence = x), count = counts), solution = found,
    loglik = sum(stats::dpois(counts, exp(link), log = TRUE)),
    converged = found$converged, df = ncol(x)
  ))
}

# The histories that no holding has, and that the fit gives no chance.
impossible_histories <- function(fit) {
  drift <- fit$design$x$dependence %*% fit$solution$flat
  names(fit$design$count)[rowSums(drift^2) > 1e-8]
}

check_identified <- function(fit) {
  terms <- labels(fit$parts$dependence)
  missed <- fit$solution$missed
  if (length(terms) == 0 || !fit$converged || is.finite(missed)) {
    return(invisible())
  }
  raise_error("dependence", c(
    "These lists cannot identify the dependence {.code {terms}}.",
    x = "No holding is on exactly {.or {.val {impossible_histories(fit)}}}.",
    x = if (is.na(missed)) {
      "Any number of missed holdings then fits as well as any other."
    } else {
      "The number of missed holdings is then infinite."
    },
    i = "Drop a term, merge lists, or use the bounded range of {.fn popsize}."
  ))
}

lists_problems <- function(fit) {
  if (!fit$converged) {
    return(problem("convergence"))
  }
  if (any(fit$unsettled)) {
    problem("empty_histories",
      terms = names(which(fit$unsettled)), histories = impossible_histories(fit)
    )
  }
}

is_lists_fit <- function(x) inherits(x, "hiddenherd_lists")

dependence_text <- function(fit) {
  terms <- labels(fit$parts$dependence)
  if (length(terms) == 0) "independent" else paste(terms, collapse = " + ")
}

# A fit's rows in an order that does not depend on the order of its lists.
aligned_histories <- function(fit) {
  on <- history_matrix(fit$lists)[, sort(fit$lists, method = "radix")]
  order(on %*% 2^seq_along(fit$lists))
}

same_histories <- function(a, b) {
  counts <- function(fit) unname(fit$design$count[aligned_histories(fit)])
  setequal(a$lists, b$lists) && identical(counts(a), counts(b))
}
