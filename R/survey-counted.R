# Shares of the animals and of the herds that need no model: for one test of
# known accuracy, in domains such as regions and years. Each function returns
# what model_shares() does, or NULL if it cannot serve these rows.

has_one_known_test <- function(fit) {
  length(fit$tests) == 1 && !anyNA(given_specificity(fit)) &&
    length(c(fit$incubation, fit$classes$pool, estimated_tests(fit))) == 0 &&
    is.null(validated_animals(fit))
}

known_accuracy <- function(fit) {
  c(fitted_sensitivity(fit)[[1]], given_specificity(fit)[[1]])
}

# Each set of covariates' domain. A continuous covariate makes none, nor does
# one that divides a visit, if herds must be `whole`.
set_domains <- function(fit, whole) {
  columns <- as.list(fit$frame)
  own <- qr(do.call(cbind, working_designs(fit)))$rank == nrow(fit$frame)
  variables <- set_variables(fit)
  kept <- vapply(columns, function(x) {
    NCOL(x) == 1 && (own || !is.numeric(x) || length(unique(x)) <= 2)
  }, NA)
  columns <- c(columns[kept], variables[period_names(variables)])
  number_sets(fit, if (whole) of_whole_herds(fit, columns) else columns)
}

# Those of the sets' `columns` that divide no visit.
of_whole_herds <- function(fit, columns) {
  visit <- row_visits(fit)
  first <- match(visit, visit)
  columns <- do.call(c, lapply(unname(columns), function(x) {
    as.list(as.data.frame(unclass(x)))
  }))
  Filter(x = columns, function(x) {
    x <- group_numbers(list(x))[row_sets(fit)]
    all(x == x[first])
  })
}

# Whether the covariates of whole herds all make domains. A share of herds then
# owes nothing to the others, such as sex.
domains_settle_herds <- function(fit) {
  max(number_sets(fit, of_whole_herds(fit, fit$frame))) <=
    max(set_domains(fit, TRUE))
}

# Whether every share that prevalence() gives by default needs no model.
needs_no_shape <- function(fit) {
  has_herd_sizes(fit) && counts_animals(fit) && has_one_known_test(fit) &&
    !anyDuplicated(set_domains(fit, FALSE)) && !is.null(herd_strata(fit))
}

# Each domain's part in each of the wanted figures, which are the columns; or
# NULL unless each figure is of domains that were sampled, and of the whole of
# each unless a `part` will do.
domain_weights <- function(fit, rows, domain, part = FALSE) {
  sets <- rows$sets %||% matching_sets(fit, rows$target)
  mix <- rows$mix %||% Map(list, place = seq_along(sets), weights = 1)
  if (anyNA(sets) || length(mix) == 0) {
    return(NULL)
  }
  each <- vapply(mix, FUN.VALUE = numeric(max(domain)), function(one) {
    used <- sets[one$place]
    whole <- part || all(which(domain %in% domain[used]) %in% used)
    share <- one$weights / sum(one$weights)
    sum_by(if (whole) share else NA * share, domain[used], max(domain))
  })
  if (!anyNA(each)) matrix(each, max(domain))
}

# A row for each `herd` in each of its domains: the animals that it stands for,
# those tested and positive, and its first fitted `row`.
herd_cells <- function(fit, herd, domain) {
  cell <- group_numbers(list(herd, domain))
  total <- function(x) sum_by(x, cell, max(cell))
  results <- row_results(fit)
  repeats <- if (has_design(fit)) 1 else results$weight
  first <- !duplicated(cell)
  cells <- data.frame(
    herd = herd[first], domain = domain[first], row = which(first),
    weight = total(animal_weights(fit) * results$sampled),
    tested = total(repeats * results$sampled),
    positive = total(repeats * results$positives[, 1])
  )
  cells$share <- cells$positive / cells$tested
  cells[order(cells$herd), ]
}

# The standard `error` of each column of `weights` times the domains' mean
# shares, and the matrices `shared` that give their correlations.
jackknife_shares <- function(cells, weights) {
  cells[c("herd", "domain")] <- cells[c("herd", "domain")] - 1L
  moves <- cpp_jackknife(cells, nrow(weights)) %*% weights
  error <- sqrt(pmax(colSums(weights * moves), 0))
  list(error = error, shared = lapply(list(weights, moves), function(x) {
    sweep(x, 2, replace(error, error == 0, NA), "/")
  }))
}

counted_animals <- function(fit, rows, settings,
                            accuracy = known_accuracy(fit)) {
  domain <- set_domains(fit, FALSE)
  weights <- domain_weights(fit, rows, domain)
  if (is.null(weights) || has_design(fit)) {
    return(NULL)
  }
  cells <- herd_cells(fit, row_herds(fit), domain[row_sets(fit)])
  within <- cells$weight / visit_sums(cells$weight, cells$domain)
  found <- jackknife_shares(cells, weights)
  apparent <- vapply(seq_len(ncol(weights)), function(k) {
    cells$weight <- within * weights[cells$domain, k]
    apparent_limits(cells[cells$weight > 0, ], found$error[k], settings$level)
  }, numeric(3))
  gain <- sum(accuracy) - 1
  true <- t(apparent - 1 + accuracy[2]) / gain
  found <- counted_figures(found, pmin(pmax(true, 0), 1), "design")
  found$error <- found$error / gain
  found <- flag(found, "one_herd", is.na(true[, 2]))
  flag(found, "design_beyond", true[, 3] < 0 | true[, 2] > 1)
}

# The same limits for one test whose accuracy is estimated, or NULL. How far the
# share moves at each limit of each accuracy is added in quadrature.
uncertain_limits <- function(fit, rows, settings) {
  if (length(fit$tests) > 1 || has_design(fit) ||
    !is.null(c(fit$incubation, fit$classes$pool))) {
    return(NULL)
  }
  each <- lapply(list(sensitivity, specificity), function(table) {
    unlist(table(fit, level = settings$level)[c("estimate", "lower", "upper")])
  })
  at <- function(se, sp) {
    accuracy <- c(each[[1]][se], each[[2]][sp])
    if (!isTRUE(sum(accuracy) > 1)) {
      return(NULL)
    }
    counted_animals(fit, rows, settings, accuracy)$logits
  }
  known <- at(1, 1)
  reach <- function(column, ...) {
    moves <- lapply(Filter(length, list(...)), function(x) x[, 1] - known[, 1])
    sqrt(Reduce(`+`, lapply(moves, `^`, 2), (known[, column] - known[, 1])^2))
  }
  if (!is.null(known)) {
    cbind(
      pmax(known[, 1] - reach(2, at(3, 1), at(1, 2)), 0),
      pmin(known[, 1] + reach(3, at(2, 1), at(1, 3)), 1)
    )
  }
}

counted_figures <- function(found, values, interval) {
  c(found, list(
    logits = values, observed = values[, 1], interval = interval,
    id = interval
  ))
}

# The weighted share positive in these cells, with Korn and Graubard's limits.
# A large affected herd is easily missed, so the limits enclose those of a
# sample with one more herd, as heavy as any, and as often positive as the herd
# of the average positive animal. Likewise for a free herd, where most are
# positive.
apparent_limits <- function(cells, error, level) {
  tail <- (1 - level) / 2
  herds <- tabulate(cells$domain)
  df <- max(length(unique(cells$herd)) - sum(herds > 0), herds - 1)
  limits <- function(share, variance) {
    size <- share * (1 - share) / variance *
      (stats::qnorm(tail) / stats::qt(tail, df))^2
    size <- min(size, sum(cells$tested), na.rm = TRUE)
    positive <- size * share
    stats::qbeta(c(tail, 1 - tail), positive + 0:1, size - positive + 1:0)
  }
  share <- min(sum(cells$weight * cells$share), 1)
  with_herd <- function(own) {
    weight <- max(cells$weight)
    moved <- (share + weight * own) / (1 + weight)
    limits(moved, (error^2 + (weight * (own - moved))^2) / (1 + weight)^2)
  }
  typical <- function(y) if (any(y > 0)) sum(y^2) / sum(y) else 1
  if (df < 1) {
    return(c(share, NA, NA))
  }
  ends <- limits(share, error^2)
  c(
    share, min(ends, if (share > 0.5) with_herd(1 - typical(1 - cells$share))),
    max(ends, with_herd(typical(cells$share)))
  )
}

# Each row's stratum of the design, if the design drew herds one by one and with
# one chance in each stratum and domain; otherwise NULL.
herd_strata <- function(fit, domain = set_domains(fit, TRUE)) {
  domain <- domain[row_sets(fit)]
  if (!has_design(fit)) {
    return(domain)
  }
  design <- fit$sampling$design
  if (inherits(design, "svyrep.design") ||
    weights_stand_for(fit) == "unknown") {
    return(NULL)
  }
  strata <- design$strata[[1]][fit$rows]
  drawn <- group_numbers(list(strata, design$cluster[[1]][fit$rows]))
  herd <- row_herds(fit)
  strata <- group_numbers(list(domain, strata))
  weight <- herd_weights(fit)
  middle <- stats::ave(weight, strata, FUN = stats::median)
  alike <- abs(weight / middle - 1) <= 2 * max(rounding(fit$sampling$weight))
  if (all(alike, herd == herd[match(drawn, drawn)])) strata
}

# Without their sizes, herds are taken to be endless, which widens the limits.
counted_herds <- function(fit, rows, settings, above) {
  domain <- set_domains(fit, TRUE)
  entire <- domain_weights(fit, rows, domain)
  weights <- entire %||%
    domain_weights(fit, rows, domain, domains_settle_herds(fit))
  strata <- herd_strata(fit, domain)
  if (is.null(weights) || is.null(strata)) {
    return(NULL)
  }
  cells <- herd_cells(fit, row_visits(fit), strata)
  cells$size <- fit$herds$animals[cells$row] %||% Inf
  check_limit(
    max(cells$tested), 5000, "The number of animals tested in one herd"
  )
  # A domain's weight is shared among its strata, as its herds are.
  home <- domain[row_sets(fit)[match(seq_len(max(strata)), strata)]]
  herds <- sum_by(herd_weights(fit)[cells$row], cells$domain, max(strata))
  weights <- weights[home, , drop = FALSE] * herds / visit_sums(herds, home)
  used <- which(rowSums(weights) > 0)
  weights <- weights[used, , drop = FALSE]
  cells <- cells[cells$domain %in% used, ]
  cells$domain <- match(cells$domain, used)
  # A herd that is in one figure several times may be the same each time.
  repeats <- apply(weights > 0, 2, function(has) {
    herd <- row_herds(fit)[cells$row[has[cells$domain]]]
    length(herd) / length(unique(herd))
  })
  falls <- c(stats::qchisq(settings$level, 1) / 2, -log1p(-settings$level))
  values <- cpp_herd_shares(
    as.matrix(cells[c("domain", "size", "tested", "positive")]) + 0,
    known_accuracy(fit), above, weights, outer(falls, repeats)
  )
  cells$weight <- 1
  cells$share <- (cells$share > above + 1e-12) + 0
  exact <- all(known_accuracy(fit) == 1, cells$tested == cells$size)
  if (exact) values[, 1] <- tapply(cells$share, cells$domain, mean) %*% weights
  found <- jackknife_shares(cells, weights)
  found$error <- (
    values[, 3] - values[, 2]
  ) / 2 / normal_quantile(settings$level)
  found <- counted_figures(found, enclose(values), "profile")
  found <- flag(found, "no_limit", is.na(rowSums(values)))
  found <- flag(found, "whole_herds", is.null(entire))
  flag(found, "any_infection", above == 0 && !exact)
}
