#' Plot each covariate's effect
#'
#' Shows how the rate of cases, and the chance that an affected holding is
#' found, change with each covariate and grouping. The others are held at their
#' median or commonest value, and random effects at zero. Levels of a grouping
#' are ranked.
#'
#' @param fit A `hiddenherd_fit` with covariates.
#' @param level A number between 0 and 1: the confidence level of the bands,
#'   which hold point by point.
#' @return A ggplot.
#' @seealso [popsize()] for the fit's N.
#' @examples
#' # Synthetic records
#' plot_effects(fit_truncated(cases ~ s(log(size)), snd_synthetic))
#' @export
plot_effects <- function(fit, level = 0.95) {
  check_given("fit")
  fit <- check_fit(fit)
  shown <- effect_table(fit, check_level(level))
  # One axis serves every panel, so levels are placed beyond all the numbers.
  level_rows <- !is.na(shown$label)
  shown$x[level_rows] <- 2 * max(abs(shown$x[!level_rows]), 10) + 100 +
    shown$x[level_rows] + 2 * nrow(shown) * as.integer(shown$term)[level_rows]
  ticks <- unique(shown[level_rows, c("x", "label")])
  breaks <- function(limits) {
    inside <- ticks$x[ticks$x >= limits[1] & ticks$x <= limits[2]]
    if (length(inside) == 0) pretty(limits, 4) else inside[length(inside) <= 20]
  }
  labels <- function(x) {
    ifelse(x %in% ticks$x, ticks$label[match(x, ticks$x)], number_as_text(x))
  }
  new_plot(shown, .data$x) +
    band(shown[!level_rows, ]) +
    point_ranges(shown[level_rows, ], colour = plot_colours[1], size = 0.2) +
    facet_grid(quantity ~ term, scales = "free", switch = "both") +
    scale_x_continuous(
      breaks = breaks, labels = labels,
      expand = expansion(0.1 * any(level_rows)),
      guide = guide_axis(check.overlap = TRUE, angle = 45)
    ) +
    expand_limits(y = 0) +
    labs(x = NULL, y = NULL) +
    theme(strip.placement = "outside")
}

# For each covariate or grouping (the `term`), the rate and the chance of being
# found at each of its values, with the other covariates held typical.
effect_table <- function(fit, level) {
  inputs <- fit_inputs(fit)
  groups <- lapply(fit$penalised$groups, function(group) {
    variable_inputs(fit$frame, match(group$variables, names(fit$frame)))
  })
  alone <- match(intersect(open_variables(fit), unlist(
    lapply(fit$penalised$groups, `[[`, "variables")
  )), names(fit$frame))
  others <- variable_inputs(fit$frame, -c(1, alone))
  others <- intersect(others, names(inputs))
  panels <- c(as.list(stats::setNames(nm = others)), groups)
  if (length(panels) == 0) {
    raise_error("argument", "{.arg fit} has no covariates to plot.")
  }
  weight <- fit$design$weight
  typical <- new_frame(lapply(inputs, typical_value, weight))
  quantities <- c(rate = "Rate of cases", detection = "Chance of being found")
  out <- do.call(rbind, Map(function(varied, term) {
    values <- unique(new_frame(inputs[varied])[weight > 0, , drop = FALSE])
    grouped <- term %in% names(groups) || any(varied %in% open_variables(fit))
    smooth <- !grouped && is.numeric(values[[1]]) && nrow(values) > 5
    values <- values[order_labels(values), , drop = FALSE]
    if (smooth) {
      spaced <- unique(round(seq(1, nrow(values), length.out = 200)))
      values <- values[spaced, , drop = FALSE]
    }
    rows <- typical[rep(1, nrow(values)), , drop = FALSE]
    design <- suppressMessages(new_design(fit, replace(rows, varied, values)))
    design$effect <- design$effect[vapply(groups, function(x) {
      all(x %in% varied)
    }, NA)]
    found <- lapply(names(quantities), function(type) {
      data.frame(predict_rows(fit, design, type, level, TRUE))
    })
    rank <- rank(found[[1]]$estimate, ties.method = "first")
    data.frame(
      term = term, quantity = rep(unname(quantities), each = nrow(values)),
      x = if (smooth) values[[1]] else if (grouped) rank else seq_along(rank),
      label = if (smooth) NA else level_names(values), do.call(rbind, found)
    )
  }, panels, names(panels)))
  out[c("term", "quantity")] <- lapply(out[c("term", "quantity")], in_order)
  out
}

# The columns that the covariates are made from, in the fitted rows.
fit_inputs <- function(fit) {
  names <- stats::setNames(nm = variable_inputs(fit$frame, -1))
  columns <- lapply(names, function(name) {
    fit$data[[name]] %||% get0(name, environment(fit$formula))
  })
  usable <- function(x) is.atomic(x) && length(x) == fit$size
  lapply(Filter(usable, columns), function(x) labelled_as_factor(x)[fit$rows])
}

typical_value <- function(x, weight) {
  if (is.numeric(x)) {
    return(sort(x)[spread_rows(weight[order(x)], 1)])
  }
  index <- group_numbers(list(x))
  x[match(which.max(sum_by(weight, index, max(index))), index)]
}
