# The units of a report are the periods, groups and areas that have figures. An
# estimate rests on its unit's `cells`: the holdings of each kind.

# The units of `data` by these columns, in the order of popsize()'s rows. For
# each holding there are its row, its `weight`, its unit's `index` and its
# `kind`: its number of cases, up to "more", or the one stream that found it.
tally_units <- function(data, by, plan) {
  formula <- function(x) stats::as.formula(x, baseenv())
  weights <- if (!is.null(plan$weights)) as.name(plan$weights)
  read <- read_holdings(
    list(count = formula(call("~", as.name(plan$cases), 1))), data,
    list(weights = rlang::new_quosure(weights, baseenv()))
  )
  strata <- holding_strata(
    if (length(by) > 0) formula(strata_formula(by)), read, read$weight, NULL
  )
  strata <- with_empty_periods(strata, read, read$weight)
  kind <- pmin(read$count, 2 + (plan$range$min_count %||% 1))
  if (!is.null(plan$streams)) {
    on <- as.matrix(data[read$rows, plan$streams]) > 0
    # With three streams or more, a range shows only how many were found by one.
    kind <- (rowSums(on) == 1) * if (ncol(on) == 2) max.col(on, "first") else 1
  }
  if (length(plan$anchor) > 0 && !is.null(data$first_stream)) {
    kind <- 1 * (label_key(data$first_stream[read$rows]) %in%
      label_key(names(plan$anchor$anchor)))
  }
  each <- list(
    rows = read$rows, weight = read$weight, index = strata$index, kind = kind,
    count = read$count, open = rep_len(read$open, length(kind))
  )
  each <- lapply(each, `[`, read$weight > 0)
  total <- function(x) sum_by(each$weight * x, each$index, strata$size)
  follow_up <- numeric(read$size)
  if (control_marks(data)$stated) follow_up <- data$follow_up
  c(each, list(
    labels = strata$labels, cases = total(each$count + follow_up[each$rows]),
    more_cases = total(each$open) > 0,
    # The holdings that set the scale of an estimate: seen twice, or by several.
    repeated = total(each$kind == if (is.null(plan$streams)) 2 else 0),
    single = total(each$count == 1),
    cells = tapply(
      each$weight, list(factor(each$index, seq_len(strata$size)), each$kind),
      sum, default = 0
    )
  ))
}

# What tells units apart in these columns.
unit_keys <- function(units, columns) {
  blank <- character(nrow(units$cells))
  stratum_names(c(list(blank), units$labels[columns]))
}

# The `basis` of some units' figures: whether each has too `few` holdings to be
# counted, and whether its estimates are `withheld`. A small count is one from 1
# to under `least`. Units of one `family` add up to a published total, whose own
# basis is `whole`. `sizes` are the counts that would be printed.
protect <- function(cells, least, family = seq_len(nrow(cells)),
                    whole = list(few = FALSE, withheld = FALSE),
                    sizes = cbind(rowSums(cells))) {
  family <- rep_len(family, nrow(cells))
  cover <- function(counts, hidden) {
    hidden <- unname(hidden | rowSums(is_small(counts, least)) > 0)
    for (each in unique(family[hidden])) {
      rows <- family == each
      own <- counts[rows, , drop = FALSE]
      hidden[rows] <- hide_more(own, hidden[rows], least)
    }
    hidden
  }
  few <- cover(sizes, whole$few)
  list(few = few, withheld = cover(cells, few | whole$withheld))
}

is_small <- function(count, least) count > 0 & count < least

# The total less the rows that are shown is the sum of those that are hidden. So
# the smallest rows are hidden too, until that sum has no small count.
hide_more <- function(counts, hidden, least) {
  repeat {
    short <- is_small(colSums(counts[hidden, , drop = FALSE]), least)
    spare <- which(!hidden & rowSums(counts[, short, drop = FALSE]) > 0)
    if (length(spare) == 0) {
      return(hidden)
    }
    hidden[spare[which.min(rowSums(counts)[spare])]] <- TRUE
  }
}

pick_basis <- function(basis, rows) {
  lapply(basis[c("few", "withheld")], `[`, rows)
}
