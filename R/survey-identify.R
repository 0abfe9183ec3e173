# Whether a survey's design can tell prevalence from unknown accuracies.

# The scores of any data lie in the directions that the design can identify, so
# those of surveys drawn at an arbitrary point show whether that is all of them.
check_identifiable <- function(fit) {
  free <- free_accuracies(fit$core)
  if (length(free) == 0) {
    return(invisible())
  }
  probe <- probe_survey(fit$core)
  coefficients <- seq_len(ncol(probe$design))
  scores <- drawn_scores(probe, c(coefficients, length(coefficients) + free))
  rank <- function(x) sum(svd(x, 0, 0)$d > 1e-9)
  needed <- rank(scores[coefficients, , drop = FALSE]) + length(free)
  if (rank(scores) < needed) refuse_unidentifiable()
}

# The places, among the accuracies, of those that only the survey can inform.
free_accuracies <- function(core) {
  used <- colSums(!is.na(core$positives)) > 0
  unknown <- c(is.na(core$specificity) & used, used[core$estimated + 1L])
  setdiff(which(unknown), which(core$validation[, 2] > 0))
}

# A small survey of single animals that identifies what this one does.
probe_survey <- function(core) {
  kinds <- group_numbers(c(
    core[c("group", "age")], list(pmin(core$sampled, 2)),
    asplit(units_tested(core) == 0, 2)
  ))
  rows <- which(!duplicated(kinds) & core$sampled > 0)
  rows <- rows[unique(spread_rows(rep(1, length(rows)), 2000))]
  probe <- survey_rows(core, rows)
  if (!is.null(core$herd)) probe <- two_populations(probe)
  probe[c("herd", "herd_weight", "affected", "validation")] <- NULL
  single_animals(probe)
}

# Herds count as two populations: the normal curve must not do the work.
two_populations <- function(core) {
  rows <- seq_along(core$group)
  out <- survey_rows(core, c(rows, rows))
  out$group <- c(core$group, core$group + length(core$share))
  out$design <- rbind(cbind(core$design, 1), cbind(core$design, 0))
  out$offset <- rep(core$offset, 2)
  out
}

# A batch's totals tell only each test's margin, so a batch becomes one animal
# for each test, with no other result.
single_animals <- function(core) {
  tests <- seq_len(ncol(core$positives))
  # The totals of a confirmatory test tell every animal's results.
  confirmed <- rowSums(units_tested(core)[, core$confirms >= 0, drop = FALSE])
  batches <- which(core$sampled > 1 & confirmed == 0)
  singles <- setdiff(seq_along(core$sampled), batches)
  out <- survey_rows(core, c(singles, rep(batches, each = length(tests))))
  own_test <- c(rep(NA, length(singles)), rep(tests, length(batches)))
  out$positives[which(col(out$positives) != own_test)] <- NA
  out$sampled[] <- 1
  out
}

# A column of the scores of the `wanted` parameters for each survey drawn.
drawn_scores <- function(core, wanted) {
  core <- survey_view(core)
  size <- ncol(core$design)
  point <- c(
    0.7 * sin(seq_len(size)) / sqrt(size),
    sin(seq_len(ncol(core$positives))) / 2 - 1.5,
    cos(seq_along(core$estimated)) / 2 + 1.5
  )
  vapply(seq_len(3 * length(wanted) + 40), function(k) {
    core$positives <- cpp_survey_draw(core, point, c(k, 0))$positives
    cpp_survey_evaluate(core, point)$gradient[wanted]
  }, 0 * wanted)
}

refuse_unidentifiable <- function() {
  raise_error("unidentified", c(
    "These data cannot tell the prevalence from the tests' unknown accuracies.",
    i = "Give each {.arg specificity} and sensitivity, or a {.arg validation}
         study.",
    i = "With none known, each animal needs its own results: of three tests, or
         of two in two populations that differ in prevalence."
  ))
}
