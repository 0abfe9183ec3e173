# mgcv's smooths, rotated so that each column has either no penalty or a ridge.

# A smooth for each level of `by`: its `basis`, the `map` from that to our
# columns, which of those have a `ridge`, and any `areas` that it links.
learn_smooths <- function(spec, frame, weight) {
  areas <- NULL
  knots <- spec$given_knots
  if (has_basis(spec, "mrf")) {
    links <- read_area_links(spec$xt, spec$label)
    spec$xt <- links$xt
    areas <- links$areas
    knots <- stats::setNames(list(factor(areas, areas)), spec$term[1])
  }
  check_limit(
    if (spec$bs.dim > 0) spec$bs.dim else length(areas), limits$columns,
    paste("The number of basis functions in", spec$label), "Give a smaller k."
  )
  values <- smooth_values(spec, areas, frame)
  totals <- sum_by(weight, values$index, nrow(values$data))
  # In a fixed order, since a large basis is learnt from a sample of the rows.
  used <- intersect(order_labels(values$data), which(totals > 0))
  data <- values$data[used, , drop = FALSE]
  check_smooth_data(spec, data, knots)
  rows <- basis_rows(spec, totals[used], length(areas))
  bases <- with_cause(what = spec$label, class = "smooth", mgcv::smoothCon(
    spec, data[rows, , drop = FALSE], knots,
    n = nrow(data), dataX = if (length(rows) > nrow(data)) data,
    apply.by = FALSE
  ))
  lapply(bases, rotate_smooth, totals[used], areas)
}

# The distinct rows that a basis is learnt from. Two bases also depend on how
# often each occurs, so their rows are repeated, as far as memory allows.
basis_rows <- function(spec, weight, areas) {
  if (!has_basis(spec, "ts") && !(spec$bs.dim > 0 && spec$bs.dim < areas)) {
    return(seq_along(weight))
  }
  most <- 1e7 / max(areas, spec$bs.dim, 100)
  rep(seq_along(weight), pmax(round(weight * min(most / sum(weight), 1)), 1))
}

rotate_smooth <- function(basis, weight, areas) {
  check_basis(basis)
  map <- diag(ncol(basis$X))
  centred <- nrow(basis$C) > 0
  if (centred) {
    # As in mgcv, each level of `by` is centred on the holdings of all levels.
    sums <- crossprod(basis[["X0"]] %||% basis$X, weight)
    map <- qr.Q(qr(sums), TRUE)[, -1, drop = FALSE]
  }
  if (max(abs(basis$X %*% map), 0) <= 1e-10 * max(abs(basis$X))) {
    raise_error("smooth", c(
      "{.code {basis$label}} has one value in the holdings that are fitted.",
      i = "Remove it from the formula."
    ))
  }
  ridge <- logical(ncol(map))
  if (length(basis$S) == 1) {
    axes <- eigen(crossprod(map, basis$S[[1]] %*% map), symmetric = TRUE)
    rank <- min(basis$rank, sum(axes$values > 1e-13 * axes$values[1]))
    # An island's own level is shrunk as the broadest pattern is.
    ridge <- seq_along(ridge) <= rank | (centred && !is.null(areas))
    map <- map %*% axes$vectors
    map[, ridge] <- t(t(map) / sqrt(pmax(axes$values, axes$values[rank])))[
      , ridge
    ]
    # The block's sigma is then the typical size of its effect.
    size <- sum(weight * (basis$X %*% map[, ridge])^2) / sum(weight)
    map[, ridge] <- map[, ridge] / sqrt(size)
  }
  basis$X0 <- NULL
  basis$X <- basis$X[0, , drop = FALSE]
  list(basis = basis, map = map, ridge = ridge, areas = areas)
}
