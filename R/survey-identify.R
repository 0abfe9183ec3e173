# Whether a survey's results can occur, and whether its design can tell
# prevalence from unknown accuracies.

# The scores of any data lie in the directions that the design can identify, so
# those of surveys drawn at an arbitrary point show whether that is all of them.
check_identifiable <- function(fit) {
  free <- free_accuracies(fit)
  if (length(free) == 0) {
    return(invisible())
  }
  probe <- probe_survey(fit)
  coefficients <- seq_len(ncol(probe$design))
  scores <- drawn_scores(probe, c(coefficients, length(coefficients) + free))
  rank <- function(x) sum(svd(x, 0, 0)$d > 1e-9)
  needed <- rank(scores[coefficients, , drop = FALSE]) + length(free)
  if (rank(scores) < needed) refuse_unidentifiable()
}

# A small survey of single animals that identifies what this one does.
probe_survey <- function(fit) {
  core <- fit$core
  kinds <- group_numbers(c(
    core[c("group", "age")], list(pmin(core$sampled, 2)),
    asplit(units_tested(fit) == 0, 2)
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
  tested <- units_tested(list(core = core))
  confirmed <- rowSums(tested[, core$confirms >= 0, drop = FALSE])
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
  core <- survey_view(list(core = core))
  size <- ncol(core$design)
  point <- c(
    0.7 * sin(seq_len(size)) / sqrt(size),
    sin(seq_len(ncol(core$positives))) / 2 - 1.5,
    cos(seq_along(core$estimated)) / 2 + 1.5
  )
  vapply(seq_len(3 * length(wanted) + 40), function(k) {
    core$positives <- cpp_survey_draw(core, point, c(k, 0))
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

# A test that is never wrong bounds the number infected. Stops where such bounds
# contradict each other, since the likelihood is then zero everywhere.
check_possible <- function(fit, rows) {
  core <- fit$core
  least <- numeric(length(rows))
  most <- core$sampled
  perfect <- which(core$specificity == 1)
  later <- which(core$confirms >= 0)
  if (length(perfect) == 0) {
    return(invisible())
  }
  for (test in setdiff(seq_along(core$specificity), later)) {
    found <- core$positives[, test]
    sensitivity <- core$sensitivity[core$age + 1L, test]
    most <- pmin(most, replace(found, sensitivity < 1, NA), na.rm = TRUE)
    if (test %in% perfect) {
      least <- pmax(least, found, na.rm = TRUE)
      most[which(sensitivity == 0 & found > 0)] <- 0
    }
  }
  first_nodes <- utils::head(core$ages$start, -1) + 1L
  none_left <- core$ages$survival[first_nodes] == 0 & diff(core$ages$start) == 1
  most[none_left[core$age + 1L]] <- 0
  impossible <- least > most
  if (any(impossible)) {
    raise_error("positives", c(
      "The results in {rows_text(rows[impossible])} cannot occur.",
      x = "A test of specificity 1 is positive where no infection can be.",
      i = "Estimate that specificity, or check the sensitivities."
    ))
  }
}
