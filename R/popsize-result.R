popsize_columns <- c(
  "method", "observed", "estimate", "std_error", "lower", "upper", "hidden",
  "completeness", "completeness_lower", "completeness_upper",
  "observed_hidden", "note"
)

# An estimate is a list of these fields, for one stratum or for several.
estimate_fields <- c(
  "observed", "hidden", "variance", "lower", "upper", "log_rate_error", "note"
)

no_estimate <- function(observed, note) {
  list(observed = observed, note = note)
}

# `text` is evaluated only if it is needed.
add_note <- function(note, applies, text) {
  note <- rep_len(note, length(applies))
  applies <- which(applies)
  if (length(applies) > 0) {
    text <- rep_len(text, length(note))[applies]
    before <- note[applies]
    note[applies] <- ifelse(is.na(before), text, paste(before, text))
  }
  note
}

bind_estimates <- function(estimates) {
  all <- lapply(stats::setNames(nm = estimate_fields), function(field) {
    unlist(use.names = FALSE, lapply(estimates, function(each) {
      rep_len(each[[field]] %||% NA_real_, length(each$observed))
    }))
  })
  undefined <- is.na(all$hidden)
  for (field in c("hidden", "variance", "lower", "upper")) {
    all[[field]][undefined] <- NA
  }
  all
}

new_popsize <- function(labels, method, estimates, settings) {
  all <- bind_estimates(estimates)
  total <- all$observed + all$hidden
  note <- add_note(
    all$note, all$lower < all$observed,
    "The lower limit is under the number of holdings observed."
  )
  note <- add_note(
    note, all$hidden == 0 & is.na(note),
    "No holding is estimated to be hidden, so the interval has no width."
  )
  columns <- c(
    labels,
    list(
      method = method, observed = all$observed, estimate = total,
      std_error = sqrt(all$variance), lower = all$lower, upper = all$upper,
      hidden = all$hidden, completeness = all$observed / total
    ),
    completeness_limits(all, settings),
    list(observed_hidden = all$observed / all$hidden, note = note)
  )
  out <- new_frame(
    columns, "hiddenherd_popsize",
    interval = settings$interval, level = settings$level
  )
  warn_undefined(out)
  out
}

# The stratum columns of a result are those before `first`.
label_columns <- function(x, first = "method") {
  unclass(x)[seq_len(match(first, names(x)) - 1)]
}

warn_undefined <- function(result) {
  rows <- which(is.na(result$estimate))
  if (length(rows) == 0) {
    return(invisible())
  }
  where <- stratum_names(c(label_columns(result), list(result$method)))
  reasons <- paste0(where, ": ", result$note)[rows]
  shown <- sprintf("{reasons[%d]}", seq_len(min(length(reasons), 3)))
  raise_warning("undefined", c(
    "{length(rows)} of {nrow(result)} estimate{?s} could not be made.",
    stats::setNames(shown, rep("x", length(shown))),
    i = if (length(rows) > 3) "The {.field note} column gives every reason."
  ))
}
