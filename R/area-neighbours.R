#' Neighbouring areas, from their boundaries
#'
#' Two areas are neighbours if they touch or overlap. An area that touches none,
#' such as an island, is joined to the nearest, with a message. Rows that share
#' a name are one area.
#'
#' @param boundaries An sf data frame of polygons.
#' @param by The column that names the areas: a string or a one-sided formula.
#' @return A named list with the positions of each area's neighbours, for
#'   `s(area, bs = "mrf", xt = list(nb = ))` in a [fit][penalised].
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
  if (inherits(by, "formula")) by <- all.vars(by)
  names <- as.character(boundaries[[check_choice(by, names(boundaries), "by")]])
  # On a plane, which borders that are not quite valid do not upset.
  shapes <- sf::st_set_crs(sf::st_geometry(boundaries), NA)
  refuse_rows(
    is.na(names) | sf::st_is_empty(shapes), "areas", by,
    "name a shape that is not empty", names, seq_along(names)
  )
  area <- group_numbers(list(label_key(names)))
  names <- names[!duplicated(area)]
  if (length(names) < 2) {
    raise_error("areas", "{.arg boundaries} must have at least two areas.")
  }
  touching <- sf::st_intersects(shapes)
  from <- rep(area, lengths(touching))
  to <- area[unlist(touching)]
  islands <- setdiff(area, from[from != to])
  nearest <- vapply(islands, function(own) {
    apart <- sf::st_distance(shapes[area == own], shapes[area != own])
    area[area != own][which.min(apply(apart, 2, min))]
  }, 0L)
  if (length(islands) > 0) {
    raise_message("areas", paste(
      "Areas that touch no other are joined to the nearest:",
      "{list_text(paste(names[islands], 'to', names[nearest]))}."
    ))
  }
  links <- split(c(to, nearest, islands), c(from, islands, nearest))
  stats::setNames(Map(setdiff, lapply(links, sort), seq_along(names)), names)
}

check_boundaries <- function(boundaries) {
  if (!inherits(boundaries, "sf")) {
    refuse_argument("boundaries", "an sf data frame", boundaries)
  }
  need_packages("sf", "maps")
}
