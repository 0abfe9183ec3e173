# Four standard errors of N on the farms differ from singleRcapture's. Each is
# settled here by drawing many samples from a known population like the farms.
# The counts come from R's own generators, not from simulate().

source("bench/common.R")

replicates <- 2000
peer_replicates <- 20

farms <- peer_data("farmsubmission")
count <- farms$TOTAL_SUB
design <- stats::model.matrix(farm_formula, farms)

rate <- function(fit) exp(drop(design %*% coef(fit)[colnames(design)]))

families <- list(
  poisson = list(density = stats::dpois, draw = stats::rpois),
  geometric = list(
    density = function(y, mu) stats::dgeom(y, 1 / (1 + mu)),
    draw = function(n, mu) stats::rgeom(n, 1 / (1 + mu))
  )
)

# Row numbers, each repeated `copies` times on average.
copy_rows <- function(copies) {
  rep(seq_along(copies), floor(copies + stats::runif(length(copies))))
}

# A population is its farms' `rows` and a function to `draw` their counts.
# A farm in the likelihood is copied once for each farm that it stands for.
# The model explains too few of the others, so the rest keep their real counts.
partial_population <- function(mu, family, used, chance_used) {
  rows <- copy_rows(used / chance_used)
  explained <- sum((1 - family$density(0, mu) - chance_used)[rows])
  fixed <- sample(which(!used), max(round(sum(!used) - explained), 0))
  list(
    rows = c(rows, fixed),
    draw = function() c(family$draw(length(rows), mu[rows]), count[fixed])
  )
}

chao_population <- function(fit) {
  mu <- 2 * rate(fit)
  chance <- stats::dpois(1, mu) + stats::dpois(2, mu)
  partial_population(mu, families$poisson, count <= 2, chance)
}

excess_ones_population <- function(fit, family) {
  mu <- rate(fit)
  chance <- 1 - family$density(0, mu) - family$density(1, mu)
  partial_population(mu, family, count >= 2, chance)
}

one_inflated_population <- function(fit, family) {
  mu <- rate(fit)
  omega <- stats::plogis(coef(fit)[[ncol(design) + 1]])
  rows <- copy_rows(1 / (1 - (1 - omega) * family$density(0, mu)))
  n <- length(rows)
  list(rows = rows, draw = function() {
    replace(family$draw(n, mu[rows]), stats::runif(n) < omega, 1L)
  })
}

models <- list(
  "Chao" = list(
    fit = function(data) fit_chao(farm_formula, data),
    population = chao_population,
    peer = singleRcapture::chao()
  ),
  "Poisson, ones excluded" = list(
    fit = function(data) fit_truncated(farm_formula, data, min_count = 2),
    population = function(fit) excess_ones_population(fit, families$poisson),
    peer = singleRcapture::zotpoisson()
  ),
  "Geometric, ones excluded" = list(
    fit = function(data) {
      fit_truncated(farm_formula, data, "geometric", min_count = 2)
    },
    population = function(fit) excess_ones_population(fit, families$geometric),
    peer = singleRcapture::zotgeom()
  ),
  "Geometric, one-inflated" = list(
    fit = function(data) {
      fit_one_inflated(farm_formula, data, "geometric", inflate = "population")
    },
    population = function(fit) one_inflated_population(fit, families$geometric),
    # This, not oiztgeom(), is the peer's model with the same likelihood.
    peer = singleRcapture::ztoigeom()
  )
)

ours <- function(model, data) {
  total <- popsize(model$fit(data))
  c(n = total$estimate, se = total$std_error)
}

theirs <- function(model, data) {
  total <- singleRcapture::popSizeEst(suppressWarnings(
    singleRcapture::estimatePopsize(farm_formula, data, model$peer) # nolint
  ))
  c(n = total$pointEstimate, se = sqrt(drop(total$variance)))
}

observe <- function(population) {
  y <- population$draw()
  data <- list2DF(lapply(farms, `[`, population$rows[y > 0]))
  data$TOTAL_SUB <- y[y > 0]
  data
}

# By the delta method, so the estimates need not be normal.
sd_error <- function(x) {
  stats::sd((x - mean(x))^2) / (2 * stats::sd(x) * sqrt(length(x)))
}

settle <- function(model) {
  set.seed(2009)
  population <- model$population(model$fit(farms))
  shared <- replicate(peer_replicates, observe(population), simplify = FALSE)
  first <- vapply(shared, ours, c(n = 0, se = 0), model = model)
  all <- cbind(first, replicate(
    replicates - peer_replicates, ours(model, observe(population))
  ))
  peer <- vapply(shared, theirs, c(n = 0, se = 0), model = model)
  real <- cbind(ours(model, farms), theirs(model, farms))
  c(
    "Farms: our N" = real[["n", 1]],
    "Farms: singleRcapture's N" = real[["n", 2]],
    "Farms: our SE" = real[["se", 1]],
    "Farms: singleRcapture's SE" = real[["se", 2]],
    "Simulated: true N" = length(population$rows),
    "Simulated: our mean N" = mean(all["n", ]),
    "Simulated: true SD" = stats::sd(all["n", ]),
    "  its Monte Carlo error" = sd_error(all["n", ]),
    "Simulated: our mean SE" = mean(all["se", ]),
    "Shared: our mean SE" = mean(first["se", ]),
    "Shared: singleRcapture's mean SE" = mean(peer["se", ]),
    "Shared: largest gap in N" = max(abs(first["n", ] - peer["n", ]))
  )
}

cat(sprintf(
  "%d simulated samples a model; the first %d are shared with the peer.\n",
  replicates, peer_replicates
))
for (name in names(models)) {
  figures <- settle(models[[name]])
  cat("\n", name, "\n", sep = "")
  cat(sprintf("  %-34s %9.1f\n", names(figures), figures), sep = "")
}
