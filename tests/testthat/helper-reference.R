# The models again, in plain R on R's own distributions, as an independent
# check. Each function takes the coefficients and gives a value for each row.
reference_model <- function(fit) {
  design <- fit$design
  y <- design$count
  part_of <- rep(names(design$x), vapply(design$x, ncol, 0L))
  predictor <- function(beta, part) {
    drop(design$x[[part]] %*% beta[part_of == part]) +
      if (is.null(design$offset[[part]])) 0 else design$offset[[part]]
  }
  base <- function(beta) {
    mu <- exp(predictor(beta, "count"))
    theta <- switch(fit$spec$family,
      poisson = Inf,
      geometric = 1,
      negbin = exp(predictor(beta, "dispersion"))
    )
    at_least <- function(k) {
      pnbinom(k - 1, theta, mu = mu, lower.tail = FALSE)
    }
    exactly <- function(k) dnbinom(k, theta, mu = mu)
    list(
      own = ifelse(design$open, at_least(y), exactly(y)),
      zero = exactly(0), at_least = at_least
    )
  }
  both <- function(beta) {
    p <- base(beta)
    eta <- predictor(beta, "count")
    rate <- 2 * exp(eta)
    local <- ifelse(y > 2, 1, plogis(ifelse(y == 2, eta, -eta)))
    omega <- if (!is.null(design$x$inflation)) plogis(
      predictor(beta, "inflation")
    )
    missed <- (1 - omega) * p$zero
    switch(fit$spec$model,
      ones_excluded = list(
        ifelse(y < 2, 1, p$own / p$at_least(2)),
        (y > 1) * p$zero / p$at_least(2)
      ),
      zero_inflated = list(
        omega * (y == 0) + (1 - omega) * p$own,
        (y == 0) * missed / (omega + missed)
      ),
      one_inflated_observed = list(
        omega * (y == 1) + (1 - omega) * p$own / p$at_least(1),
        p$zero / p$at_least(1)
      ),
      one_inflated_population = list(
        (omega * (y == 1) + (1 - omega) * p$own) / (1 - missed),
        missed / (1 - missed)
      ),
      truncated = list(p$own / p$at_least(1), p$zero / p$at_least(1)),
      zelterman = list(local, 1 / expm1(rate)),
      chao = list(local, (y <= 2) / (rate + rate^2 / 2))
    )
  }
  list(
    loglik = function(beta) sum(design$weight * log(both(beta)[[1]])),
    hidden = function(beta) both(beta)[[2]]
  )
}
