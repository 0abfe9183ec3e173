#' Likelihood ratio tests for count models
#'
#' `anova()` of one fit adds its terms in turn; of several, it tests each
#' against the one before. `drop1()` removes each term that no other contains.
#' All the models of a table are fitted to the same holdings.
#'
#' Fits are compared only if they share their holdings and kind of likelihood,
#' and each is a special case of its neighbour. The Poisson lies on the boundary
#' of the negative binomial, and a model without inflation on that of one with
#' it. The null distribution is then an equal mixture of chi-squares with one
#' degree of freedom fewer and with the full number, which is conservative when
#' both boundaries are tested at once. The parameter that is added must be
#' constant: its covariates' effects do not exist under the null.
#'
#' @param object A `hiddenherd_fit`.
#' @param ... For `anova()`, further fits. Ignored by `drop1()`.
#' @param test A string. `"Chisq"` and `"LRT"` both give the likelihood ratio
#'   test, and `"none"` omits it.
#' @param scope A formula or character vector: the terms to drop.
#' @param k A number: the penalty for each parameter in the AIC.
#' @return A data frame of class `anova`.
#' @examples
#' # Synthetic records
#' fit <- fit_zelterman(cases ~ log(size) + country, snd_synthetic)
#' anova(fit)
#' drop1(fit)
#' @importFrom stats anova
#' @export
anova.hiddenherd_fit <- function(object, ..., test = "Chisq") {
  fits <- lapply(list(object, ...), check_fit, name = "...")
  if (length(fits) == 1) {
    terms <- model_terms(object)
    fits <- lapply(c(0, seq_len(nrow(terms))), function(kept) {
      refit_without(object, terms[seq_len(nrow(terms)) > kept, ])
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

#' @rdname anova.hiddenherd_fit
#' @importFrom stats drop1
#' @export
drop1.hiddenherd_fit <- function(object, scope, test = "Chisq", k = 2, ...) {
  if (!is_number(k)) refuse_argument("k", "a number", k)
  terms <- model_terms(object)
  if (missing(scope)) {
    scope <- terms$label[terms$droppable]
  } else if (inherits(scope, "formula")) {
    scope <- labels(stats::terms(stats::update(stats::formula(object), scope)))
  }
  if (length(scope) > 0) check_choice(scope, terms$label, several = TRUE)
  fits <- c(list(unpenalised(object)), lapply(scope, function(label) {
    refit_without(object, terms[terms$label == label, ])
  }))
  size <- vapply(fits, `[[`, 0, "df")
  loglik <- vapply(fits, converged_loglik, 0)
  df <- c(NA, size[1] - size[-1])
  table <- data.frame(
    Df = df, AIC = k * size - 2 * loglik, row.names = c("<none>", scope)
  )
  gain <- c(NA, loglik[1] - loglik[-1])
  new_anova(table, gain, df, FALSE, test, "Single terms dropped")
}

model_terms <- function(fit) {
  do.call(rbind, lapply(names(fit$parts), function(part) {
    own <- labels(fit$parts[[part]])
    data.frame(
      part = rep(part, length(own)), term = seq_along(own),
      label = paste0(part_prefix(part), own, recycle0 = TRUE),
      droppable = own %in% stats::drop.scope(fit$parts[[part]])
    )
  }))
}

# Refits on the same rows, so that holdings which lack only a dropped covariate
# do not come back.
refit_without <- function(fit, terms) {
  design <- fit$design
  for (part in unique(terms$part)) {
    x <- design$x[[part]]
    kept <- !attr(x, "assign") %in% terms$term[terms$part == part]
    design$x[[part]] <- x[, kept, drop = FALSE]
  }
  fit_design(replace(fit$spec, "penalty", "none"), design, fit$max_iterations)
}

converged_loglik <- function(fit) {
  if (fit$converged) {
    return(fit$loglik)
  }
  raise_warning("convergence", "A model did not converge, so its test is NA.")
  NA_real_
}

fit_label <- function(fit) {
  paste0(deparse1(fit$formula), " (", model_title(fit$spec), ")")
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
