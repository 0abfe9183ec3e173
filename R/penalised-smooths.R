# mgcv's smooths, rotated so that each column has either no penalty or a ridge.

# A smooth for each level of `by`: its `basis`, the `map` from that to our
# columns, which of those have a `ridge`, and any `areas` that it links.
learn_smooths <- function(spec, frame, weight) {
  areas <- NULL
  if (inherits(spec, "mrf.smooth.spec")) {
    areas <- names(spec$xt$nb) %||% attr(spec$xt$nb, "region.id") %||%
      names(spec$xt$polys) %||% rownames(spec$xt$penalty)
    if (is.null(areas) || anyDuplicated(label_key(areas))) {
      raise_error("areas", c(
        "{.code {spec$label}} needs the neighbours of areas, each named once.",
        i = "Give {.code xt = list(nb = area_neighbours(boundaries, by))}."
      ))
    }
    if (!is.null(spec$xt$nb)) names(spec$xt$nb) <- areas
  }
  check_limit(
    if (spec$bs.dim > 0) spec$bs.dim else length(areas), limits$columns,
    paste("The number of basis functions in", spec$label), "Give a smaller k."
  )
  values <- smooth_values(spec, areas, frame)
  totals <- sum_by(weight, values$index, nrow(values$data))
  # In a fixed order, since a large basis is learnt from a sample of the rows.
  used <- intersect(do.call(order, unname(values$data)), which(totals > 0))
  data <- values$data[used, , drop = FALSE]
  knots <- if (!is.null(areas)) {
    stats::setNames(list(factor(areas, areas)), spec$term)
  }
  size <- if (spec$bs.dim > 0) spec$bs.dim else 10
  distinct <- max(group_numbers(data[spec$term]))
  if (all(vapply(data[spec$term], is.numeric, NA)) && size > distinct) {
    raise_error("smooth", c(
      "{.code {spec$label}} has {size} basis functions, but the holdings that
       are fitted have only {distinct} distinct value{?s}.",
      i = "Give a smaller {.arg k}, or use a line or a factor."
    ))
  }
  bases <- with_cause(mgcv::smoothCon(spec, data, knots), spec$label, "smooth")
  lapply(bases, rotate_smooth, totals[used], areas)
}

rotate_smooth <- function(basis, weight, areas) {
  if (length(basis$S) > 1) {
    raise_error("smooth", "{.code {basis$label}} must have one penalty.")
  }
  map <- diag(ncol(basis$X))
  if (nrow(basis$C) > 0) {
    map <- qr.Q(qr(crossprod(basis$X, weight)), TRUE)[, -1, drop = FALSE]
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
    ridge <- seq_along(ridge) <= rank | !is.null(areas)
    map <- map %*% axes$vectors
    map[, ridge] <- t(t(map) / sqrt(pmax(axes$values, axes$values[rank])))[
      , ridge
    ]
    # The block's sigma is then the typical size of its effect.
    size <- sum(weight * (basis$X %*% map[, ridge])^2) / sum(weight)
    map[, ridge] <- map[, ridge] / sqrt(size)
  }
  basis$X <- basis$X[0, , drop = FALSE]
  list(basis = basis, map = map, ridge = ridge, areas = areas)
}

# The distinct `data` of a smooth's variables, and each row's `index` in them.
smooth_values <- function(basis, areas, frame) {
  data <- unclass(frame)[smooth_variables(basis)]
  if (any(vapply(data, NCOL, 0) > 1)) {
    raise_error("smooth", "{.code {basis$label}} needs single columns.")
  }
  index <- group_numbers(data)
  data <- new_frame(lapply(data, function(x) c(x[!duplicated(index)])))
  if (!is.null(areas)) {
    place <- match(label_key(data[[1]]), label_key(areas))
    if (anyNA(place)) {
      raise_error("areas", c(
        "Some values of {.var {basis$term}} match no boundary:
         {values_text(unique(data[[1]][is.na(place)]))}.",
        i = "The boundaries have {values_text(areas)}."
      ))
    }
    data[[1]] <- factor(areas, areas)[place]
  }
  list(data = data, index = index)
}

smooth_columns <- function(smooth, frame) {
  values <- smooth_values(smooth$basis, smooth$areas, frame)
  x <- mgcv::PredictMat(smooth$basis, values$data) %*% smooth$map
  colnames(x) <- paste0(smooth$basis$label, ".", seq_len(ncol(x)))
  x[values$index, , drop = FALSE]
}
