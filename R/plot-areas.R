#' Rank areas, or map them
#'
#' `plot_areas()` ranks the strata of a [popsize()] result, with their
#' intervals. `plot_map()` shades boundaries by them, on a scale that
#' colour-blind readers can follow.
#'
#' An area that would seem complete only because it has one holding, or no
#' holding with few cases, is not ranked. It has its interval but no dot.
#'
#' With the [predictive limits][penalised] of a fit with an area effect, orange
#' marks the areas that are credibly worse covered than the nation: those whose
#' `chance_worse` is over 97.5%, at a level of 95%.
#'
#' Names match regardless of case and stray spaces. Areas of the result that
#' have no boundary are listed in a warning, since their holdings are then
#' missing from the map. A boundary with no observed holding, or with no
#' estimate, is grey: it is neither zero nor complete.
#'
#' @param result A result of [popsize()] with `by`. Its methods, and on a map
#'   its other `by` columns, get a panel each. A total row is left out.
#' @param boundaries An sf data frame of polygons.
#' @param by The column of `boundaries` that names the areas: a string or a
#'   one-sided formula. `NULL` takes the one named like the result's. To choose
#'   among several `by` columns of the result, write `c(county = "NAME")`.
#' @param value A string: `"completeness"`, `"estimate"`, `"hidden"`,
#'   `"observed_hidden"` or `"observed"`; or, given a census, the `"share"` of
#'   holdings affected.
#' @param uncertainty `TRUE` or `FALSE`: whether to map the lower and upper
#'   limits beside the estimate, on one scale.
#' @return A ggplot.
#' @seealso `vignette("counties")` for how far to trust an area's limits.
#' @examples
#' # Synthetic records
#' fit <- fit_mixture(cases ~ 1, snd_synthetic)
#' set.seed(1)
#' counties <- popsize(fit, by = ~county, replicates = 100)
#' plot_areas(counties)
#'
#' if (requireNamespace("sf", quietly = TRUE)) {
#'   # The synthetic counties have no place, so they borrow North Carolina's.
#'   shapes <- sf::read_sf(system.file("shape/nc.shp", package = "sf"))
#'   shapes$county <- c(as.character(counties$county), shapes$NAME)[1:100]
#'   plot_map(counties, shapes)
#' }
#' @export
plot_areas <- function(result, value = "completeness") {
  check_given("result")
  result <- without_totals(result)
  shown <- area_values(result, value)
  untold <- value != "observed" & seems_complete(result)
  shown$value[untold] <- NA
  shown$area <- stratum_names(
    mark_part_labels(distinct_labels(result), in_part_period(result))
  )
  first <- shown[!duplicated(shown$area), ]
  ranked <- first$area[order(first$value, na.last = FALSE)]
  shown$area <- factor(shown$area, ranked)
  notes <- c(
    if (any(shown$worse)) worse_caption,
    if (any(untold)) "No dot, and not ranked: too few holdings to estimate."
  )
  dots <- function(...) {
    geom_point(aes(size = .data$observed), ..., na.rm = TRUE)
  }
  shown$row <- factor(shown$area, rev(ranked))
  shown$estimate <- shown$value
  forest_plot(shown, aes(x = .data$value), 6, 0.5, NA) +
    dots(colour = plot_colours[1]) +
    (if (any(shown$worse)) {
      dots(shown[shown$worse, ], colour = plot_colours[2], show.legend = FALSE)
    }) +
    scale_size(range = c(0.8, 3), breaks = whole_breaks) +
    scale_x_continuous(labels = value_labels(value)) +
    labs(
      x = paste0(area_titles[[value]], interval_text(result)),
      size = "Holdings observed",
      caption = if (length(notes) > 0) paste(notes, collapse = "\n")
    ) +
    if (nlevels(shown$method) > 1) facet_wrap("method")
}

# The areas that look complete only because they have one holding, or none with
# few cases, and not because the census has no other.
seems_complete <- function(result) {
  uninformed <- result$hidden == 0 |
    result$observed == 1 & result$completeness > 0.9
  others <- result$observed < (result[["census"]] %||% Inf)
  (uninformed & result$observed > 0) %in% TRUE & !others %in% FALSE
}

worse_caption <- "Orange: credibly worse covered than all the areas together."

area_titles <- c(
  completeness = "Completeness", estimate = "Affected holdings",
  hidden = "Hidden holdings", observed_hidden = "Observed over hidden",
  observed = "Observed holdings", share = "Share affected"
)

value_labels <- function(value) {
  if (value %in% c("completeness", "share")) percent_text else waiver()
}

# The `value` to draw for each row of a result, with its limits.
area_values <- function(result, value) {
  if (length(label_columns(result)) == 0 || nrow(result) == 0) {
    raise_error("argument", "{.arg result} has no areas: give {.arg by}.")
  }
  check_choice(value, names(area_titles))
  if (value == "share" && is.null(result[["share"]])) {
    raise_error("argument", c(
      "The share of holdings affected needs a census.",
      i = "Give {.arg census} to {.fn popsize}."
    ))
  }
  complete <- cbind(result$completeness_lower, result$completeness_upper)
  total <- cbind(result$lower, result$upper)
  ends <- switch(value,
    completeness = complete,
    estimate = total,
    share = cbind(result$share_lower, result$share_upper),
    hidden = total - result$observed,
    observed_hidden = complete / (1 - complete),
    observed = cbind(result$observed, result$observed)
  )
  credible <- (1 + (result_heading(result)$level %||% 0.95)) / 2
  data.frame(
    worse = ((result[["chance_worse"]] %||% 0) > credible) %in% TRUE,
    method = in_order(result$method), observed = result$observed,
    value = result[[value]], lower = ends[, 1], upper = ends[, 2]
  )
}
