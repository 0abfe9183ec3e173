# Tables of likelihood ratio tests, for every kind of fit.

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
compare_fits <- function(fits, test) {
  if (length(fits) == 1) {
    terms <- model_terms(fits[[1]])
    fits <- lapply(c(0, seq_len(nrow(terms))), function(kept) {
      refit_without(fits[[1]], terms[seq_len(nrow(terms)) > kept, ])
    })
    labels <- c("NULL", terms$label)
    heading <- "Terms added in turn"
    boundary <- FALSE
  } else {
    boundary <- c(FALSE, mapply(check_nested, fits[-length(fits)], fits[-1]))
    labels <- seq_along(fits)
    heading <- sprintf("Model %d: %s", labels, vapply(fits, fit_label, ""))
    fits <- lapply(fits, unpenalised)
  }
  if (has_design(fits[[1]])) {
    return(wald_table(fits[-length(fits)], fits[-1], labels[-1], heading))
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

# Tests each later fit against the first. `direction` is 1 if the later fits are
# the larger, and -1 if they are the smaller.
single_term_tests <- function(fits, labels, direction, test, k, heading) {
  if (!is_number(k)) refuse_argument("k", "a number", k)
  if (has_design(fits[[1]])) {
    return(wald_table(fits[-1], fits[1], labels, heading))
  }
  size <- vapply(fits, `[[`, 0, "df")
  loglik <- vapply(fits, converged_loglik, 0)
  df <- direction * c(NA, size[-1] - size[1])
  table <- data.frame(
    Df = df, AIC = k * size - 2 * loglik, row.names = c("<none>", labels)
  )
  gain <- direction * c(NA, loglik[-1] - loglik[1])
  new_anova(table, gain, df, FALSE, test, heading)
}

# A sampling design leaves no likelihood, so each pair of fits has a Wald test.
wald_table <- function(first, second, labels, heading) {
  found <- vapply(Map(list, first, second), function(pair) {
    pair <- pair[order(vapply(pair, `[[`, 0, "df"))]
    wald_test(pair[[1]], pair[[2]])
  }, numeric(3))
  table <- data.frame(
    Df = found[1, ], Den.Df = found[2, ], F = found[3, ], row.names = labels,
    "Pr(>F)" = stats::pf(
      found[3, ], found[1, ], found[2, ], lower.tail = FALSE
    ),
    check.names = FALSE
  )
  structure(table,
    heading = c("Wald tests that allow for the design\n", heading),
    class = c("anova", "data.frame")
  )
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
