#' Sampling within a holding to detect disease
#'
#' A holding of \eqn{M} animals has \eqn{I = \lceil M p \rceil}{I = ceiling(Mp)}
#' infected, at prevalence \eqn{p}. Testing \eqn{m} of them, drawn without
#' replacement, finds at least one with probability
#' \eqn{1 - \sum_i H(i) (1 - Se)^i}, where \eqn{H} is the hypergeometric
#' distribution of the infected animals in the sample. The sums are exact, and
#' the test is taken to give no false positives.
#'
#' Every argument is a numeric vector of length one, or of the length of the
#' longest. A missing value gives `NA`.
#'
#' @param size Whole numbers: the animals on the holding, up to 1,000,000,000,
#'   or `Inf` for a very large one.
#' @param sampled Whole numbers: the most animals to be tested. A smaller
#'   holding has all of its animals tested.
#' @param prevalence Proportions: the share of animals infected. The default is
#'   that of the European Union's scrapie scheme, and a message says so.
#' @param sensitivity Proportions: the chance that an infected animal tests
#'   positive.
#' @param confidence Proportions under 1: the chance of detection wanted.
#' @return A numeric vector: the chance of at least one positive, or the least
#'   number of animals that reaches `confidence`. That is `NA`, with a warning,
#'   where even testing every animal falls short.
#' @references Böhning and Del Rio Vilas (2009), BMC Veterinary Research 5, 17.
#' @seealso [survey_size()] to estimate a prevalence, and not only detect it.
#' @examples
#' detection_sample_size(c(50, 200, 1000, Inf))
#' detection_probability(c(200, 1000), sampled = 150, sensitivity = 0.7)
#' @export
detection_probability <- function(size, sampled, prevalence = 0.02,
                                  sensitivity = 1) {
  check_given("size", "sampled")
  report_defaults("prevalence", stated_arguments("prevalence"))
  each_holding(
    list(
      size = size, sampled = sampled, prevalence = prevalence,
      sensitivity = sensitivity
    ),
    detection_chance
  )
}

#' @rdname detection_probability
#' @export
detection_sample_size <- function(size, prevalence = 0.02, confidence = 0.95,
                                  sensitivity = 1) {
  check_given("size")
  report_defaults("prevalence", stated_arguments("prevalence"))
  out <- each_holding(
    list(
      size = size, prevalence = prevalence, confidence = confidence,
      sensitivity = sensitivity
    ),
    least_sample
  )
  short <- which(out == Inf)
  if (length(short) > 0) {
    raise_warning("undefined", c(
      "No sample reaches the confidence in {rows_text(short)}, which is NA.",
      i = "Even testing every animal would miss the disease too often."
    ))
  }
  replace(out, short, NA)
}

each_holding <- function(arguments, compute) {
  size <- if (min(lengths(arguments)) == 0) 0 else max(lengths(arguments))
  for (name in names(arguments)) {
    x <- arguments[[name]]
    if (!(is.numeric(x) || all(is.na(x))) || !length(x) %in% c(1, size)) {
      sizes <- paste(unique(c(1, size)), collapse = " or ")
      refuse_argument(name, paste("numeric, of length", sizes), x)
    }
    arguments[[name]] <- rep_len(check_sampling(as.double(x), name), size)
  }
  out <- rep(NA_real_, size)
  known <- !is.na(Reduce(`+`, arguments))
  out[known] <- as.double(.mapply(compute, lapply(arguments, `[`, known), NULL))
  out
}

check_sampling <- function(x, name) {
  rows <- seq_along(x)
  if (name %in% c("size", "sampled")) {
    finite <- !(x %in% Inf & name == "size")
    x[finite] <- check_whole_values(
      x[finite], "argument", name, rows[finite], limits$weight
    )
    refuse_rows(
      x == 0 & name == "size", "argument", name, "be positive", x, rows
    )
  } else {
    refuse_rows(
      x < 0 | x > 1 | (name == "confidence" & x %in% 0:1), "argument", name,
      "hold proportions between 0 and 1", x, rows, "Write 2% as 0.02."
    )
    if (name == "prevalence" && 1 %in% x) {
      raise_warning("percentage", c(
        "A {.arg prevalence} of 1 was taken as 100%.",
        i = "Write 1% as 0.01."
      ))
    }
  }
  x
}

detection_chance <- function(size, sampled, prevalence, sensitivity) {
  if (sampled == 0) {
    return(0)
  }
  if (size == Inf) {
    return(-expm1(sampled * log1p(-prevalence * sensitivity)))
  }
  sampled <- min(sampled, size)
  # 100 * 0.07 is a little over 7 in floating point.
  infected <- ceiling(size * prevalence * (1 - 1e-14))
  # Further out than this, the probabilities are under 1e-30.
  mean <- sampled * infected / size
  reach <- 12 * sqrt(mean) + 50
  found <- seq(max(floor(mean - reach), 1), ceiling(mean + reach))
  chances <- stats::dhyper(found, infected, size - infected, sampled)
  min(sum(chances * -expm1(found * log1p(-sensitivity))), 1)
}

# Inf where no sample will do.
least_sample <- function(size, prevalence, confidence, sensitivity) {
  # 19 of 20 animals give exactly 0.95, which rounding must not spoil.
  wanted <- confidence * (1 - 1e-13)
  # Sampling with replacement needs the most animals.
  high <- max(ceiling(log1p(-wanted) / log1p(-prevalence * sensitivity)), 1)
  if (prevalence * sensitivity == 0) high <- Inf
  reaches <- function(sampled) {
    detection_chance(size, sampled, prevalence, sensitivity) >= wanted
  }
  if (size == Inf || (high >= size && !reaches(size))) {
    return(if (size == Inf) high else Inf)
  }
  high <- min(high, size)
  low <- 0
  while (high - low > 1) {
    middle <- floor((low + high) / 2)
    if (reaches(middle)) high <- middle else low <- middle
  }
  high
}
