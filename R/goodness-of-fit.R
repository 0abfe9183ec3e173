#' Observed and fitted frequencies of a count model or a survey
#'
#' Compares the number of holdings with each count to the number that the model
#' expects, by Pearson's \eqn{\chi^2 = \sum (O - E)^2 / E} and by
#' \eqn{G = 2 \sum O \log(O/E)}.
#'
#' The last class is open, and starts at the data's first open class if there is
#' one. Counts above 100 are grouped. For the tests, neighbouring classes are
#' pooled until each expects `min_expected` holdings. The degrees of freedom are
#' the pooled classes, less one, less one for each linear predictor and two for
#' each further component of a mixture; with covariates they are approximate.
#'
#' Zelterman's and Chao's models claim nothing about counts above two, so only
#' the ones and twos are compared. With covariates, those holdings are cut into
#' up to five groups by their fitted rate, and the tests are those of Hosmer and
#' Lemeshow (1980, Communications in Statistics). [count_ratios()] shows how far
#' the larger counts are from one rate.
#'
#' A good fit to the observed counts does not show that the model is right about
#' the zeros.
#'
#' @section Surveys:
#' Each test's positives are compared with those expected, and the statistics
#' are binomial. A row of totals is a class of its own if it expects
#' `min_expected` positives and as many negatives; a weight repeats it. Other
#' rows, and single animals, are grouped by age, size of pool and covariates,
#' and neighbouring groups are pooled. Over 30 ages, or sets of covariates, are
#' cut into tenths. Pooling would hide small rows that differ, so a third test,
#' `"dispersion"`, then asks whether positives cluster in rows. Its statistic
#' has mean 0 and variance 1, and is that of the test which shows most.
#'
#' A confirmatory test is compared among the positives that it retested. With
#' `(1 | herd)`, the expected positives are those given each herd's own results,
#' and rows are always grouped; the herds' distribution is hardly tested. A
#' validation study's own results are not compared. A fit with a sampling design
#' is refused.
#'
#' The p-values are simulated, by drawing surveys from the fit and fitting each,
#' if there are several tests, herds, a validation study, more sets of
#' covariates than classes, or small classes: one that expects under 1, or over
#' a fifth that expect under 5. A simulated p-value is at least
#' `1 / (replicates + 1)`.
#'
#' [fit_prevalence()] makes a quick and cautious form of these tests, and warns
#' at 0.5%. Its silence is weaker evidence than a large p-value here.
#'
#' @param fit A `hiddenherd_fit` or a `hiddenherd_survey`.
#' @param min_expected A positive number: the least expected frequency of a
#'   pooled class.
#' @param replicates A whole number: how many surveys to simulate, if that is
#'   needed. With 0, a p-value is approximate, or `NA` with herds or several
#'   tests. Count models do not use it.
#' @param seed `NULL`, or a whole number that makes the simulation repeatable.
#' @return A list of class `hiddenherd_goodness`, with [print()],
#'   [as.data.frame()] and `plot()` methods:
#'   * `frequencies`, a data frame of each class's least `count`, its `label`,
#'     and the `observed` and `fitted` holdings;
#'   * `pooled`, the same after pooling;
#'   * `tests`, a data frame of `test`, `statistic`, `df` and `p_value`.
#'
#'   A survey's tables have no `count`. They add the `test`, the units `tested`,
#'   Pearson's `residual`, the mean `age`, the number of `rows` in the class,
#'   and its `repeats`, which the totals include. `replicates` is the number of
#'   surveys that were simulated.
#' @seealso [popsize()] or [prevalence()] for the answer from a fit that passes.
#' @examples
#' fit <- fit_truncated(cases ~ 1, snd_counts,
#'   weights = holdings, subset = year == 2002 & definition == "confirmed"
#' )
#' goodness_of_fit(fit)
#' plot(goodness_of_fit(fit), type = "rootogram")
#'
#' # Synthetic results from eight herds
#' bloods <- data.frame(elisa = c(11, 14, 9, 12, 17, 10, 8, 13))
#' survey <- fit_prevalence(elisa ~ 1, bloods, 60,
#'   sensitivity = 0.9, specificity = 0.99
#' )
#' goodness_of_fit(survey)
#' plot(goodness_of_fit(survey))
#' @export
goodness_of_fit <- function(fit, min_expected = 5, replicates = 499,
                            seed = NULL) {
  check_given("fit")
  if (!is_number(min_expected) || min_expected <= 0) {
    refuse_argument("min_expected", "a positive number", min_expected)
  }
  if (!is_number(replicates) || !replicates %in% 0:1e5) {
    refuse_argument("replicates", "a whole number from 0 to 100000", replicates)
  }
  model_goodness(fit, min_expected, replicates, seed)
}

#' @export
model_goodness.default <- function(fit, min_expected, replicates, seed) { # nolint
  fit <- check_fit(fit)
  if (is_local(fit$spec)) {
    return(local_goodness(fit))
  }
  frequencies <- fitted_frequencies(fit)
  group <- pool_classes(frequencies$fitted, min_expected)
  pooled <- frequency_table(
    frequencies$count[!duplicated(group)],
    sum_by(frequencies$observed, group, max(group)),
    sum_by(frequencies$fitted, group, max(group))
  )
  shapes <- 1 + sum(lengths(lapply(parts_of(fit$spec), `[[`, "link"))) +
    mixing_df(fit$solution)
  df <- nrow(pooled) - 1 - shapes
  structure(class = "hiddenherd_goodness", list(
    frequencies = frequencies, pooled = pooled,
    tests = frequency_tests(pooled$observed, pooled$fitted, df),
    model = model_title(fit$spec)
  ))
}

# Numbers the pooled classes from the left; a short last one joins the one
# before it.
pool_classes <- function(fitted, min_expected) {
  held <- Reduce(accumulate = TRUE, x = fitted, function(held, more) {
    if (held < min_expected) held + more else more
  })
  closed <- cumsum(held >= min_expected)
  pmin(c(0, closed)[seq_along(fitted)] + 1, max(closed, 1))
}

local_goodness <- function(fit) {
  used <- fit$design$weight > 0 & fit$design$count <= 2
  if (!any(used)) raise_error("empty", "No holding is in the likelihood.")
  design <- subset_design(fit$design, used)
  chance <- chance_of_two(fit, design)
  weight <- design$weight
  # Holdings with the same chance stay in one group.
  rank <- match(signif(chance, 10), sort(unique(signif(chance, 10))))
  below <- cumsum(c(0, sum_by(weight, rank, max(rank))))[rank]
  group <- as.integer(factor(floor(5 * below / sum(weight))))
  size <- max(group)
  each <- function(twos) {
    c(
      sum_by(weight * (1 - twos), group, size),
      sum_by(weight * twos, group, size)
    )
  }
  count <- rep(c(1, 2), each = size)
  table <- new_frame(list(
    count = count,
    label = paste0(count, if (size > 1) paste0(" in group ", seq_len(size))),
    observed = each(design$count == 2), fitted = each(chance)
  ))
  # A model with a coefficient for each chance fits exactly.
  df <- min(size - 2, max(rank) - ceiling(fit$df))
  some <- table$fitted > 0
  structure(class = "hiddenherd_goodness", list(
    frequencies = table, pooled = table,
    tests = frequency_tests(table$observed[some], table$fitted[some], df),
    model = model_title(fit$spec), local = TRUE
  ))
}

fitted_frequencies <- function(fit) {
  least <- likelihood_range(fit$spec)[1]
  used <- fit$design$weight > 0 & fit$design$count >= least
  if (!any(used)) raise_error("empty", "No holding is in the likelihood.")
  design <- subset_design(fit$design, used)
  view <- core_view(fit, design)
  count <- design$count
  weight <- design$weight
  last <- min(max(count), count[design$open])
  single <- as.double(seq(least, min(last, 100)))
  starts <- union(single, grouped_starts(count[count > 100 & count <= last]))
  exact <- cpp_expected(view, utils::head(single, -1), FALSE)
  at_least <- c(
    max(sum(weight) - sum(exact), 0),
    cpp_expected(view, setdiff(starts, single), TRUE)
  )
  frequency_table(
    starts, sum_by(weight, findInterval(count, starts), length(starts)),
    c(exact, pmax(-diff(c(at_least, 0)), 0))
  )
}

grouped_starts <- function(count) {
  if (length(count) == 0) {
    return(numeric())
  }
  unique(round(exp(seq(log(min(count)), log(max(count)), length.out = 12))))
}

frequency_table <- function(starts, observed, fitted) {
  plain <- function(x) format(x, scientific = FALSE, trim = TRUE)
  ends <- c(starts[-1] - 1, Inf)
  suffix <- ifelse(ends == Inf, "+", paste0("-", plain(ends)))
  label <- paste0(plain(starts), ifelse(ends == starts, "", suffix))
  new_frame(list(
    count = starts, label = label, observed = observed, fitted = fitted
  ))
}

frequency_tests <- function(observed, fitted, df) {
  seen <- observed > 0
  statistic <- c(
    sum((observed - fitted)^2 / fitted),
    max(2 * sum(observed[seen] * log(observed[seen] / fitted[seen])), 0)
  )
  df <- if (df >= 1) df else NA_real_
  data.frame(
    test = c("chi_square", "g"), statistic = statistic, df = df,
    p_value = stats::pchisq(statistic, df, lower.tail = FALSE)
  )
}

#' @export
as.data.frame.hiddenherd_goodness <- function(x, ...) {
  x$frequencies
}

#' @export
print.hiddenherd_goodness <- function(x, ...) {
  cat(x$model, ": holdings by number of cases\n\n", sep = "")
  print_with_notes(list(
    cases = x$pooled$label, observed = format_count(x$pooled$observed),
    fitted = format_size(x$pooled$fitted)
  ))
  cat("\n")
  lines <- sprintf("%s %.2f", c("Chi-square", "G"), x$tests$statistic)
  if (anyNA(x$tests$df)) {
    print_text(lines, "No p-value: the model leaves no degrees of freedom.")
  } else {
    p <- format.pval(x$tests$p_value, digits = 2, eps = 1e-4)
    print_text(paste0(lines, " on ", x$tests$df, " df, p-value ", p))
  }
  if (isTRUE(x$local)) {
    print_text(paste(
      "The model is of the ones and twos alone; any groups run from the lowest",
      "fitted rate to the highest. For the larger counts, use count_ratios()."
    ))
  }
  invisible(x)
}
