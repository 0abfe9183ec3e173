# Signs in the records that finding a holding changes its later cases.

# The check of case_counts() for signs of control, with the `periods` in doubt
# among the numbers in `period`. The dates of several periods together raise
# about one false alarm in a hundred.
control_check <- function(holding, period, days, weight) {
  rows <- split_by(period, max(period))
  each <- vapply(rows, function(k) {
    own <- group_numbers(list(holding[k]))
    cases <- sum_cases(weight[k], own, max(own))
    scores <- if (!is.null(days) && !anyNA(days[k])) {
      cpp_date_scores(own, days[k], weight[k])
    }
    c(scores %||% c(0, 0), sum(cases == 1), length(cases))
  }, numeric(4))
  low <- each[1:2, , drop = FALSE] < stats::qnorm(0.005 / length(rows))
  single <- mostly_single(each[3, ], each[4, ], 50) |
    mostly_single(sum(each[3, ]), sum(each[4, ]))
  signs <- c(
    "a holding's cases are closer together than chance would put them",
    "holdings with one case were found early",
    "over three quarters of the holdings have only one case"
  )[c(rowSums(low) > 0, any(single))]
  doubted <- colSums(low) > 0 | single
  c(case_check(
    control_title, "control", sum(doubted),
    "In these records {typed(list_text(signs), 'words')}. Holdings may be
     culled, restricted or tested again once they are found, or cases may come
     in outbreaks. Either can make every estimate far too high or too low. Give
     `until`, the time for which a found holding is watched as before; or
     `until = Inf` if finding a holding changes nothing.", TRUE
  ), list(periods = which(doubted), signs = signs))
}

control_title <- "Periods with signs of culling or follow-up"

# Among fewer than `least` holdings, chance alone could give so many.
mostly_single <- function(single, holdings, least = 20) {
  holdings >= least & single > 0.75 * holdings
}

# What case_counts() left in the columns of `data` about control: whether it has
# `windows`, whether `until` was `stated` at all, and the rows with `signs`.
control_marks <- function(data) {
  window <- .subset2(data, "window")
  stated <- is.numeric(window) && !is.null(.subset2(data, "follow_up"))
  list(
    stated = stated, windows = stated && !all(window %in% Inf),
    signs = .subset2(data, "control_signs")
  )
}

warn_unused_windows <- function(data) {
  if (control_marks(data)$windows) {
    raise_warning("window", c(
      "These cases were counted with {.arg until}, but this estimate does not
       allow for holdings being watched for only a part of the period, and so
       is too high.",
      i = "Use {.code popsize(cases ~ 1, method = \"bounded\")}, or
           {.arg anchor}."
    ))
  }
}
