# The pictures of a report. Each row of their data has a `label`, a range from
# `lower` to `upper`, an `estimate` in it, and what was `observed`.

holdings_keys <- c(
  "Holdings found", "Central estimate", "Range of holdings affected"
)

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
range_figure <- function(rows, about, caption, upright = FALSE, panels = NULL) {
  rows <- rows[!rows$few, ]
  if (all(is.na(rows$lower))) {
    return(NULL)
  }
  plot <- range_plot(rows, about$say(holdings_keys), upright) + panels +
    scale_y_continuous(
      about$say("Holdings"), whole_breaks, labels = format_count
    )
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
    return(range_figure(rows, shown$about, paste0(caption, ".")))
  }
  rows <- rows[!is.na(rows$when), ]
  rows$place <- rows$when
  rows$label <- period_text(rows, shown$about)
  range_figure(
    rows, shown$about, paste0(caption, ", in each year."), TRUE,
    if (any(nzchar(rows$group))) facet_wrap(vars(one_line(.data$group)))
  )
}
