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
  found <- combine_rows(
    result, origin, as.matrix(pairs), cbind(rep(1, nrow(pairs)), -1),
    if (ratio) log_figures else identity
  )
  equal <- found$r[, 1] == 1
  made <- attr(result, "made")[origin$table]
  error <- unlist(Map(function(table, row) table$error[row], made, origin$row))
  error <- found$error(if (ratio) error / result$estimate else error)
  if (ratio) {
    found <- ratios_with_zero(lapply(found[1:3], exp), result, pairs)
    error <- error * found$estimate
  }
  note <- add_note(
    pair_notes(result, labels, pairs, ratio),
    equal & result$estimate[pairs$a] == result$estimate[pairs$b],
    "The model takes these to be equal, so this is no finding of the survey."
  )
  new_result(list(
    stratum = labels[pairs$a], reference = labels[pairs$b],
    estimate = found$estimate, std_error = error, lower = found$lower,
    upper = found$upper, note = note
  ), "hiddenherd_contrasts", contrast_heading(made, ratio))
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
  limited <- vapply(made, function(table) !all(is.na(table$figures$lower)), NA)
  level <- made[[1]]$heading$level
  list(
    title = paste0(
      if (ratio) "Ratios of the " else "Differences in the ", tolower(subject),
      if (!ratio) ", in percentage points",
      if (any(limited)) paste0(", with ", percent_text(level), " intervals")
    ),
    level = level, percent = !ratio, ratio = ratio,
    footer = if (length(unique(lapply(made, `[[`, "fit"))) > 1) {
      "Rows from separate fits are taken to be independent."
    }
  )
}
