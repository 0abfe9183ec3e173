# Random intercepts and smooths, beside glmmTMB and mgcv.
source("bench/common.R")
need("glmmTMB")
options(hiddenherd.threads = 1)

farms <- peer_data("farmsubmission")
set.seed(1)
# Synthetic groups, which differ because they follow distance loosely.
farms$group <- cut(rank(farms$log_distance + stats::rnorm(nrow(farms))), 100)
formula <- stats::update(farm_formula, . ~ . + (1 | group))
times <- race(rounds = 3, list(
  ours = function() fit_truncated(formula, farms),
  theirs = function() {
    glmmTMB::glmmTMB(formula, farms, glmmTMB::truncated_poisson())
  }
))
report("Poisson with 100 random effects, farms", times[1], "glmmTMB", times[2])

low <- farms[farms$TOTAL_SUB <= 2, ]
times <- race(list(
  ours = function() fit_zelterman(TOTAL_SUB ~ s(log_size, bs = "cr"), farms),
  theirs = function() {
    mgcv::bam(TOTAL_SUB == 2 ~ s(log_size, bs = "cr"), stats::binomial(), low,
      discrete = TRUE
    )
  }
))
report("Zelterman with a smooth, farms", times[1], "mgcv's bam()", times[2])

# Synthetic holdings, a hundred to an area.
nation <- function(size) {
  area <- sample(size / 100, size, TRUE)
  x <- stats::rnorm(size)
  rate <- exp(0.3 * x + stats::rnorm(size / 100, 0, 0.4)[area])
  cases <- stats::qpois(stats::runif(size, exp(-rate)), rate)
  holdings <- data.frame(cases, x, area)
  function() fit_truncated(cases ~ x + (1 | area), holdings)
}
# The number of steps differs from one data set to the next, so each size has
# three.
fits <- lapply(c(small = 1e5, large = 1e6), function(size) {
  each <- replicate(3, nation(size))
  function() for (fit in each) fit()
})
times <- race(fits, rounds = 3) / 3
report("Poisson fit, 100,000 holdings in 1,000 areas", times[1])
report(
  "Poisson fit, 1,000,000 holdings in 10,000 areas", times[2],
  megabytes = peak_memory(fits$large)
)

# Predictive limits for a million synthetic holdings, on the default threads.
fit <- fit_chao(cases ~ x + (1 | area), environment(nation(1e6))$holdings)
report("Predictive limits for 10,000 areas", seconds(least = 0, function() {
  popsize(fit, by = ~area, method = "bounded", threads = 2)
}))

wavy <- as.data.frame(matrix(stats::runif(5000 * 20), 5000))
logit <- rowSums(sin(sweep(as.matrix(wavy), 2, pi * 1:20 %% 3, "*"))) / 5
wavy$cases <- 1 + stats::rbinom(5000, 1, stats::plogis(logit - mean(logit)))
smooths <- sprintf("s(V%d)", 1:20)
times <- race(rounds = 1, warm = FALSE, list(
  ours = function() fit_chao(stats::reformulate(smooths, "cases"), wavy),
  theirs = function() {
    formula <- stats::reformulate(smooths, "cases - 1")
    mgcv::gam(formula, stats::binomial(), wavy, method = "REML")
  }
))
report("20 smooths, 5,000 synthetic holdings", times[1], "mgcv", times[2])
