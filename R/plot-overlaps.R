# The overlaps between streams, as an UpSet chart: bars above a grid of dots.
# Both are in one panel, where the tallest bar reaches 1 and the grid is below
# 0. Each panel is lifted by its own amount, so that one axis can give each
# its own labels.

#' @rdname stream-sensitivity
#' @export
plot.hiddenherd_streams <- plot_result

#' @rdname stream-sensitivity
#' @export
autoplot.hiddenherd_streams <- function(object, ...) {
  check_no_dots(...)
  made <- drawn_streams(object)
  lists <- made$overlaps[[1]]$lists
  holdings <- do.call(cbind, lapply(made$overlaps, `[[`, "holdings"))
  on <- history_matrix(lists)
  drawn <- drawn_histories(on, rowSums(holdings))
  panels <- panel_names(made$labels, ncol(holdings))
  lift <- 10 * seq_along(panels)
  depth <- seq_along(lists) * min(0.13 * sqrt(length(panels)), 0.3)
  bars <- expand.grid(column = seq_along(drawn), stratum = seq_along(panels))
  bars$holdings <- c(holdings[drawn, ])
  bars$panel <- panels[bars$stratum]
  bars$base <- lift[bars$stratum]
  bars$top <- bars$base + bars$holdings / max(bars$holdings, 1)
  bars$kind <- in_order(c("Several streams", "One stream alone")[
    1 + (rowSums(on)[drawn[bars$column]] == 1)
  ])
  dots <- bars[rep(seq_len(nrow(bars)), each = length(lists)), ]
  dots$y <- dots$base - depth
  marked <- dots[c(t(on[drawn[bars$column], , drop = FALSE])) == 1, ]
  new_plot(bars, .data$column) +
    overlap_bars(bars) +
    geom_point(aes(y = .data$y), dots, colour = "grey88", size = 2.6) +
    geom_line(aes(y = .data$y, group = .data$column),
      marked[marked$kind == "Several streams", ], colour = "grey20"
    ) +
    geom_point(aes(y = .data$y), marked, colour = "grey20", size = 2.6) +
    scale_x_continuous(NULL, breaks = NULL) +
    scale_y_continuous(NULL,
      breaks = rep(lift, each = length(lists)) - depth,
      labels = stream_labels(lists, made$figures),
      expand = expansion(add = c(depth[1] / 2, 0))
    ) +
    labs(
      subtitle = "Holdings found by exactly the streams marked",
      caption = overlaps_caption(made$heading, rowSums(holdings)[-drawn])
    ) +
    facet_wrap("panel", scales = "free_y", ncol = 1 + (length(panels) > 2)) +
    if (all(panels == "")) theme(strip.text = element_blank())
}

# The details of a table of streams, for the strata that its rows are in.
drawn_streams <- function(x) {
  origin <- result_origin(x)
  if (length(unique(origin$table)) != 1 || anyNA(origin$table)) {
    raise_error(
      "argument", "The rows to plot must come from one {.fn sensitivity}."
    )
  }
  made <- attr(x, "made")[[origin$table[1]]]
  strata <- sort(unique(made$stratum[origin$row]))
  made$overlaps <- made$overlaps[strata]
  kinds <- unique(lapply(made$overlaps, `[[`, "lists"))
  if (length(strata) > 12 || length(kinds) > 1) {
    raise_error("argument", c(
      "The plot has room for 12 strata, which must have the same streams.",
      i = "Choose rows, as in {.code streams[streams$year == 2024, ]}."
    ))
  }
  made$labels <- lapply(made$labels, `[`, strata)
  made$figures <- lapply(made$figures, `[`, made$stratum %in% strata)
  made
}

# Every stream alone, and then the largest overlaps.
drawn_histories <- function(on, holdings) {
  shared <- which(rowSums(on) > 1 & (holdings > 0 | ncol(on) <= 3))
  c(which(rowSums(on) == 1), utils::head(shared[order(-holdings[shared])], 15))
}

overlap_bars <- function(bars) {
  panels <- nlevels(bars$panel)
  # Counts stand upright where they would run into each other.
  digits <- max(nchar(format_count(bars$holdings)))
  upright <- digits * max(bars$column) * (1 + (panels > 2)) > 64
  room <- sqrt(panels) * if (upright) 0.04 * (digits + 1) else 0.12
  list(
    geom_rect(aes(
      xmin = .data$column - 0.4, xmax = .data$column + 0.4, ymin = .data$base,
      ymax = .data$top, fill = .data$kind
    )),
    geom_text(aes(y = .data$top + 0.02, label = format_count(.data$holdings)),
      size = 2.9, angle = 90 * upright, hjust = 0.5 * !upright,
      vjust = 0.5 * upright
    ),
    geom_blank(aes(y = .data$base + 1 + room)),
    scale_fill_manual("Found by", values = plot_colours[2:1])
  )
}

stream_labels <- function(lists, shares) {
  percent <- function(x) format_percent(x, 0 + (x > 0 & x < 0.0095) %in% TRUE)
  limits <- format_limits(shares$lower, shares$upper, percent)
  paste0(lists, ": ", percent(shares$estimate), " ", limits)
}

# `omitted` counts the holdings with each history that is not drawn.
overlaps_caption <- function(heading, omitted) {
  paste0(
    "Beside each stream: the share of affected holdings that it found",
    if (!is.null(heading$level)) {
      paste0(", with ", percent_text(heading$level), " limits")
    }, ".",
    if (any(omitted > 0)) {
      paste0(
        "\nNot drawn: ", counted(sum(omitted)), " in ",
        counted(sum(omitted > 0), "smaller overlap"), "."
      )
    }
  )
}

#' @export
autoplot.hiddenherd_lists <- function(object, ...) {
  autoplot(sensitivity(object), ...)
}

#' @export
plot.hiddenherd_lists <- plot_result
