# Small, sparse and lopsided data through the models with groups. Each must be
# refused by one of our errors, or give limits in order, or say why it has none.

check_awkward <- function(seeds, analyse) {
  answered <- 0
  faults <- lapply(seeds, function(seed) {
    found <- withr::with_seed(seed, tryCatch(
      suppressMessages(suppressWarnings(analyse(), "hiddenherd_warning")),
      hiddenherd_error = function(refusal) NULL, condition = conditionMessage
    ))
    if (is.data.frame(found)) {
      answered <<- answered + any(is.finite(found$upper))
      gaps <- cbind(found$estimate - found$lower, found$upper - found$estimate)
      absent <- is.na(found$estimate + found$lower + found$upper)
      sound <- ifelse(absent, !is.na(found$note), rowSums(gaps < -1e-6) == 0)
      found <- if (!all(sound)) "limits out of order, or missing in silence"
    }
    if (!is.null(found)) paste0(seed, ": ", found)
  })
  expect_null(unlist(faults))
  expect_gt(answered, length(seeds) / 2)
}

seeds <- seq_len(as.integer(Sys.getenv("HIDDENHERD_GROUP_SEEDS", "40")))
pick <- function(...) sample(list(...), 1)[[1]]

test_that("awkward areas give no fault", {
  check_awkward(seeds, function() {
    size <- pick(8, 30, 200)
    data <- data.frame(
      g = sample(pick(2, 5, 20), size, TRUE),
      h = sample(c("a", "b"), size, TRUE),
      x = round(stats::rnorm(size), pick(0, 3)) * pick(1, 1e6)
    )
    rate <- exp(stats::rnorm(20, pick(-2, 0, 2), pick(0, 1, 3)))[data$g]
    data$y <- 1 + stats::rpois(size, pmin(rate, 1e3))
    data$x[seq_len(pick(0, 2))] <- NA
    formula <- pick(
      y ~ (1 | g), y ~ h + x + (1 | g), y ~ (1 | h / g),
      y ~ s(x, k = 4) + (1 | g)
    )
    if (stats::runif(1) < 0.4) {
      family <- pick("poisson", "geometric", "negbin")
      return(popsize(fit_truncated(formula, data, family), ~g))
    }
    popsize(fit_chao(formula, data), ~g,
      method = "bounded", replicates = 100,
      census = pick(NULL, data.frame(g = 1:21, holdings = 1e4))
    )
  })
})

test_that("awkward herds give no fault", {
  check_awkward(seeds, function() {
    size <- pick(3, 12)
    data <- data.frame(herd = seq_len(size), n = pick(2, 20, 300))
    data$x <- data$herd %% 2
    chance <- stats::plogis(stats::rnorm(size, pick(-6, -2, 3), pick(0, 1, 4)))
    data$y <- stats::rbinom(size, data$n, 0.9 * chance + pick(0, 0.02))
    study <- pick(NULL, data.frame(
      test = "y", status = c("infected", "healthy"), tested = 20,
      positive = c(pick(14, 20), pick(0, 2))
    ))
    prevalence(fit_prevalence(
      pick(y ~ 1, y ~ (1 | herd), y ~ x + (1 | herd)), data, n,
      tests = list(y = detect_constant(pick(0.9, 1))),
      specificity = pick(1, 0.98), validation = study
    ))
  })
})
