#' Likelihood ratio tests for survey fits
#'
#' Tests whether prevalence differs between years, countries or other
#' covariates. `anova()` of one fit adds its terms in turn; of several, it tests
#' each against the one before, and they must be nested fits of the same rows
#' and curves. `drop1()` removes each term that no other contains.
#'
#' An accuracy fixed at 1 is on the boundary of a fit that estimates it, as is
#' a fit without herds of one with them, and that test's p-value allows for
#' this. All the p-values are approximate when
#' positives are few.
#'
#' With a `design`, each test is a Wald test of covariates, on the design's
#' degrees of freedom, as in `survey::regTermTest()`.
#'
#' @return A data frame of class `anova`.
#' @seealso [prevalence()] for the chosen fit's answer.
#' @examples
#' # Synthetic results of two surveys
#' years <- data.frame(year = c("2010", "2015"), n = 2000, elisa = c(141, 89))
#' anova(fit_prevalence(elisa ~ year, years,
#'   sampled = n, sensitivity = 0.9, specificity = 0.99
#' ))
#' @name anova.hiddenherd_survey
NULL

#' @export
refit_without.hiddenherd_survey <- function(fit, terms) { # nolint
  x <- Map(x = fit$design$x, part = names(fit$design$x), function(x, part) {
    kept <- !attr(x, "assign") %in% terms$term[terms$part == part]
    # Without an intercept, the first model of a sequence would be empty.
    if (any(kept)) x[, kept, drop = FALSE] else matrix(1, nrow(x))
  })
  solve_survey(set_survey_design(fit, x))
}

check_same_survey <- function(small, large) {
  given <- setdiff(seq_along(large$specificity), large$estimated + 1L)
  facts <- lapply(list(small, large), function(core) {
    list(
      core[c("ages", "age", "sampled", "weight", "positives")], core$confirms,
      core$validation[core$validation[, 2] > 0, ],
      core$sensitivity[, seq_along(core$specificity) %in% given]
    )
  })
  # An earlier release may have rounded the curves differently.
  if (!isTRUE(all.equal(facts[[1]], facts[[2]], tolerance = 1e-12))) {
    raise_error("comparison", "The fits must have the same rows and curves.")
  }
}

#' @export
check_nested.hiddenherd_survey <- function(a, b) { # nolint
  small <- if (a$df <= b$df) a$core else b$core
  large <- if (a$df <= b$df) b$core else a$core
  check_same_survey(small, large)
  pairs <- !duplicated(small$group + large$group * (max(small$group) + 1))
  in_small <- small$group[pairs] + 1L
  in_large <- large$group[pairs] + 1L
  within <- function(field, more = NULL) {
    is.null(small[[field]]) || (!is.null(large[[field]]) && spans(
      large[[field]][in_large, , drop = FALSE],
      cbind(small[[field]][in_small, , drop = FALSE], more)
    ))
  }
  fixed <- !is.na(large$specificity)
  nested <- all(
    identical(small$specificity[fixed], large$specificity[fixed]),
    small$estimated %in% large$estimated,
    is.null(small$herd) || identical(small$herd, large$herd),
    within("design", small$offset[in_small] - large$offset[in_large]),
    within("affected")
  )
  if (!nested) {
    raise_error("comparison", "Neither model is a special case of the other.")
  }
  1 %in% c(
    small$specificity[!fixed], small$sensitivity[, large$estimated + 1L]
  ) || is.null(small$herd) != is.null(large$herd) ||
    is.null(small$affected) != is.null(large$affected)
}
