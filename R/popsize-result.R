popsize_columns <- c(
  "method", "observed", "estimate", "std_error", "lower", "upper", "hidden",
  "completeness", "completeness_lower", "completeness_upper",
  "observed_hidden", "note"
)

# An estimate is a list of these fields, for one stratum or for several.
estimate_fields <- c(
  "observed", "hidden", "variance", "lower", "upper", "log_rate_error", "note",
  "doubtful"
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

# Correlations are only ever wanted within one estimate, so the factors of
# several can share rows, padded with zeros.
bind_shared <- function(estimates, order) {
  depth <- max(vapply(estimates, function(each) NROW(each$shared[[1]]), 0))
  if (depth == 0) {
    return(NULL)
  }
  lapply(1:2, function(k) {
    do.call(cbind, lapply(unname(estimates), function(each) {
      own <- each$shared[[k]]
      rbind(own, matrix(0, depth - NROW(own), length(each$observed)))
    }))[, order, drop = FALSE]
  })
}

new_popsize <- function(labels, method, estimates, settings, order = TRUE) {
  all <- lapply(bind_estimates(estimates), `[`, order)
  total <- all$observed + all$hidden
  note <- add_note(
    all$note, all$lower < all$observed,
    "The lower limit is under the number of holdings observed."
  )
  note <- add_note(
    note, all$hidden == 0 & is.na(note),
    "No holding is estimated to be hidden, so the interval has no width."
  )
  absurd <- all$hidden > 100 * pmax(all$observed, 1)
  note <- add_note(
    note, absurd,
    "Under 1 in 100 holdings would have been found, which is hard to believe."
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
  resampled <- settings$interval == "bootstrap"
  out <- new_result(
    columns, "hiddenherd_popsize",
    heading = list(
      interval = settings$interval, level = settings$level,
      variance = settings$variance,
      resample = if (resampled) settings$resample
    ),
    details = list(
      shared = bind_shared(estimates, order),
      draws = if (resampled) {
        bind_draws(estimates, settings$replicates)[, order, drop = FALSE]
      }
    )
  )
  warn_rows(out, absurd, "implausible", "came out absurdly large")
  warn_rows(out, is.na(total), "undefined", "could not be made")
  warn_rows(out, all$doubtful == 1, "interval", "lacked a sound interval")
  out
}

warn_rows <- function(result, applies, class, what) {
  rows <- which(applies)
  if (length(rows) == 0) {
    return(invisible())
  }
  where <- stratum_names(c(label_columns(result), list(result$method)))
  reasons <- paste0(where, ": ", result$note)[rows]
  shown <- utils::head(reasons, 3)
  raise_plain("warning", class, c(
    paste0(
      format_count(length(rows)), " of ", counted(nrow(result), "estimate"),
      " ", what, "."
    ),
    stats::setNames(shown, rep("x", length(shown))),
    i = if (length(rows) > 3) "The `note` column gives every reason."
  ))
}
