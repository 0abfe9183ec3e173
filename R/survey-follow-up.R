# Tests that were used because another was positive. The likelihood needs no
# allowance for that, but anything that takes the pattern of testing as fixed
# does.

follow_up_tests <- function(fit, expected = expected_positives(fit)) {
  core <- fit$core
  partly <- which(is.na(colSums(core$positives)))
  follows <- function(screen, test) {
    found <- core$positives[, screen]
    used <- !is.na(found + core$positives[, test])
    total <- function(x) sum((core$weight * x)[used])
    # Only a row whose animals share a result can have been chosen for it.
    sorted <- all(found[used] == 0 | found[used] == core$sampled[used])
    most <- total(found) > sum(core$weight * found, na.rm = TRUE) / 2
    chance <- stats::ppois(total(found) - 1, total(expected[, screen]), FALSE)
    sorted && most && !all(used | is.na(found)) &&
      (total(found) == total(core$sampled) || isTRUE(chance < 1e-6))
  }
  names(fit$tests)[Filter(function(test) {
    any(vapply(seq_along(fit$tests)[-test], follows, NA, test))
  }, partly)]
}

warn_follow_up <- function(fit, what) {
  tests <- follow_up_tests(fit)
  if (length(tests) > 0) {
    raise_warning("follow_up", c(
      "{.field {tests}} {?was/were} used after another test's positives, but
       {typed(what, 'words')} take those animals to be a random sample.",
      i = "The estimates and their profile intervals allow for it."
    ))
  }
}
