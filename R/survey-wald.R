# Wald tests, which take the place of likelihood ratios under a sampling design.

#' @export
wald_test.hiddenherd_survey <- function(small, large) { # nolint
  pairs <- !duplicated(group_numbers(list(row_sets(small), row_sets(large))))
  columns <- function(fit, part) {
    working_designs(fit)[[part]][row_sets(fit)[pairs], , drop = FALSE]
  }
  # The directions of the large fit's parameters that the small one cannot take.
  lacking <- do.call(cbind, lapply(names(large$design$x), function(part) {
    left <- svd(
      qr.resid(qr(cbind(0, columns(small, part))), columns(large, part))
    )
    axes <- left$v[, left$d > 1e-6, drop = FALSE]
    in_block(survey_blocks(large), part, t(axes))
  }))
  df <- ncol(lacking)
  if (df != large$df - small$df) {
    refuse_design(large, "test of anything but its covariates")
  }
  left <- large$design_df + 1 - ncol(large$transform)
  value <- crossprod(lacking, large$maxima[[1]]$parameters)
  covariance <- qr(crossprod(lacking, survey_covariance(large) %*% lacking))
  statistic <- sum(value * qr.coef(covariance, value)) / df
  bounded <- any(is.infinite(target_logits(large$maxima, birth_target(large))))
  if (df > 0 && (bounded || left < 1 || is.na(statistic))) {
    raise_warning("boundary", c(
      "A Wald test is NA: a prevalence is on its boundary, or there are too few
       clusters.",
      i = "Use {.code compare_strata(prevalence(fit))}."
    ))
    statistic <- NA
  }
  c(df, left, statistic)
}
