#' Robust variances of a survey
#'
#' `estfun()` has a row of scores for each herd, named, in the order in which
#' the herds first appear in the data. Without herds it has one for each row of
#' the data, repeated as its weight says. So `sandwich::sandwich(fit)` allows
#' for herds that are not normal, and `sandwich::vcovCL(fit, cluster = )` for
#' groups of herds or of rows. `cluster` needs a value for each row of scores,
#' such as `data$district[!duplicated(data$herd)]`.
#'
#' After the coefficients come the logits of any false positives and
#' sensitivities that were estimated, and the herds' standard deviation.
#' Whatever is on a boundary is left out. A fit with a validation study is
#' refused, because the study's animals belong to no herd. So is one with a
#' `design`, whose `vcov()` is already a sandwich.
#'
#' @param x A `hiddenherd_survey`.
#' @param ... Not used.
#' @return A matrix.
#' @seealso [fit_prevalence()], whose `design` allows for unequal sampling.
#' @examplesIf requireNamespace("sandwich", quietly = TRUE)
#' # Synthetic results
#' bloods <- data.frame(herd = 1:8, elisa = c(0, 1, 1, 2, 4, 6, 9, 15))
#' fit <- fit_prevalence(elisa ~ (1 | herd), bloods, 30,
#'   tests = list(elisa = detect_constant(0.9)), specificity = 0.99
#' )
#' sqrt(diag(sandwich::sandwich(fit)))
#' @name survey-robust
#' @exportS3Method sandwich::estfun
estfun.hiddenherd_survey <- function(x, ...) { # nolint
  map <- reported_parameters(x)
  scores <- unit_scores(x) %*% map$scores
  if (!is.null(x$herds)) {
    rownames(scores) <- x$herds$levels
    scores <- scores[unique(x$core$herd) + 1L, , drop = FALSE]
    check_herd_clusters(x, rownames(scores), parent.frame())
    return(scores)
  }
  check_limit(sum(x$core$weight) * x$df, limits$cells, "The number of scores")
  scores[rep.int(seq_along(x$rows), x$core$weight), , drop = FALSE]
}

#' @rdname survey-robust
#' @exportS3Method sandwich::bread
bread.hiddenherd_survey <- function(x, ...) { # nolint
  map <- reported_parameters(x)$values
  rows <- if (is.null(x$herds)) sum(x$core$weight) else length(x$herds$levels)
  rows * map %*% tcrossprod(x$maxima[[1]]$covariance, map)
}

# vcovCL() is no generic, and it takes each row of the data for a row of scores.
# So its `cluster` is checked here, in the `caller` of estfun().
check_herd_clusters <- function(fit, herds, caller) {
  cluster <- if (environmentName(topenv(caller)) == "sandwich") caller$cluster
  sizes <- length(herds)
  if (length(fit$rows) == sizes) sizes <- sizes + c(0, length(fit$na.action))
  fits <- if (rlang::is_formula(cluster)) {
    columns <- fit$data[names(fit$data) %in% all.vars(fit$herds$variables)]
    length(sizes) == 2 && all(vapply(columns, is.numeric, NA))
  } else {
    misnamed <- setequal(names(cluster), herds) && any(names(cluster) != herds)
    NROW(cluster) %in% c(0, sizes) && !misnamed
  }
  if (!fits) {
    raise_error("argument", c(
      "{.arg cluster} must be a vector with one value for each of the
       {counted(length(herds), 'herd')}, in the order in which they first appear
       in the data.",
      i = "Try {.code cluster = data$district[!duplicated(data$herd)]}."
    ))
  }
}

# The score of each herd, or of one copy of each row, in the core's parameters.
unit_scores <- function(fit) herd_terms(fit)$scores

# What the core finds for one copy of each herd, or without herds of each row.
herd_terms <- function(fit) {
  view <- survey_view(fit)
  view$herd_weight <- numeric()
  if (is.null(fit$herds)) view$weight[] <- 1
  cpp_survey_herds(view, fit$maxima[[1]]$parameters)
}

# Matrices that turn the core's parameters into the `values` that users see, and
# the core's `scores` into the scores of those values.
reported_parameters <- function(fit) {
  refuse_design(fit, "further sandwich", "vcov() is already the design's.")
  if (!is.null(fit$core$validation)) {
    raise_error("argument", c(
      "A sandwich would leave out the validation study's uncertainty.",
      i = "The limits of {.fn prevalence} include it."
    ))
  }
  blocks <- survey_blocks(fit)
  best <- fit$maxima[[1]]$parameters
  tests <- names(fit$tests)
  predictors <- c(blocks$infection, blocks$affected)
  others <- diag(length(best))[-predictors, , drop = FALSE]
  rownames(others) <- c(
    sprintf("false_positive(%s)", tests),
    sprintf("sensitivity(%s)", tests[estimated_tests(fit)]),
    sprintf("sd(%s)", fit$herds$label)
  )
  free <- inner_parameters(fit)
  if (!is.null(fit$herds)) {
    # The slope of a sine, in terms of the sine.
    slope <- sqrt(max(1 - (herd_sigma(fit) / largest_sigma())^2, 0))
    others[nrow(others), ] <- slope * others[nrow(others), ]
    free[blocks$spread] <- best[blocks$spread] > 0 && slope > 0.01
  }
  others <- others[free[-predictors], , drop = FALSE]
  kept <- has_variance(fit)
  coefficients <- do.call(rbind, survey_maps(fit))[kept, , drop = FALSE]
  # A design's columns are combinations of the core's orthonormal ones.
  working <- working_designs(fit)
  columns <- do.call(cbind, lapply(names(fit$design$x), function(part) {
    x <- fit$design$x[[part]] * fit$core$share
    in_block(blocks, part, crossprod(x, working[[part]]))
  }))
  values <- rbind(coefficients, others)
  scores <- cbind(columns[, kept, drop = FALSE], t(others / rowSums(others^2)))
  list(values = values, scores = `colnames<-`(scores, rownames(values)))
}
