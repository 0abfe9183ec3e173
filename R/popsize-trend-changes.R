# The figures of a trend. Each is a linear combination of the logarithms of a
# group's periods, which `combine(rows, factors)` works out with its limits.

# The columns of a trend, from each group's `members`: its rows of `points`.
trend_changes <- function(points, members, combine, level) {
  periods <- lengths(members)
  times <- lapply(members, function(rows) points$when[rows])
  # A group with fewer periods repeats its rows, with multipliers of zero.
  width <- max(periods)
  rows <- t(vapply(members, function(x) rep_len(x, width), integer(width)))
  rows[periods == 0, ] <- 1L
  slopes <- t(vapply(times, function(when) {
    centred <- when - mean(when)
    c(centred / sum(centred^2), numeric(width - length(when)))
  }, numeric(width)))
  from_end <- function(back) {
    rows[cbind(seq_along(periods), pmax(periods - back, 1))]
  }
  last_two <- cbind(from_end(0), from_end(1))
  change <- function(rows, factors) {
    split_change(points, rows, factors, combine, periods < 2)
  }
  average <- change(rows, slopes)
  latest <- change(last_two, cbind(rep(1, length(periods)), -1))
  names(latest) <- c("latest", paste0("latest_", names(latest)[-1]))
  steady <- is_steady(points, rows, times, combine, level)
  period <- function(row, least) replace(points$when[row], periods < least, NA)
  extreme <- function(sign) {
    value <- sign * (points$estimate / points$unit)[rows]
    place <- max.col(matrix(value, nrow(rows)), "first")
    period(rows[cbind(seq_along(periods), place)], 1)
  }
  c(
    average[1:3], list(steady = replace(steady, is.na(average$estimate), NA)),
    average[-(1:3)], latest, list(
      first_period = period(rows[, 1], 1),
      previous_period = period(last_two[, 2], 2),
      latest_period = period(last_two[, 1], 1),
      highest_period = extreme(1), lowest_period = extreme(-1),
      periods = periods,
      part_periods = tabulate(points$group[points$part], length(periods))
    )
  )
}

# A factor of change in the measure, in the holdings found, and in completeness,
# which is their quotient. The holdings found are known, and so have no limits.
split_change <- function(points, rows, factors, combine, undefined) {
  as_factor <- function(x) replace(exp(x), undefined | is.na(x), NA)
  as_estimate <- function(x) as_factor(replace(x, !is.finite(x), NA))
  change <- combine(rows, factors)
  found <- rowSums(factors * log(points$observed / points$unit)[rows])
  found[!is.finite(found)] <- NA
  list(
    estimate = as_estimate(change$estimate), lower = as_factor(change$lower),
    upper = as_factor(change$upper), found = as_estimate(found),
    completeness = as_estimate(found - change$estimate),
    completeness_lower = as_factor(found - change$upper),
    completeness_upper = as_factor(found - change$lower)
  )
}

# Whether each group's periods lie on a line, within chance. That is NA with
# under three periods.
is_steady <- function(points, rows, times, combine, level) {
  steady <- rep(NA, length(times))
  tested <- which(lengths(times) > 2)
  if (length(tested) == 0) {
    return(steady)
  }
  each <- lapply(times[tested], departures, ncol(rows))
  tests <- vapply(each, nrow, 0L)
  set <- rep(seq_along(tested), tests)
  rows <- rows[tested, , drop = FALSE]
  factors <- do.call(rbind, each)
  found <- combine(rows, factors, set = set)
  size <- abs(found$estimate)
  # The standard error comes from the limit that is on the side of the line.
  limit <- ifelse(found$estimate > 0, found$lower, found$upper)
  variance <- ((found$estimate - limit) / normal_quantile(level))^2 +
    rowSums(factors^2 / points$estimate[c(rows[set, ])])
  critical <- stats::qnorm(0.01 / 2 / tests[set], lower.tail = FALSE)
  departs <- size > pmax(critical * sqrt(variance), log(1.05))
  replace(steady, tested, !seq_along(tested) %in% set[which(departs)])
}

# The multipliers, in `width` columns, of each way to depart from a line: a row
# for each period's residual, and one for the depth of a parabola. With three
# periods, these are all the same test.
departures <- function(when, width) {
  centred <- when - mean(when)
  residuals <- qr.resid(qr(cbind(1, centred)), diag(length(when)))
  bend <- drop(residuals %*% centred^2)
  out <- rbind(
    bend / sum(bend^2) * diff(range(bend)), if (length(when) > 3) residuals
  )
  cbind(out, matrix(0, nrow(out), width - length(when)))
}
