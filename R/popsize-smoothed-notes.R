# What a reader must know about a smoothed estimate.

smoothing_notes <- function(fit, method, undefined, separated) {
  note <- add_note(NA_character_, separated, separation_text(fit))
  note <- add_note(
    note, undefined & !separated,
    "A rate is estimated at or near zero, which hides any number of holdings."
  )
  caveat <- switch(method,
    mixture = if (!all(undefined)) check_near_zero(fit),
    robbins = robbins_caveat(fit$design)
  )
  caveat <- paste(
    c(caveat, if (method != "robbins") prior_caveat(fit)), collapse = " "
  )
  add_note(note, !undefined & caveat != "", caveat)
}

prior_caveat <- function(fit) {
  design <- fit$design
  classes <- length(unique(design$count[design$weight > 0]))
  alike <- identical(nrow(fit$components), 1L) & !is.null(design$stratum) &
    !has_covariates(fit$parts$count)
  c(
    if (alike) "With one rate for all, every area has the same completeness.",
    if ("theta_zero" %in% fit$boundary) {
      "The prior's theta is 0, so the counts allow far more hidden holdings."
    },
    if (is_mixture(fit$spec) && any(design$open) && fit$df >= classes - 1) {
      "The classes are too few to determine the mixture; others fit as well."
    }
  )
}

robbins_caveat <- function(design) {
  seen <- design$count[design$weight > 0 & !design$open]
  hidden <- any(design$open & design$count <= 2 & design$weight > 0)
  if (1 %in% seen && (hidden || !2 %in% seen)) {
    paste(
      "With no count of holdings with 2 cases, the ones stand for no hidden",
      "holdings, so this is far too low."
    )
  }
}

check_near_zero <- function(fit) {
  mixing <- fit$solution$mixing
  rates <- exp(outer(row_values(fit, "predictor"), mixing$log_rate, `+`))
  each <- colSums(fit$design$weight / expm1(rates)) / sum(fit$design$weight)
  share <- mixing$weight * each / sum(mixing$weight * each)
  if (length(each) == 1 || !isTRUE(sum(share[each > 9]) > 0.5)) {
    return(NULL)
  }
  text <- paste0(
    "A component with a rate near zero gives ",
    round(100 * sum(share[each > 9])),
    "% of the hidden holdings, so this estimate is unstable."
  )
  raise_warning("unstable", c("{text}", i = "Prefer {.val smoothed}."))
  text
}
