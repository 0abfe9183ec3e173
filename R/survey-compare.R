# compare_strata() for the rows of prevalence().

#' @export
contrast_rows.hiddenherd_shares <- function(result, measure, ratio, # nolint
                                            reference) {
  check_choice(measure, "estimate")
  origin <- comparable_shares(result)
  labels <- stratum_names(share_labels(result))
  pairs <- stratum_pairs(
    labels, character(nrow(result)), reference,
    "Give the fit a covariate, or join results with `rbind()`."
  )
  r <- share_correlation(attr(result, "made"), origin, pairs$a, pairs$b)
  figures <- unclass(result)[c("estimate", "lower", "upper")]
  found <- subtract_rows(if (ratio) log_figures(figures) else figures, pairs, r)
  made <- attr(result, "made")[origin$table]
  error <- unlist(Map(function(table, row) table$error[row], made, origin$row))
  if (ratio) error <- error / result$estimate
  error <- difference_error(error[pairs$a], error[pairs$b], r)
  if (ratio) {
    found <- ratios_with_zero(lapply(found, exp), result, pairs)
    error <- error * found$estimate
  }
  note <- add_note(
    pair_notes(result, labels, pairs, ratio),
    r == 1 & result$estimate[pairs$a] == result$estimate[pairs$b],
    "The model takes these to be equal, so this is no finding of the survey."
  )
  new_result(list(
    stratum = labels[pairs$a], reference = labels[pairs$b],
    estimate = found$estimate, std_error = error, lower = found$lower,
    upper = found$upper, note = note
  ), "hiddenherd_contrasts", contrast_heading(made, ratio))
}

# The difference between each pair of rows, whose correlation is `r`.
subtract_rows <- function(figures, pairs, r) {
  down <- pmax(figures$estimate - figures$lower, 0)
  up <- pmax(figures$upper - figures$estimate, 0)
  reach <- function(a, b) {
    furthest_gap(list(down[a], up[a]), list(down[b], up[b]), r)
  }
  estimate <- figures$estimate[pairs$a] - figures$estimate[pairs$b]
  list(
    estimate = estimate, lower = estimate - reach(pairs$b, pairs$a),
    upper = estimate + reach(pairs$a, pairs$b)
  )
}

difference_error <- function(a, b, r) sqrt(pmax(a^2 + b^2 - 2 * r * a * b, 0))

# How far one row can rise above another. `a` and `b` list the distances down
# and up to the rows' limits, which the rows reach at scores of -1 and 1. The
# two scores lie on an ellipse of correlation `r`, and the gap is greatest where
# a score is 0 or at a tangent. With r = 0 this is Newcombe's limit. His formula
# with a term for r would move rows that rise together in opposite directions.
furthest_gap <- function(a, b, r) {
  move <- function(row, score) {
    ifelse(score == 0, 0, score * ifelse(score > 0, row[[2]], row[[1]]))
  }
  gap <- function(x, y) move(a, x) - move(b, y)
  side <- sqrt(1 - r^2)
  best <- pmax(gap(side, 0 * r), gap(0 * r, -side))
  for (u in a) {
    for (v in b) {
      size <- difference_error(u, v, r)
      tangent <- gap((u - r * v) / size, (r * u - v) / size)
      best <- pmax(best, replace(tangent, is.na(tangent) | size == 0, 0))
    }
  }
  # A limit that is missing or infinite makes the gap so too.
  apart <- a[[2]] + b[[1]]
  ifelse(is.finite(apart), best, apart)
}

# The rows' origin, if they are shares of one kind whose correlation is known.
comparable_shares <- function(result) {
  origin <- result_origin(result)
  made <- attr(result, "made")[unique(origin$table)]
  refuse <- function(wrong, advice) {
    raise_error("argument", c("The rows of {.arg result} {wrong}.", i = advice))
  }
  if (anyNA(origin$table)) {
    refuse(
      "are no longer as they were made",
      "Choose rows with {.code result[rows, ]}, and join them with {.fn rbind}."
    )
  }
  if (any(vapply(made, function(table) is.null(table$shared), NA))) {
    refuse(
      "do not record how they are correlated",
      "Only results of {.fn prevalence} do. If an earlier release saved this
       one, call {.fn prevalence} on its fit again."
    )
  }
  kinds <- lapply(made, function(table) c(table$above, table$heading$level))
  if (length(unique(kinds)) > 1) {
    refuse(
      "are not shares of one kind, with limits at one level",
      "Give each call the same {.arg of}, {.arg above} and {.arg level}."
    )
  }
  origin
}

# As stratum_correlation(), but one fit may have made several of the tables.
share_correlation <- function(made, origin, a, b) {
  r <- numeric(length(a))
  tables <- list(origin$table[a], origin$table[b])
  for (pairs in split(seq_along(a), tables, drop = TRUE)) {
    first <- made[[tables[[1]][pairs[1]]]]
    second <- made[[tables[[2]][pairs[1]]]]
    if (!identical(first$fit, second$fit)) next
    r[pairs] <- colSums(
      first$shared[[1]][, origin$row[a[pairs]], drop = FALSE] *
        second$shared[[2]][, origin$row[b[pairs]], drop = FALSE]
    )
  }
  # The same estimate in two tables comes from two surveys with equal counts.
  twins <- tables[[1]] != tables[[2]] & r > 1 - 1e-12
  r <- replace(r, is.na(r) | twins, 0)
  # Rows that the model makes equal must not differ by rounding.
  ifelse(abs(r) > 1 - 1e-12, sign(r), r)
}

# Where a is 0, the upper limit of a - kb is 0 if (kb)^2 = u^2 + k^2 (b - l)^2,
# in which u is a's upper limit and l is b's lower. That k is the ratio's limit.
ratios_with_zero <- function(found, result, pairs) {
  reach <- function(zero, other) {
    lower <- result$lower[other]
    result$upper[zero] / sqrt(lower * (2 * result$estimate[other] - lower))
  }
  top <- reach(pairs$a, pairs$b)
  at <- which(result$estimate[pairs$a] == 0 & !is.na(top))
  found$lower[at] <- 0
  found$upper[at] <- top[at]
  bottom <- 1 / reach(pairs$b, pairs$a)
  at <- which(result$estimate[pairs$b] == 0 & !is.na(bottom))
  found$lower[at] <- bottom[at]
  found$upper[at] <- Inf
  lapply(found, function(x) replace(x, is.na(x), NA))
}

# A doubt about either row is a doubt about their contrast. Each sentence of the
# rows' notes names all the rows that have it, so that it reads the same in
# every pair and makes one footnote.
pair_notes <- function(result, labels, pairs, ratio) {
  notes <- result$note %||% rep(NA_character_, nrow(result))
  sentences <- strsplit(notes, "(?<=[.]) (?=[A-Z])", perl = TRUE)
  note <- NA_character_
  for (sentence in setdiff(unlist(sentences), NA)) {
    has <- vapply(sentences, is.element, NA, el = sentence)
    if (!all(has)) sentence <- paste0(list_text(labels[has]), ": ", sentence)
    note <- add_note(note, has[pairs$a] | has[pairs$b], sentence)
  }
  zeros <- result$estimate[pairs$a] == 0 & result$estimate[pairs$b] == 0
  add_note(note, ratio & zeros, "Both estimates are 0, so there is no ratio.")
}

# `made` has the table that each row came from.
contrast_heading <- function(made, ratio) {
  subjects <- unique(vapply(made, `[[`, "", "subject"))
  subject <- subjects[which.min(nchar(subjects))]
  titles <- lapply(made, function(table) {
    substring(table$heading$title, nchar(table$subject) + 1)
  })
  level <- made[[1]]$heading$level
  list(
    title = paste0(
      if (ratio) "Ratios of the " else "Differences in the ", tolower(subject),
      if (!ratio) ", in percentage points",
      if (any(titles != "")) {
        paste0(", with ", percent_text(level), " intervals")
      }
    ),
    level = level, percent = !ratio,
    footer = if (length(unique(lapply(made, `[[`, "fit"))) > 1) {
      "Rows from separate fits are taken to be independent."
    }
  )
}
