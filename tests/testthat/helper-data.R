# Real data that belong to others, and so are not shipped.
reference_data <- function(file) {
  folder <- Sys.getenv("HIDDENHERD_REFERENCE_DATA")
  name <- c(
    farm_submissions.csv = "farmsubmission",
    netherlands_immigrants.csv = "netherlandsimmigrant"
  )[file]
  if (folder == "" && !is.na(name)) {
    skip_if_not_installed("singleRcapture")
    # As the file has them: text, not factors with levels in another order.
    data <- getExportedValue("singleRcapture", name)
    return(rapply(data, as.character, "factor", how = "replace"))
  }
  skip_if(folder == "", "HIDDENHERD_REFERENCE_DATA is not set")
  utils::read.csv(file.path(folder, file))
}

farm_formula <- TOTAL_SUB ~ log_size + log_distance + C_TYPE

confirmed_2002 <- function(data = hiddenherd::snd_counts) {
  data[data$year == 2002 & data$definition == "confirmed", ]
}

# Synthetic observed holdings, with overdispersed counts.
synthetic_holdings <- function(seed = 1, population = 400, theta = 3) {
  withr::local_seed(seed)
  size <- sample(c(20, 50, 100, 200, 400, 800), population, replace = TRUE)
  region <- factor(sample(c("east", "north", "west"), population, TRUE))
  rate <- exp(-1.5 + 0.35 * log(size) + c(0, 0.3, -0.2)[region])
  cases <- stats::rnbinom(population, mu = rate, size = theta)
  out <- data.frame(cases, size, region)[cases > 0, ]
  `rownames<-`(out, NULL)
}

# Those that need nothing but the counts.
count_families <- c("poisson", "geometric", "negbin")

# Every count model, as a function of the formula and the data.
every_model <- list(
  poisson = function(...) fit_truncated(...),
  geometric = function(...) fit_truncated(..., family = "geometric"),
  negbin = function(...) fit_truncated(..., family = "negbin"),
  zelterman = function(...) fit_zelterman(...),
  chao = function(...) fit_chao(...)
)

# Synthetic holdings with excess zeros or ones, as a model of that name has it.
inflated_holdings <- function(model, seed = 1, population = 1500, theta = 4) {
  withr::local_seed(seed)
  x <- sample(seq(-1, 1, 0.25), population, replace = TRUE)
  z <- sample(0:1, population, replace = TRUE)
  cases <- stats::rnbinom(population, theta, mu = exp(0.9 + 0.5 * x))
  excess <- stats::runif(population) < stats::plogis(-0.8 + 0.7 * z)
  if (model == "zero_inflated") {
    out <- data.frame(cases = cases * !excess, x, z)
    return(structure(out, truth = sum(!excess)))
  }
  cases[excess & (cases > 0 | model != "one_inflated_observed")] <- 1
  structure(data.frame(cases, x, z)[cases > 0, ], truth = population)
}

inflated_models <- list(
  zero_inflated = function(...) fit_zero_inflated(...),
  one_inflated_observed = function(...) fit_one_inflated(...),
  one_inflated_population = function(...) {
    fit_one_inflated(..., inflate = "population")
  }
)
