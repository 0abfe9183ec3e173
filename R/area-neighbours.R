#' Neighbouring areas, from their boundaries
#'
#' Two areas are neighbours if they touch or overlap. An area that touches none,
#' such as an island, is joined to the nearest, with a message. Rows that share
#' a name are one area. Longitudes and latitudes are measured on the globe.
#' Heights and measures are ignored, and curves are drawn as short lines.
#'
#' @param boundaries An sf data frame of polygons.
#' @param by The column that names the areas: a string or a one-sided formula.
#' @return A named list with the positions of each area's neighbours, for
#'   `s(area, bs = "mrf", xt = list(nb = ))` in a [fit][penalised].
#' @seealso [penalised] for a fit in which neighbours borrow from each other.
#' @examples
#' if (requireNamespace("sf", quietly = TRUE)) {
#'   shapes <- sf::read_sf(system.file("shape/nc.shp", package = "sf"))
#'   head(area_neighbours(shapes, "NAME"), 3)
#' }
#' @export
area_neighbours <- function(boundaries, by) {
  check_given("boundaries", "by")
  check_boundaries(boundaries)
  by <- column_name(rlang::enquo(by), names(boundaries), "by")
  if (inherits(by, "formula")) {
    by <- unname(vapply(all.vars(by), same_name, "", names(boundaries)))
  }
  check_choice(by, names(boundaries), "by")
  column <- clean_column(boundaries[[by]])
  names <- label_text(column)
  keys <- comparable(names)
  located <- plain_shapes(boundaries)
  # Touching is judged on a plane, where slightly invalid borders do no harm.
  shapes <- sf::st_set_crs(located, NA)
  refuse_rows(
    is.na(keys) | sf::st_is_empty(shapes), "areas", by,
    "name a shape that is not empty", names, seq_along(names)
  )
  area <- group_numbers(list(keys))
  names <- names[!duplicated(area)]
  if (length(names) < 2) {
    raise_error("areas", "{.arg boundaries} must have at least two areas.")
  }
  touching <- sf::st_intersects(shapes)
  from <- rep(area, lengths(touching))
  to <- area[unlist(touching)]
  islands <- setdiff(area, from[from != to])
  nearest <- vapply(islands, function(island) {
    flat <- plane_around(located, area == island)
    apart <- sf::st_distance(flat[area == island], flat[area != island])
    area[area != island][which.min(apply(apart, 2, min))]
  }, 0L)
  if (length(islands) > 0) {
    raise_message("areas", paste(
      "Areas that touch no other are joined to the nearest:",
      "{list_text(paste(names[islands], 'to', names[nearest]))}."
    ))
  }
  links <- split(c(to, nearest, islands), c(from, islands, nearest))
  structure(
    Map(setdiff, lapply(links, sort), seq_along(names)),
    names = names, labels = value_labels_of(column)
  )
}

# The shapes on a plane in which distances from the `central` ones are true. sf
# would measure degrees by s2 or by lwgeom, as the user's options say.
plane_around <- function(shapes, central) {
  if (isTRUE(sf::st_is_longlat(shapes))) {
    shapes <- sf::st_transform(shapes, "+proj=longlat +datum=WGS84")
    box <- sf::st_bbox(shapes[central])
    # An area that lies across the date line has both ends of the scale.
    across <- box[["xmax"]] - box[["xmin"]] > 180
    shapes <- sf::st_transform(shapes, sprintf(
      "+proj=aeqd +datum=WGS84 +lon_0=%f +lat_0=%f",
      if (across) 180 else mean(box[c("xmin", "xmax")]),
      mean(box[c("ymin", "ymax")])
    ))
  }
  sf::st_set_crs(shapes, NA)
}

# The boundaries in two dimensions and straight lines, which is all that GEOS
# and ggplot2 take.
plain_shapes <- function(boundaries) {
  shapes <- sf::st_geometry(boundaries)
  plain <- c("XY", "sfg", outer(c("", "MULTI"), simple_shapes, paste0))
  if (all(unlist(lapply(shapes, class)) %in% plain)) {
    return(shapes)
  }
  from <- withr::local_tempfile(fileext = ".gpkg")
  to <- withr::local_tempfile(fileext = ".gpkg")
  with_cause(what = "`boundaries` as polygons", class = "areas", {
    # Any projection will do for the files, since no point is moved.
    bare <- sf::st_set_crs(sf::st_set_crs(shapes, NA), 3857)
    sf::write_sf(sf::st_sf(geometry = bare), from)
    sf::gdal_utils(
      "vectortranslate", from, to, c("-nlt", "CONVERT_TO_LINEAR", "-dim", "XY")
    )
    straight <- sf::st_set_crs(sf::st_geometry(sf::read_sf(to)), NA)
    sf::st_set_crs(straight, sf::st_crs(shapes))
  })
}

simple_shapes <- c("POINT", "LINESTRING", "POLYGON")

check_boundaries <- function(boundaries) {
  if (!inherits(boundaries, "sf")) {
    refuse_argument("boundaries", "an sf data frame", boundaries)
  }
  need_packages("sf", "maps")
}
