# Gives a bounded estimate predictive limits, if its fit has area effects.
predict_areas <- function(estimate, fit, strata, settings) {
  if (is.null(fit$penalised) || !any(penalised_table(fit)$areas)) {
    return(estimate)
  }
  check_limit(
    settings$replicates * strata$size, limits$cells,
    "Replicates times strata", "Ask for fewer `replicates`."
  )
  areas <- area_rows(fit, strata, settings)
  areas$observed <- estimate$observed
  view <- replace(core_view(fit), "design", list(fit$design))
  found <- cpp_predict_areas(
    view, penalised_blocks(fit$penalised, areas$design$unseen), areas,
    task_plan("Predicting", settings$replicates, settings$threads,
      seed = new_seed(), spreads = 1 + settings$heterogeneity,
      level = settings$level
    )
  )
  unknown <- is.na(estimate$hidden) & !(strata$empty %||% FALSE)
  # A direction with no information has no posterior.
  if (length(fit$solution$flat) > 0) unknown <- unknown | areas$real == 0
  found$limits[unknown, ] <- NA
  ends <- estimate$ends(settings$level)
  for (k in 1:2) {
    # A small area's estimate may be a fraction, and its limits whole numbers.
    hidden <- replace(ends[[k]]$hidden, strata$empty, 0)
    ends[[k]]$lower <- pmin(found$limits[, 2 * k - 1], hidden)
    ends[[k]]$upper <- pmax(found$limits[, 2 * k], hidden)
  }
  estimate$ends <- function(level) ends
  if (strata$size > 1) {
    estimate$chance_worse <- replace(
      found$worse, unknown | areas$real == 0, NA
    )
  }
  none <- areas$real + areas$incomplete == 0
  estimate <- flag(estimate, "borrowed", none & !unknown)
  flag(estimate, "no_limit", anyNA(found$worse))
}

# The holdings with one or two cases. A stratum that has none takes its rate
# from its other holdings, or failing those from typical ones that are moved
# there.
area_rows <- function(fit, strata, settings) {
  index <- rep_len(strata$index %||% 1L, length(fit$rows))
  weight <- fit$design$weight
  low <- weight * in_likelihood(fit)
  real <- sum_by(low, index, strata$size) > 0
  stands_for <- thinned_weights(fit, index, low)
  kept <- which(stands_for > 0 | (weight > 0 & !real[index]))
  vacant <- setdiff(seq_len(strata$size), index[kept])
  typical <- spread_rows(low, 10)
  rows <- c(kept, rep(typical, length(vacant)))
  stratum <- c(index[kept], rep(vacant, each = length(typical)))
  moved <- seq_along(rows) > length(kept)
  design <- subset_design(fit$design, rows)
  if (any(moved)) {
    frame <- fit$frame[rows, , drop = FALSE]
    for (name in intersect(names(strata$labels), names(frame))) {
      label <- strata$labels[[name]][stratum]
      frame[[name]] <- relabel(frame[[name]], label, moved, name, fit)
    }
    design <- c(frame_columns(fit, frame), design[c("count", "open", "weight")])
  }
  design$count[] <- 1
  design$open[] <- FALSE
  design$weight <- ifelse(real[index[rows]], stands_for[rows], weight[rows])
  design$weight[moved] <- 1
  design$stratum <- stratum - 1L
  others <- if (settings$incomplete == "scale") fit$incomplete
  incomplete <- sum_by(
    others$weight * (others$count <= 2), strata$incomplete, strata$size
  )
  # The core takes these relative to the weights, which thinning has changed.
  if (any(incomplete > 0)) {
    change <- sum_by(stands_for, index, strata$size) /
      sum_by(low, index, strata$size)
    incomplete <- incomplete * ifelse(real, change, 1)
  }
  list(design = design, real = as.double(real), incomplete = incomplete)
}

# Every draw passes over the rows, so many rows are thinned. Those of one area
# and stratum are cut, in order of the hidden holdings h that each stands for,
# into `bands` with equal sums of h. One row of each band then stands for all of
# it. That keeps the sum of h, and nearly that of its square.
thinned_weights <- function(fit, index, weight, most = 50000, bands = 8) {
  rows <- which(weight > 0)
  if (length(rows) <= most) {
    return(weight)
  }
  h <- row_values(fit, "hidden")[rows]
  if (!all(is.finite(h) & h > 0)) {
    return(weight)
  }
  areas <- fit$frame[intersect(open_variables(fit), names(fit$frame))]
  group <- group_numbers(
    lapply(c(list(index), fit$design$effect, areas), `[`, rows)
  )
  sorted <- order(group, h)
  rows <- rows[sorted]
  h <- h[sorted]
  group <- group[sorted]
  mass <- weight[rows] * h
  sums <- function(x, key) sum_by(x, key, max(key))[key]
  before <- cumsum(mass) - mass / 2
  before <- before - (before - mass / 2)[match(group, group)]
  band <- group_numbers(list(group, floor(bands * before / sums(mass, group))))
  total <- sums(mass, band)
  nearest <- order(band, abs(h - sums(mass * h, band) / total))
  nearest <- nearest[!duplicated(band)]
  replace(0 * weight, rows[nearest], (total / h)[nearest])
}

# A covariate keeps its value where the label is none that it could have.
relabel <- function(x, label, moved, name, fit) {
  moved <- moved & !is.na(label)
  if (name %in% open_variables(fit)) {
    as_codes <- if (is.numeric(x) && is.numeric(label)) identity else label_text
    return(replace(as_codes(x), moved, as_codes(label)[moved]))
  }
  place <- match_labels(label, x)
  moved <- moved & !is.na(place)
  replace(x, moved, x[place[moved]])
}
