# The links between areas in s(area, bs = "mrf"). mgcv matches names letter for
# letter, and passes over those that it cannot match, so they are settled here.

# The `areas`, and an `xt` for mgcv whose links follow their order. As in mgcv,
# a penalty overrides neighbours, and neighbours override polygons.
read_area_links <- function(xt, label) {
  kind <- if (is.list(xt)) {
    Find(function(name) !is.null(xt[[name]]), c("penalty", "nb", "polys"))
  }
  if (is.null(kind)) linked_areas(NULL, label)
  switch(kind,
    penalty = read_area_penalty(as.matrix(xt$penalty), label),
    nb = read_neighbours(xt$nb, label),
    polys = read_polygons(xt$polys, label)
  )
}

linked_areas <- function(areas, label) {
  keys <- comparable(areas %||% NA)
  if (anyNA(keys) || anyDuplicated(keys)) {
    raise_error("areas", c(
      "{.code {label}} needs the neighbours of areas, each named once.",
      i = "Give {.code xt = list(nb = area_neighbours(boundaries, by))}."
    ))
  }
  level_names(list(areas))
}

read_area_penalty <- function(penalty, label) {
  areas <- linked_areas(colnames(penalty) %||% rownames(penalty), label)
  rows <- match(comparable(areas), comparable(rownames(penalty) %||% areas))
  square <- is.numeric(penalty) && all(dim(penalty) == length(areas)) &&
    !anyNA(rows) && all(is.finite(penalty))
  if (square) penalty <- unname(penalty[rows, , drop = FALSE])
  if (!square || !is_penalty(penalty)) {
    raise_error("areas", c(
      "The penalty of {.code {label}} must be a symmetric matrix of numbers,
       with no negative eigenvalue and the same areas in rows and columns.",
      i = "For a matrix of links, give {.code diag(rowSums(links)) - links}."
    ))
  }
  list(areas = areas, xt = list(penalty = penalty))
}

is_penalty <- function(x) {
  values <- eigen(x, symmetric = TRUE, only.values = TRUE)$values
  isSymmetric(x, tol = 1e-8) && min(values) > -1e-8 * max(values)
}

read_neighbours <- function(nb, label) {
  areas <- linked_areas(names(nb) %||% region_ids(nb, label), label)
  keys <- comparable(areas)
  places <- lapply(unname(nb), function(x) {
    if (is.numeric(x)) x else match(comparable(as.character(x)), keys)
  })
  from <- rep(seq_along(places), lengths(places))
  to <- unlist(places)
  refuse_links <- function(wrong, fault) {
    if (any(wrong)) {
      raise_error("areas", c(
        "In {.code {label}}, some neighbours of
         {values_text(areas[from[wrong]])} {fault}",
        i = "Give each area's neighbours as text, or as positions in the list."
      ))
    }
  }
  # spdep gives an island the neighbour 0.
  refuse_links(!to %in% c(0, seq_along(areas)), "are not in the list.")
  links <- (from - 1) * length(areas) + to
  refuse_links(
    to > 0 & !((to - 1) * length(areas) + from) %in% links[to > 0],
    "do not return the link."
  )
  list(areas = areas, xt = list(nb = stats::setNames(places, areas)))
}

# Unless it is given names, spdep numbers the rows of the map.
region_ids <- function(nb, label) {
  ids <- attr(nb, "region.id")
  counts_from <- function(first) {
    identical(comparable(ids), comparable(first - 1 + seq_along(ids)))
  }
  if (length(ids) > 0 && (counts_from(0) || counts_from(1))) {
    raise_error("areas", c(
      "The neighbours in {.code {label}} have only the map's row numbers as
       their {.field region.id}, so areas could take each other's neighbours.",
      i = "Name them in the order of the map: {.code names(nb) <- map$code}."
    ))
  }
  ids
}

# Polygons that share a name are parts of one area.
read_polygons <- function(polygons, label) {
  keys <- comparable(names(polygons) %||% NA)
  areas <- linked_areas(names(polygons)[!duplicated(keys)], label)
  names(polygons) <- areas[match(keys, unique(keys))]
  list(areas = areas, xt = list(polys = polygons))
}
