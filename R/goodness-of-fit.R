#' Observed and fitted frequencies of a count model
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
#' Zelterman's and Chao's models are compared with the Poisson that they imply.
#' They do not claim to fit counts above two, so they get no p-value.
#'
#' A good fit to the observed counts does not show that the model is right about
#' the zeros.
#'
#' @param fit A `hiddenherd_fit`.
#' @param min_expected A positive number: the least expected frequency of a
#'   pooled class.
#' @return A list of class `hiddenherd_goodness`, with [print()],
#'   [as.data.frame()] and `plot()` methods:
#'   * `frequencies`, a data frame of each class's least `count`, its `label`,
#'     and the `observed` and `fitted` holdings;
#'   * `pooled`, the same after pooling;
#'   * `tests`, a data frame of `test`, `statistic`, `df` and `p_value`.
#' @examples
#' fit <- fit_truncated(cases ~ 1, snd_counts,
#'   weights = holdings, subset = year == 2002 & definition == "confirmed"
#' )
#' goodness_of_fit(fit)
#' plot(goodness_of_fit(fit), type = "rootogram")
#' @export
goodness_of_fit <- function(fit, min_expected = 5) {
  check_given("fit")
  fit <- check_fit(fit)
  if (!is_number(min_expected) || min_expected <= 0) {
    refuse_argument("min_expected", "a positive number", min_expected)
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
  df <- if (is_local(fit$spec)) 0 else nrow(pooled) - 1 - shapes
  structure(class = "hiddenherd_goodness", list(
    frequencies = frequencies, pooled = pooled,
    tests = frequency_tests(pooled$observed, pooled$fitted, df),
    model = model_title(fit$spec)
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

# Numbers the pooled classes from the left; a short last one joins the one
# before it.
pool_classes <- function(fitted, min_expected) {
  group <- integer(length(fitted))
  current <- 1L
  held <- 0
  for (i in seq_along(fitted)) {
    group[i] <- current
    held <- held + fitted[i]
    if (held >= min_expected) {
      current <- current + 1L
      held <- 0
    }
  }
  pmin(group, max(current - 1L, 1L))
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
    print_text(lines, paste(
      "No p-value: the model is not fitted to every count, or leaves no",
      "degrees of freedom."
    ))
  } else {
    p <- format.pval(x$tests$p_value, digits = 2, eps = 1e-4)
    print_text(paste0(lines, " on ", x$tests$df, " df, p-value ", p))
  }
  invisible(x)
}
