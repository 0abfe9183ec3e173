#' Holdings that are culled or followed up once they are found
#'
#' The usual estimates take it that finding a holding changes nothing. Culling
#' removes its later cases, and makes them too high; follow-up testing adds
#' cases, and makes them too low. [popsize()] has two ranges that allow for
#' both. `vignette("intervals")` says which suits which programme, and has their
#' record. Both are our own constructions; the idea of an anchor stream is that
#' of Lyles and others.
#'
#' @section The window:
#' Count the cases with `case_counts(until = )`, and use `method = "bounded"`.
#' The range then rests on which holdings had a second case while they were
#' still watched as before, allowing for the length of each one's window. It
#' takes no covariates, `tested` or `min_count`.
#'
#' It is exact for gamma rates that are steady through the period. **It fails
#' where a sharp season meets very unequal rates, and where many holdings become
#' affected during the period.** If holdings are controlled within a week, no
#' window is left, and the range is from the number found upwards.
#'
#' @section The anchor:
#' If one stream is a survey that visits holdings drawn at random, evenly over
#' the period, `anchor = c(survey = 0.1)` gives the total from each holding's
#' first detection alone. It needs no bound on heterogeneity.
#'
#' **The share is of holdings, and never of animals**: the share of all holdings
#' drawn, times the chance that a visit finds an affected one. A survey of a
#' tenth of the animals at abattoirs or among fallen stock reaches far more than
#' a tenth of the holdings, and with 0.1 the total would be up to twice too
#' high. For such a stream give `list(survey = c(0.1, 1))`, the range from that
#' fraction to 1. A range, or records without dates, give limits and no
#' estimate.
#'
#' If the survey was first to find \eqn{x} holdings and visits a share
#' \eqn{\pi}, the total is \eqn{x/\pi + \sum (1 - t)/(1 - \pi t)}. The sum is
#' over the holdings first found another way, when a share \eqn{t} of the period
#' had passed. The limits are negative binomial. If holdings become affected
#' during the period, the survey must come at its end: `anchor_at_end = TRUE`.
#'
#' @seealso [case_counts()] for `until`, and [bounded] for the range itself.
#' @examples
#' # Synthetic cases on 500 holdings, each restricted 60 days after its first
#' cases <- read.csv(
#'   system.file("extdata", "synthetic_programme.csv", package = "hiddenherd")
#' )
#' holdings <- case_counts(cases, holding,
#'   date = date, stream = stream, until = 60,
#'   from = "2023-01-01", to = "2023-12-31"
#' )
#' popsize(cases ~ 1, holdings, method = "bounded")
#' popsize(cbind(notified, fallen, abattoir, survey) ~ 1, holdings,
#'   anchor = c(survey = 0.1)
#' )
#' @name control
NULL

# Notes the strata in which the records show signs of control, unless the
# estimate allows for it. A total has those of the strata that are `chosen`.
flag_control <- function(estimates, strata, settings, chosen = NULL) {
  if (!is.null(settings$control)) {
    return(estimates)
  }
  signs <- if (is.null(chosen)) strata$signs else any(strata$signs[chosen])
  unused <- rep(isTRUE(strata$windows), if (is.null(chosen)) strata$size else 1)
  estimates <- flag_strata(estimates, "control_signs", signs)
  estimates <- flag_strata(estimates, "window_unused", unused)
  # The dates' signs say it already, and `until` settles it.
  lapply(estimates, function(x) {
    noted <- x$problems$control_signs$applies %||% FALSE
    flag(x, "mostly_single", x$single & !noted & !isTRUE(strata$stated))
  })
}

# A column that case_counts() made, in the holdings' rows.
finding_column <- function(holdings, name) {
  x <- holdings$data[[name]]
  if (!is.numeric(x) || any(x < 0 | x > 1, na.rm = TRUE)) {
    raise_error("until", "{.var {name}} is no longer as {.fn case_counts} made
      it, a share of the period.")
  }
  as.double(x[holdings$rows])
}

# An estimate from a matrix that the core gives for each of some `ends`, the
# first being that of the estimate itself.
range_estimate <- function(observed, found) {
  known <- function(x) replace(x, is.na(x), NA)
  ends <- lapply(found[c(min(2, length(found)), length(found))], function(x) {
    list(hidden = known(x[, 1]), lower = x[, 3], upper = x[, 4], tie = 0)
  })
  list(
    observed = observed, hidden = known(found[[1]][, 1]),
    variance = known(found[[1]][, 2]), ends = function(level) ends
  )
}

refuse_with_windows <- function(what) {
  raise_error("until", c(
    "The range from windows cannot take {typed(what, 'words')}.",
    i = "Use {.code popsize(cases ~ 1, method = \"bounded\")}, and {.arg by}
         for any groups."
  ))
}

# The bounded range of holdings that were counted with `until`.
bounded_windows <- function(holdings, strata, settings) {
  counted <- holdings$data[["cases"]][holdings$rows] %||% holdings$count
  unusable <- c(
    covariates = has_covariates(holdings$parts$count),
    "`tested`" = !is.null(holdings$parts$tested),
    "`min_count`" = settings$min_count != 1,
    "any count but `cases`" = any(holdings$open, counted != holdings$count)
  )
  if (any(unusable)) refuse_with_windows(names(which(unusable))[1])
  window <- finding_column(holdings, "window")
  rows <- list(
    stratum = strata$index, count = holdings$count, window = window,
    rest = pmax(1 - finding_column(holdings, "first_time") - window, 0)
  )
  total <- function(x) sum_by(holdings$weight * x, strata$index, strata$size)
  undated <- total(is.na(rows$rest)) > 0
  used <- which(rows$count <= 2 & !undated[strata$index])
  alike <- group_numbers(lapply(rows, `[`, used))
  rows <- lapply(rows, `[`, used[is_first(alike)])
  rows$weight <- sum_by(holdings$weight[used], alike, max(alike, 0))
  v <- settings$heterogeneity
  found <- lapply(c(mean(v), v), function(v) {
    cpp_window_range(rows, strata$size, v, normal_quantile(settings$level))
  })
  no_second <- total(holdings$count > 1) == 0 & !undated
  found <- lapply(found, function(x) {
    x[no_second, 3] <- 0
    x
  })
  out <- flag(range_estimate(total(1), found), "undated", undated)
  out <- flag(out, "no_second", no_second)
  flag(out, "no_twos", is.na(out$hidden) & !undated & !no_second)
}

# `stated` names the arguments of popsize() that the user gave.
check_anchor_call <- function(anchor, lists, stated) {
  if (is.null(anchor) && "anchor_at_end" %in% stated) {
    refuse_argument("anchor", "given with `anchor_at_end`", anchor)
  }
  unusable <- setdiff(stated, "anchor_at_end")
  if (!is.null(anchor) && (!lists || length(unusable) > 0)) {
    raise_error("argument", c(
      "{.arg anchor} needs the streams, as in {.code cbind(notified, survey) ~
       1}, and no assumption about them.",
      x = if (lists) "It takes no {.arg {unusable}}."
    ))
  }
}

# The anchor's `stream` among the `lists`, and the two ends of its `share`.
read_anchor <- function(anchor, at_end, lists) {
  share <- if (length(anchor) == 1) anchor[[1]]
  if (!rlang::is_named(anchor) || !length(share) %in% 1:2 ||
    !all_within(share, 1e-9, 1) || is.unsorted(share)) {
    refuse_argument("anchor", paste(
      "the share of all holdings (not of animals) that one stream visits,",
      "above 0 and up to 1, as in c(survey = 0.1) or list(survey = c(0.02, 1))"
    ), anchor)
  }
  stream <- same_name(names(anchor), lists)
  list(
    stream = check_choice(stream, lists, "names(anchor)"),
    share = range(share), at_end = check_flag(at_end, "anchor_at_end")
  )
}

anchored_total <- function(holdings, strata, anchor, settings) {
  total <- function(x) sum_by(holdings$weight * x, strata$index, strata$size)
  bit <- 2^(match(anchor$stream, holdings$lists) - 1)
  history <- holdings$frame$history
  time <- NA * history
  first <- holdings$data[["first_stream"]][holdings$rows] %||% time
  first <- tidy_labels(as.character(first))
  if (!is.null(holdings$data[["first_time"]])) {
    time <- finding_column(holdings, "first_time")
  }
  # Without dates, only a holding that no other stream found was surely first.
  named <- on_distinct(first, function(x) {
    label_key(make.names(x)) == label_key(make.names(anchor$stream))
  })
  if (!any(named) && any(!is.na(first) & history == bit)) {
    raise_error("argument", "{.arg anchor} must be one of the streams in
      {.var first_stream}, under its own name.")
  }
  surely <- ifelse(is.na(first), history == bit, named)
  maybe <- ifelse(is.na(first) & !anchor$at_end, history %/% bit %% 2, surely)
  if (anchor$at_end) time[] <- 0
  others <- function(chosen, share, undated) {
    stands_for <- (1 - time) / (1 - share * time)
    total((!chosen) * replace(stands_for, is.na(time), undated))
  }
  found <- cpp_anchor_range(level = settings$level, cbind(
    total(1), total(surely), total(maybe), others(surely, anchor$share[2], 0),
    others(maybe, anchor$share[1], 1), anchor$share[1], anchor$share[2]
  ))
  out <- range_estimate(total(1), list(found))
  out <- flag(out, "anchor_range", is.na(out$hidden))
  flag(out, "anchor_share", found[, 4] == 0 & anchor$share[1] < 1)
}

anchor_assumption <- function(anchor) {
  paste0(
    "This assumes that the stream \"", anchor$stream, "\" reached a random ",
    paste(unique(percent_text(anchor$share)), collapse = " to "), " of all ",
    "holdings (not of animals), ",
    if (anchor$at_end) "at the end of" else "evenly over",
    " the period, and found every affected one among them."
  )
}
