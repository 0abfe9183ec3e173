# The pictures of a report. Each row of their data has a `label`, a range from
# `lower` to `upper`, an `estimate` in it, and what was `observed`.

holdings_keys <- c("Holdings found", "Midpoint", "Range of holdings affected")

# The ranges stand upright, with their labels along the bottom. `keys` name the
# three marks.
range_plot <- function(rows, keys, upright) {
  shorten <- function(x) {
    ifelse(nchar(x) > 40, paste0(substr(x, 1, 37), "..."), x)
  }
  labels <- shorten(one_line(rows$label))
  rows$place <- rows$place %||% seq_along(labels)
  if (!upright) rows$place <- -rows$place
  ticks <- !duplicated(rows$place)
  point <- function(column, key) {
    geom_point(aes(y = .data[[column]], shape = key),
      rows[is.finite(rows[[column]]), ],
      size = 2.2
    )
  }
  new_plot(rows, .data$place) +
    geom_linerange(
      aes(ymin = .data$lower, ymax = .data$upper, colour = keys[3]),
      linewidth = if (upright) 5 else 3, na.rm = TRUE
    ) +
    point("observed", keys[1]) +
    point("estimate", keys[2]) +
    scale_shape_manual(NULL, values = stats::setNames(c(1, 16), keys[1:2])) +
    scale_colour_manual(NULL, values = "#9ecae1") +
    scale_x_continuous(
      NULL, rows$place[ticks],
      labels = labels[ticks], expand = expansion(add = 0.6),
      guide = guide_axis(check.overlap = upright)
    ) +
    expand_limits(y = 0) +
    (if (!upright) coord_flip()) +
    theme(
      legend.margin = margin(), legend.box.spacing = unit(4, "pt"),
      plot.margin = margin(6, 18, 4, 2)
    )
}

# The alternative text lists the ranges.
range_figure <- function(rows, caption, upright = FALSE, panels = NULL) {
  rows <- rows[!rows$few, ]
  if (all(is.na(rows$lower))) {
    return(NULL)
  }
  plot <- range_plot(rows, holdings_keys, upright) + panels +
    scale_y_continuous("Holdings", whole_breaks, labels = format_count)
  ranged <- utils::head(rows[!is.na(rows$lower), ], 12)
  named <- trimws(paste(ranged$label, if (upright) ranged$group))
  block_figure(
    plot, sentences(caption, if (any(rows$upper %in% Inf)) {
      "A bar that meets the edge has no upper end."
    }),
    alt = paste0(
      "Ranges of holdings affected. ",
      paste0(named, ": ", range_text(ranged), ".", collapse = " ")
    ),
    height = if (upright) 2.6 else 1 + 0.22 * nrow(rows)
  )
}

# The picture on page one.
answer_figure <- function(shown) {
  rows <- shown$periods
  caption <- "Holdings found, and holdings affected"
  if (length(unique(stats::na.omit(rows$when))) < 2) {
    rows <- rbind(rows[rows$lead, ], shown$groups[shown$groups$lead, ])
    rows$label <- replace(rows$group, !nzchar(rows$group), "All records")
    rows <- rows[seq_len(if (nrow(rows) > 12) 1 else nrow(rows)), ]
    return(range_figure(rows, paste0(caption, ".")))
  }
  rows <- rows[!is.na(rows$when), ]
  rows$place <- rows$when
  rows$label <- period_text(rows, shown$about)
  range_figure(
    rows, paste0(caption, ", in each year."), TRUE,
    if (any(nzchar(rows$group))) facet_wrap(vars(one_line(.data$group)))
  )
}

area_map <- function(x, shown) {
  x <- x[x$named & (x$estimate > x$observed) %in% TRUE, ]
  about <- shown$about
  if (is.null(about$boundaries) || nrow(x) == 0) {
    return(NULL)
  }
  # A result with no figure but those that were disclosed.
  columns <- rlang::rep_named(popsize_columns, list(rep(NA_real_, nrow(x))))
  columns[c("method", "observed", "completeness")] <- list(
    rep("bounded", nrow(x)), x$observed, x$observed / x$estimate
  )
  result <- new_result(
    c(stats::setNames(list(x$area), about$area), columns), "hiddenherd_popsize",
    list(level = shown$front$level)
  )
  # A fixed scale, so that slight differences do not look large.
  map <- suppressMessages(
    plot_map(result, about$boundaries, !!about$area) + scale_fill_viridis_c(
      "Share found",
      limits = c(0, 1), na.value = "grey85", labels = percent_text
    )
  )
  block_figure(
    map, "Map of the share of affected holdings found, at the midpoint.",
    "A map of the areas, shaded by the share found. The table has the figures.",
    height = 5
  )
}
