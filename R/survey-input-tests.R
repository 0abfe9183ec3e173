# The curve of each of the named tests.
read_tests <- function(tests, names, aged = TRUE) {
  if (!rlang::is_bare_list(tests) || !rlang::is_dictionaryish(tests) ||
    length(tests) == 0) {
    refuse_argument("tests", "a named list of sensitivity curves", tests)
  }
  unknown <- setdiff(names, names(tests))
  if (length(unknown) > 0) {
    raise_error("tests", c(
      "The response column{?s} {.var {unknown}} {?has/have} no test.",
      i = "{.arg tests} has {.val {names(tests)}}.",
      i = "Give each column a curve, as in {.code list(x = detect_window(1))}."
    ))
  }
  check_limit(length(names), limits$tests, "The number of tests")
  tests <- Map(check_curve, tests[names], paste0("tests$", names))
  varying <- names[!vapply(tests, is_constant, NA)]
  if (!aged && length(varying) > 0) {
    raise_error("argument", c(
      "The sensitivity of {.field {varying}} depends on age, which is needed.",
      i = "Give the ages in years, or use {.fn detect_constant}."
    ))
  }
  tests
}

# Without ages there are no default tests, but a study can stand in for a
# `sensitivity` that is not given.
ageless_tests <- function(sensitivity, names, study) {
  if (is.null(sensitivity) && !all((study$infected[, 2] %||% 0) > 0)) {
    raise_error("argument", c(
      "Without {.arg age}, each test needs a sensitivity.",
      i = "Give it, as in {.code sensitivity = 0.9}, or give a {.arg validation}
           study.",
      i = "For the scrapie tests, {.arg age} is needed, in years."
    ))
  }
  constant_tests(sensitivity, names)
}

# One unnamed number serves every test, and a test that is not named is unknown.
constant_tests <- function(sensitivity, names) {
  values <- by_test(sensitivity, names, names, "sensitivity", 1e-10, "from 0")
  lapply(values, detect_constant)
}

# A number or NA for each test, from an argument that may name `known` tests.
by_test <- function(x, names, known, name, least, range) {
  x <- unlist(x %||% NA)
  if (length(x) == 1 && is.null(names(x))) {
    x <- stats::setNames(rep(x, length(names)), names)
  }
  given <- x[!is.na(x)]
  if (!rlang::is_dictionaryish(x) ||
    (length(given) > 0 && !all_within(given, least, 1))) {
    expected <- paste0(
      range, " to 1, named by test, such as c(", names[1], " = 0.99)"
    )
    refuse_argument(name, expected, x)
  }
  check_choice(names(x), known, paste0("names(", name, ")"), several = TRUE)
  stats::setNames(as.double(x[names]), names)
}

# Curves have no units, so only their size can show that they are in months.
check_curve_years <- function(fit) {
  incubation <- fit$incubation
  # The sample may stand in for a young population, but one very old animal
  # must not excuse a long curve.
  sampled <- min(max(fit$classes$to), max(hiddenherd::gb_flock_ages$age_to))
  oldest <- max(fit$population$to, sampled)
  outlasts <- function(age) log_survival(incubation, age) > log(0.5)
  curves <- c(list(incubation = incubation), fit$tests)
  doubtful <- vapply(curves, function(curve) {
    if (!is.list(curve)) {
      return(FALSE)
    }
    switch(curve$kind,
      window = !outlasts(curve$parameters[[1]]),
      logistic = curve$parameters[[2]] > 0.75 * oldest,
      is_incubation(curve) && outlasts(1.5 * oldest)
    )
  }, NA)
  if (oldest > 0 && any(doubtful)) {
    raise_warning("months", c(
      "The curve of {.field {names(which(doubtful))}} is very long, in years.",
      i = "If it is in months, the result is wrong."
    ))
  }
}

# Each test's given specificity, or NA. One unnamed number serves every test.
read_specificity <- function(specificity, names, known) {
  by_test(specificity, names, known, "specificity", 0.5, "from 0.5")
}
