#' Are cases proportional to holding size?
#'
#' Fits three nested models in \eqn{x = \log(\mathrm{size})}{x = log(size)} to
#' the same holdings, each with any other covariates of the formula:
#' * `proportional`, \eqn{\alpha + x}, in which size is an offset;
#' * `linear`, \eqn{\alpha + \beta_1 x};
#' * `quadratic`, \eqn{\alpha + \beta_1 x + \beta_2 x^2}.
#'
#' Each is tested against the one before by likelihood ratio. The choice
#' matters: wrongly assuming proportionality gives small holdings tiny rates,
#' and can double N.
#'
#' The quadratic turns at a size of \eqn{\exp(-\beta_1 / 2\beta_2)}, a peak if
#' \eqn{\beta_2 < 0}. Its interval is Fieller's, and runs from 0 to infinity
#' when \eqn{\beta_2} may be zero.
#'
#' The tests trust the family. Poisson tests are too ready to reject when counts
#' are overdispersed, so check with `family = "geometric"` or `"negbin"`.
#'
#' @param formula A formula with the count on the left, and on the right `1` or
#'   covariates other than size. Inflated models may have a part after `|`.
#' @param size A positive numeric column of `data`, unquoted, or an expression
#'   of the columns. Give the size itself: the models take its logarithm.
#' @param model A string: `"truncated"`, `"zelterman"`, `"chao"`,
#'   `"zero_inflated"` or `"one_inflated"`.
#' @param ... Further arguments of that model's fitting function, such as
#'   `family`, `weights`, `subset` or `incomplete`. `plot()` takes none.
#' @param interval A string: the kind of interval for N, as in [popsize()].
#' @param level A number between 0 and 1: the confidence level. The verdict's
#'   tests are at one minus this.
#' @inheritParams fit_truncated
#' @return A list of class `hiddenherd_proportion`, with [print()] and
#'   `plot()` methods:
#'   * `table`, which [as.data.frame()] also gives: for each `model`, its
#'     `loglik`, `df`, `aic` and `bic`, the `statistic` and `p_value` against
#'     the model before, and N's `estimate`, `lower`, `upper` and `note`;
#'   * `fits`, the three fits, by name;
#'   * `smooth`, a fourth fit with a [smooth][penalised] in \eqn{x}, which the
#'     plot draws; absent for inflated models, or under four distinct sizes;
#'   * `turning_point`, a data frame of its `estimate`, `lower` and `upper`,
#'     whether it is a `peak`, and whether it is `within` the sizes seen;
#'   * `preferred`, the simplest model that the tests allow;
#'   * `verdict`, the conclusion in words.
#' @references Böhning and Del Rio Vilas (2009), BMC Veterinary Research 5, 17.
#' @seealso [fit_chao()] to allow for size in N.
#' @examples
#' # Synthetic records
#' test <- proportionality(cases ~ 1, subset(snd_synthetic, year == 2002), size)
#' test
#' plot(test, lowess = TRUE)
#' plot(test, type = "groups")
#' @order 1
#' @export
proportionality <- function(formula, data = NULL, size, model = "truncated",
                            ..., interval = "lognormal", level = 0.95) {
  check_given("formula", "size")
  check_choice(model, c(
    "truncated", "zelterman", "chao", "zero_inflated", "one_inflated"
  ))
  interval_settings(interval, level)
  size <- rlang::quo_squash(rlang::enquo(size))
  formulas <- size_formulas(check_formula(formula), size)
  warn_logged_size(size, clean_data(data), environment(formula))
  name <- paste0("fit_", model)
  check_no_dots_but(names(formals(get(name))), ...)
  call <- match.call()
  call[c("size", "model", "interval", "level")] <- NULL
  call[[1]] <- as.name(name)
  once <- repeat_muffler()
  fits <- lapply(stats::setNames(nm = names(formulas)), function(each) {
    fit <- withCallingHandlers(
      get(name)(formulas[[each]], data, ...),
      hiddenherd_message = once, hiddenherd_warning = once
    )
    fit$call <- replace(call, "formula", formulas[each])
    fit
  })
  out <- list(
    table = size_table(fits, interval, level), fits = fits,
    turning_point = turning_point(fits$quadratic, size, level),
    size = size, level = level
  )
  out$smooth <- smooth_size(get(name), formula, size, fits$linear, data, ...)
  out$preferred <- preferred_model(out$table$p_value, level)
  out$verdict <- size_verdict(out)
  structure(out, class = "hiddenherd_proportion")
}

# The fit with a smooth in log size, or NULL if the model or the data allow
# none. It is silent, as the other fits have raised the data's warnings.
smooth_size <- function(fitter, formula, size, linear, data, ...) {
  log_size <- call("log", size)
  seen <- in_likelihood(linear) & linear$design$weight > 0
  # More knots would chase single holdings when counts are overdispersed.
  k <- min(length(unique(linear$frame[[deparse1(log_size)]][seen])), 5)
  if (k < 4 || !observation_of(linear$spec)$smooths) {
    return(NULL)
  }
  smooth <- bquote(. ~ . + s(.(log_size), bs = "cr", k = .(k)))
  fit <- tryCatch(
    suppressWarnings(suppressMessages(
      fitter(stats::update(formula, smooth), data, ...)
    )),
    hiddenherd_error = function(refusal) NULL
  )
  if (isTRUE(fit$converged)) {
    call <- replace(linear$call, "formula", list(fit$formula))
    replace(fit, "call", list(call))
  }
}

size_terms <- function(size) {
  log_size <- call("log", size)
  list(
    offset = call("offset", log_size), linear = log_size,
    square = call("I", call("^", log_size, 2))
  )
}

size_formulas <- function(formula, size) {
  refuse_penalised(
    list(penalised = if (!has_bar(formula)) split_penalised(formula)),
    "Likelihood ratio tests are"
  )
  count <- split_bar(formula)[[1]]
  if (any(c(".", all.vars(size)) %in% all.vars(count[[3]]))) {
    raise_error("formula", c(
      "The formula must not contain the size, or {.code .}.",
      i = "The three models add the size themselves."
    ))
  }
  terms <- size_terms(size)
  lapply(
    list(
      proportional = bquote(. ~ . + .(terms$offset)),
      linear = bquote(. ~ . + .(terms$linear)),
      quadratic = bquote(. ~ . + .(terms$linear) + .(terms$square))
    ),
    update_sides,
    old = formula
  )
}

size_table <- function(fits, interval, level) {
  table <- fit_table(fits, interval = interval, level = level)
  loglik <- vapply(fits, function(fit) converged_loglik(unpenalised(fit)), 0)
  table$statistic <- c(NA, pmax(2 * diff(unname(loglik)), 0))
  table$p_value <- ratio_p_value(table$statistic, c(NA, diff(table$df)))
  table[c(
    "model", "loglik", "df", "aic", "bic", "statistic", "p_value", "estimate",
    "lower", "upper", "note"
  )]
}

# Fieller's limits solve (b1 + 2 b2 x)^2 = z^2 Var(b1 + 2 b2 x).
turning_point <- function(fit, size, level) {
  names <- vapply(size_terms(size)[-1], deparse1, "")
  b <- unname(fit$coefficients[names])
  form <- outer(b, b) - normal_quantile(level)^2 * fit$vcov[names, names]
  ends <- c(-Inf, Inf)
  if (isTRUE(form[2, 2] > 0)) {
    root <- sqrt(max(form[1, 2]^2 - form[1, 1] * form[2, 2], 0))
    ends <- (-form[1, 2] + c(-1, 1) * root) / (2 * form[2, 2])
  }
  at <- -b[1] / (2 * b[2])
  if (anyNA(form)) ends <- at <- NA_real_
  seen <- range(fit$frame[[names[1]]][fit$design$weight > 0])
  data.frame(
    estimate = exp(at), lower = exp(ends[1]), upper = exp(ends[2]),
    peak = if (is.na(at)) NA else b[2] < 0,
    within = at >= seen[1] & at <= seen[2]
  )
}

preferred_model <- function(p_value, level) {
  rejects <- p_value < 1 - level
  if (isTRUE(rejects[3])) {
    return("quadratic")
  }
  c("proportional", "linear")[1 + rejects[2]]
}

#' @export
as.data.frame.hiddenherd_proportion <- function(x, ...) {
  x$table
}
