# Linear combinations of a result's rows, for contrasts and trends.

comparable_rows <- function(result) {
  origin <- original_rows(result, "result")
  if (nrow(result) > 0 && is.null(result_heading(result))) {
    raise_error(
      "argument", "The rows of {.arg result} differ in their intervals."
    )
  }
  origin
}

# Each row of `rows` lists the result's rows in one combination, and that of
# `factors` their multipliers. `scale(figures)` takes a list of `estimate`,
# `lower` and `upper` to the scale on which they are combined. `central` may
# give the rows' figures on that scale, in place of N's. A bounded range is
# combined at each of its ends, and the limits enclose them all. Combinations of
# the same rows may share them: `set` gives each one's row of `rows`.
combine_rows <- function(result, origin, rows, factors, scale, central = NULL,
                         set = seq_len(nrow(rows))) {
  made <- attr(result, "made")
  fitted <- !all(vapply(made, function(each) is.null(each$shared[[1]]), NA))
  pairs <- which(upper.tri(diag(ncol(rows))) & fitted, arr.ind = TRUE)
  correlation <- matrix(nrow = nrow(rows), row_correlation(
    made, origin, c(rows[, pairs[, 1]]), c(rows[, pairs[, 2]])
  ))
  rows <- rows[set, , drop = FALSE]
  pick <- function(x) matrix(x[rows], nrow(rows))
  # How far a combination moves, given each row's distances the same way and the
  # other way. Independent rows' distances add in squares.
  total <- function(outward, inward = outward, tie = 1) {
    terms <- function(x) replace(abs(factors) * pmax(x, 0), factors == 0, 0)
    if (nrow(pairs) == 0) {
      return(sqrt(rowSums(terms(outward)^2)))
    }
    ties <- sign(factors) * replace(tie, is.na(tie), 0)
    cpp_furthest_rise(terms(outward), terms(inward), ties, correlation, set)
  }
  combine <- function(figures, tie = 1) {
    figures <- lapply(figures, pick)
    down <- figures$estimate - figures$lower
    up <- figures$upper - figures$estimate
    fall <- ifelse(factors > 0, down, up)
    rise <- ifelse(factors > 0, up, down)
    value <- rowSums(factors * figures$estimate)
    list(
      estimate = value, lower = value - total(fall, rise, tie),
      upper = value + total(rise, fall, tie)
    )
  }
  of_total <- unclass(result)[c("estimate", "lower", "upper")]
  out <- combine(central %||% scale(of_total))
  ends <- lapply(range_ends(made, origin), function(end) {
    found <- combine(scale(end[1:3]), pick(end$tie))
    # An end with no estimate excludes nothing.
    list(
      lower = replace(found$lower, is.na(found$lower), -Inf),
      upper = replace(found$upper, is.na(found$upper), Inf),
      bounded = rowSums(is.na(pick(end$lower))) == 0
    )
  })
  if (length(ends) > 0) {
    at <- ends[[1]]$bounded
    widest <- function(side, extreme) {
      limits <- c(list(out$estimate), lapply(ends, `[[`, side))
      do.call(extreme, c(limits, na.rm = TRUE))[at]
    }
    out$lower[at] <- widest("lower", pmin)
    out$upper[at] <- widest("upper", pmax)
  }
  if (all(c("census", "completeness") %in% names(result))) {
    # N lies between the holdings observed and the census. Only a Wald limit may
    # be lower.
    extremes <- lapply(scale(list(
      estimate = result$estimate,
      lower = pmin(result$observed, result$lower, na.rm = TRUE),
      upper = result$census
    )), pick)
    out <- within_extremes(out, factors, extremes)
  }
  c(out, list(r = correlation, error = function(errors) total(pick(errors))))
}

# Keeps limits to what a combination could be, given each term's `extremes`.
within_extremes <- function(limits, factors, extremes) {
  extreme <- function(added, taken, unknown) {
    terms <- factors * ifelse(factors > 0, added, taken)
    sums <- rowSums(replace(terms, factors == 0, 0))
    replace(sums, is.na(sums), unknown)
  }
  limits$lower <- pmax(
    limits$lower, extreme(extremes$lower, extremes$upper, -Inf)
  )
  limits$upper <- pmin(
    limits$upper, extreme(extremes$upper, extremes$lower, Inf)
  )
  limits
}

# The figures of each row of a result at each end of its range, if it has one.
range_ends <- function(made, origin) {
  sizes <- vapply(made, function(each) length(each$figures[[1]]), 0)
  place <- (cumsum(sizes) - sizes)[origin$table] + origin$row
  ends <- lapply(made, `[[`, "ends")
  lapply(seq_len(max(lengths(ends[origin$table]))), function(k) {
    sapply(c("estimate", "lower", "upper", "tie"), function(field) {
      unlist(Map(function(stored, size) {
        if (k <= length(stored)) stored[[k]][[field]] else rep(NA_real_, size)
      }, ends, sizes))[place]
    }, simplify = FALSE)
  })
}

log_figures <- function(figures) lapply(figures, function(x) log(pmax(x, 0)))

# The correlation between each of the rows `a` and the matching row of `b`. Only
# rows of one fit have any, and one survey's `fit` may have made several tables.
row_correlation <- function(made, origin, a, b) {
  r <- numeric(length(a))
  tables <- list(origin$table[a], origin$table[b])
  for (pairs in split(seq_along(a), tables, drop = TRUE)) {
    both <- c(tables[[1]][pairs[1]], tables[[2]][pairs[1]])
    first <- made[[both[1]]]
    second <- made[[both[2]]]
    same <- identical(first[["fit"]] %||% both[1], second[["fit"]] %||% both[2])
    if (!same || is.null(first$shared[[1]])) next
    r[pairs] <- colSums(
      first$shared[[1]][, origin$row[a[pairs]], drop = FALSE] *
        second$shared[[2]][, origin$row[b[pairs]], drop = FALSE]
    )
  }
  # The same estimate in two tables comes from two surveys with equal counts,
  # and a row with no variance is correlated with nothing.
  twins <- tables[[1]] != tables[[2]] & r > 1 - 1e-12
  r <- replace(r, is.na(r) | twins, 0)
  # Rows that the model makes equal must not differ by rounding.
  ifelse(abs(r) > 1 - 1e-12, sign(r), r)
}
