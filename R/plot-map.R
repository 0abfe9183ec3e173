#' @rdname plot_areas
#' @export
plot_map <- function(result, boundaries, by = NULL, value = "completeness",
                     uncertainty = FALSE) {
  check_given("result", "boundaries")
  result <- without_totals(result)
  values <- area_values(result, value)
  check_boundaries(boundaries)
  labels <- label_columns(result)
  by <- read_map_key(rlang::enquo(by), names(labels), names(boundaries))
  areas <- label_text(labels[[names(by)]])
  shapes <- clean_column(boundaries[[by]])
  shapes <- recode_like(shapes, areas, value_labels_of(shapes))
  keys <- comparable(areas)
  others <- labels[setdiff(names(labels), names(by))]
  # A column that only groups the areas, as country does counties, is no panel.
  if (!anyDuplicated(paste(keys, values$method))) others <- list()
  part <- in_part_period(result)
  if (length(others) > 0) {
    # All the areas of a panel must have the same name for it.
    others <- mark_part_labels(
      others, stats::ave(part, group_numbers(others), FUN = any)
    )
  }
  panel <- panel_names(others, nrow(values), values$method)
  shapes <- comparable(shapes)
  check_mapped_areas(areas, panel, shapes)
  columns <- c(Estimate = "value")
  if (check_flag(uncertainty)) {
    columns <- c("Lower limit" = "lower", columns, "Upper limit" = "upper")
  }
  cells <- expand.grid(
    shape = seq_along(shapes), column = names(columns), panel = levels(panel)
  )
  row <- match(paste(shapes[cells$shape], cells$panel), paste(keys, panel))
  # An area with no case has no share found, but its share affected is at 0.
  untold <- values$observed[row] == 0 & !value %in% c("share", "observed")
  row[is.na(shapes[cells$shape]) | untold] <- NA
  cells$value <- as.matrix(values[columns])[cbind(row, cells$column)]
  cells$worse <- values$worse[row] %in% TRUE
  cells$geometry <- plain_shapes(boundaries)[cells$shape]
  complete <- value != "observed" && any(result$hidden[row] == 0, na.rm = TRUE)
  draw_map(sf::st_as_sf(cells), value, complete, part)
}

# Reads `by`, given the names of the result's label columns and of the
# boundaries' columns. Returns the boundaries' column, named by the result's.
read_map_key <- function(quosure, labels, columns) {
  by <- column_name(quosure, columns, "by")
  as_columns <- function(x) unname(vapply(x, same_name, "", columns))
  if (inherits(by, "formula")) by <- as_columns(all.vars(by))
  by <- by %||% utils::tail(intersect(as_columns(labels), columns), 1)
  if (!rlang::is_string(by)) {
    refuse_argument("by", "the name of one column of `boundaries`", by)
  }
  by[] <- as_columns(by)
  name <- same_name(names(by) %||% by, labels)
  if (is.null(names(by)) && !name %in% labels) {
    name <- if (length(labels) == 1) labels
  }
  check_choice(unname(by), columns, "by")
  stats::setNames(by, check_choice(name, labels, "names(by)"))
}

check_mapped_areas <- function(areas, panel, shapes) {
  keys <- comparable(areas)
  clash <- keys[duplicated(paste(keys, panel))]
  if (length(clash) > 0) {
    raise_error("areas", c(
      "Several areas have one name: {values_text(areas[keys %in% clash])}.",
      i = "Tidy the names in the data, so that their holdings are summed."
    ))
  }
  unmatched <- unique(areas[!keys %in% shapes[!is.na(shapes)]])
  if (length(unmatched) == length(unique(areas))) {
    raise_error("areas", c(
      "No area has a boundary.",
      i = "The result has {values_text(areas)}.",
      i = "The boundaries have {values_text(shapes)}."
    ))
  }
  if (length(unmatched) > 0) {
    raise_warning("areas", paste(
      "Not on the map, for want of a boundary:",
      "{list_text(encodeString(unmatched, quote = '\"'), 200)}."
    ))
  }
}

draw_map <- function(cells, value, complete, part) {
  blank <- is.na(cells$value)
  # An infinite limit takes the colour of the top of the scale.
  top <- max(cells$value[is.finite(cells$value)], 0)
  unbounded <- any(cells$value[!blank] == Inf)
  cells$value <- pmin(cells$value, top)
  notes <- c(
    if (unbounded) "Infinite values take the top colour.",
    if (complete) "An area may seem complete only because it had few holdings.",
    if (any(cells$worse)) worse_caption, part_caption(part)
  )
  varied <- c(panel = nlevels(cells$panel), column = nlevels(cells$column)) > 1
  ggplot(cells) +
    geom_sf(aes(fill = .data$value), colour = "white", linewidth = 0.1) +
    (if (any(blank)) no_data_key(cells[blank, ])) +
    (if (any(cells$worse)) {
      geom_sf(
        data = cells[cells$worse, ], fill = NA, colour = plot_colours[2],
        linewidth = 0.8
      )
    }) +
    scale_fill_viridis_c(
      area_titles[[value]],
      limits = map_limits(cells$value[!blank], value),
      na.value = "grey85", labels = value_labels(value),
      guide = guide_colourbar(order = 1, title.vjust = 2)
    ) +
    (if (any(varied)) {
      facet_wrap(names(which(varied)), ncol = if (varied[["column"]]) 3)
    }) +
    labs(caption = if (length(notes) > 0) paste(notes, collapse = "\n")) +
    theme_void() +
    theme(plot.margin = margin(6, 6, 6, 6))
}

# Values that are all the same give a scale no length, so it then starts at 0.
map_limits <- function(values, value) {
  top <- max(values, 0)
  if (all(values >= top * (1 - 1e-8))) {
    c(0, if (value == "completeness" || top == 0) 1 else top)
  }
}

no_data_key <- function(cells) {
  list(
    geom_sf(aes(colour = "No data"), cells, fill = "grey85", linewidth = 0.1),
    scale_colour_manual(NULL, values = "white")
  )
}
