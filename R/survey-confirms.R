# Tests that were used only on another test's positives.

# For each of the tests, the number from zero of the test that it confirms, or
# -1; or NULL if none confirms another.
read_confirms <- function(confirms, tests) {
  if (is.null(confirms)) {
    return(NULL)
  }
  confirms <- unlist(confirms)
  if (!is.character(confirms) || !rlang::is_dictionaryish(confirms)) {
    expected <- "text named by test, such as c(blot = \"elisa\")"
    refuse_argument("confirms", expected, confirms)
  }
  check_choice(c(names(confirms), confirms), tests, "confirms", several = TRUE)
  screen <- match(confirms[tests], tests)
  earlier <- screen
  for (step in seq_along(tests)) earlier <- screen[earlier]
  if (!all(is.na(earlier))) {
    raise_error("argument", "In {.arg confirms}, a test comes before itself.")
  }
  replace(screen - 1L, is.na(screen), -1L)
}

# Checks the confirmed positives, and writes them in one way: where the screen
# found none, none was confirmed.
confirmed_positives <- function(survey, confirms) {
  if (is.null(confirms)) {
    return(survey$positives)
  }
  found <- survey$positives
  tests <- colnames(found)
  later <- which(confirms >= 0)
  # Each pass settles one more link of a chain of tests.
  for (test in rep(later, length(later))) {
    screened <- found[, confirms[test] + 1L]
    refuse_rows(
      found[, test] > pmax(screened, 0, na.rm = TRUE), "positives", tests[test],
      paste0("not exceed the positives of `", tests[confirms[test] + 1L], "`"),
      found[, test], survey$rows, "It confirms only that test's positives."
    )
    none <- which(screened == 0 | is.na(screened))
    found[none, test] <- screened[none]
  }
  # Totals tell each unit's results only if the positive tests are one chain.
  positive <- found > 0 & !is.na(found)
  branches <- rowsum(t(positive) + 0, confirms)
  tangled <- survey$sampled > 1 & colSums(branches > 1) > 0 &
    rowSums(!is.na(found[, later, drop = FALSE])) > 0
  if (any(tangled)) {
    raise_error("positives", c(
      "The totals in {rows_text(survey$rows[tangled])} do not say which animals
       were positive on which tests.",
      i = "With {.arg confirms} and a further test, give a row to each animal."
    ))
  }
  found
}

# A row for each test: the results, in the core's code, that make a positive.
positive_patterns <- function(fit) {
  confirms <- fit$core$confirms
  patterns <- 2 * diag(length(fit$tests)) - 1
  later <- which(confirms >= 0)
  for (test in rep(later, length(later))) {
    patterns[test, ] <- pmax(patterns[test, ], patterns[confirms[test] + 1L, ])
  }
  patterns
}

# Totals that never show more positives on one test than on another may be those
# of a confirmatory test. If the tests were in fact independent, the chance that
# such a model is 1,000 times as likely is near 1 in 1,000.
unconfirmed_problem <- function(fit) {
  core <- fit$core
  found <- core$positives
  several <- core$sampled > 1 & rowSums(found > 0, na.rm = TRUE) > 1
  both <- which(colSums(found[several, , drop = FALSE], na.rm = TRUE) > 0)
  if (!is.null(core$confirms) || length(both) != 2) {
    return(NULL)
  }
  both <- both[order(-colSums(found, na.rm = TRUE)[both])]
  if (any(found[, both[2]] > pmax(found[, both[1]], 0, na.rm = TRUE),
    na.rm = TRUE
  )) {
    return(NULL)
  }
  confirms <- replace(rep(-1L, ncol(found)), both[2], both[1] - 1L)
  if (solve_with(fit, confirms = confirms)$loglik > fit$loglik + log(1000)) {
    problem("unconfirmed", screen = names(both)[1], test = names(both)[2])
  }
}

# The tests, not named in `confirms`, that went to another test's positives far
# more often than to its negatives. The likelihood needs no allowance for such a
# choice of animals, but draws and expected results would.
follow_up_tests <- function(fit) {
  core <- fit$core
  partly <- which(is.na(colSums(core$positives)))
  follows <- function(screen, test) {
    found <- core$weight * core$positives[, screen]
    used <- !is.na(core$positives[, test])
    negative <- core$weight * core$sampled - found
    share <- function(x) sum(x[used], na.rm = TRUE) / sum(x, na.rm = TRUE)
    isTRUE(
      all((found * negative)[used] == 0, na.rm = TRUE) && share(found) > 0.5 &&
        share(negative)^sum(found[used], na.rm = TRUE) < 1e-6
    )
  }
  names(fit$tests)[Filter(function(test) {
    any(vapply(seq_along(fit$tests)[-test], follows, NA, test))
  }, setdiff(partly, which(core$confirms >= 0)))]
}

warn_follow_up <- function(fit, what) {
  tests <- follow_up_tests(fit)
  if (length(tests) > 0) {
    raise_warning("follow_up", c(
      "{.field {tests}} {?was/were} used after another test's positives, but
       {typed(what, 'words')} take those animals to be a random sample.",
      i = "Say so in {.arg confirms}. The estimates and their profile intervals
           already allow for it."
    ))
  }
}
