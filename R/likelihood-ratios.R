# Tables of likelihood ratio tests, for count and survey fits alike.
# `refit(fit, terms)` fits the same rows without some of model_terms().

model_terms <- function(fit) {
  do.call(rbind, lapply(names(fit$parts), function(part) {
    terms <- labels(fit$parts[[part]])
    data.frame(
      part = rep(part, length(terms)), term = seq_along(terms),
      label = paste0(part_prefix(fit, part), terms, recycle0 = TRUE),
      droppable = terms %in% stats::drop.scope(fit$parts[[part]])
    )
  }))
}

# One fit's terms in turn, or each of several fits against the one before.
# `nested(a, b)` stops unless two fits are nested, and returns whether the
# smaller is on the boundary of the larger.
compare_fits <- function(fits, refit, nested, label, test) {
  if (length(fits) == 1) {
    terms <- model_terms(fits[[1]])
    fits <- lapply(c(0, seq_len(nrow(terms))), function(kept) {
      refit(fits[[1]], terms[seq_len(nrow(terms)) > kept, ])
    })
    labels <- c("NULL", terms$label)
    heading <- "Terms added in turn"
    boundary <- FALSE
  } else {
    boundary <- c(FALSE, mapply(nested, fits[-length(fits)], fits[-1]))
    labels <- seq_along(fits)
    heading <- sprintf("Model %d: %s", labels, vapply(fits, label, ""))
    fits <- lapply(fits, unpenalised)
  }
  size <- vapply(fits, `[[`, 0, "df")
  loglik <- vapply(fits, converged_loglik, 0)
  df <- c(NA, diff(size))
  table <- data.frame(
    Parameters = size, logLik = loglik, AIC = 2 * (size - loglik), Df = df,
    row.names = labels
  )
  gain <- c(NA, diff(loglik)) * sign(df)
  new_anova(table, gain, abs(df), boundary, test, heading)
}

deletion_tests <- function(fit, scope, refit, test, k) {
  terms <- model_terms(fit)
  if (missing(scope)) {
    scope <- terms$label[terms$droppable]
  } else if (inherits(scope, "formula")) {
    count <- split_bar(stats::formula(fit))[[1]]
    scope <- labels(stats::terms(stats::update(count, scope)))
  }
  if (length(scope) > 0) check_choice(scope, terms$label, several = TRUE)
  fits <- lapply(c("", scope), function(label) {
    refit(fit, terms[terms$label == label, ])
  })
  single_term_tests(fits, scope, -1, test, k, "Single terms dropped")
}

# Tests each later fit against the first. `direction` is 1 if the later fits are
# the larger, and -1 if they are the smaller.
single_term_tests <- function(fits, labels, direction, test, k, heading) {
  if (!is_number(k)) refuse_argument("k", "a number", k)
  size <- vapply(fits, `[[`, 0, "df")
  loglik <- vapply(fits, converged_loglik, 0)
  df <- direction * c(NA, size[-1] - size[1])
  table <- data.frame(
    Df = df, AIC = k * size - 2 * loglik, row.names = c("<none>", labels)
  )
  gain <- direction * c(NA, loglik[-1] - loglik[1])
  new_anova(table, gain, df, FALSE, test, heading)
}

converged_loglik <- function(fit) {
  if (fit$converged) {
    return(fit$loglik)
  }
  raise_warning("convergence", "A model did not converge, so its test is NA.")
  NA_real_
}

ratio_p_value <- function(statistic, df, boundary = FALSE) {
  tail <- function(df) stats::pchisq(statistic, df, lower.tail = FALSE)
  p <- tail(df)
  boundary <- rep_len(boundary, length(p))
  p[boundary] <- ((p + tail(pmax(df - 1, 0))) / 2)[boundary]
  # A gain this small is the optimiser's distance from a boundary.
  p[which(statistic < 1e-6)] <- 1
  p[which(df == 0)] <- NA
  p
}

new_anova <- function(table, gain, df, boundary, test, heading) {
  if (check_choice(test, c("Chisq", "LRT", "none")) != "none") {
    table$LRT <- pmax(2 * gain, 0)
    table[["Pr(>Chi)"]] <- ratio_p_value(table$LRT, df, boundary)
  }
  heading <- c(
    "Likelihood ratio tests\n", heading,
    if (any(boundary)) "P-values allow for a null value on the boundary."
  )
  structure(table, heading = heading, class = c("anova", "data.frame"))
}
