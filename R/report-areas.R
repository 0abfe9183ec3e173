# The areas of a report, in the period of its answer.

other_areas <- "All other areas"

analyse_areas <- function(found) {
  plan <- found$plan
  if (is.null(plan$area) || plan$area %in% plan$by || sum(found$lead) > 1) {
    return(NULL)
  }
  recent <- eval(found$recent, found$script$made)
  units <- tally_units(recent, plan$area, plan)
  census <- area_census(found)
  if (max(nrow(units$cells), length(census$labels)) < 2) {
    return(NULL)
  }
  if (!is.null(census)) {
    warn_uncounted_areas(label_text(units$labels[[1]]), census)
  }
  units <- c(units, protect_areas(found, units), list(census = census))
  if (all(units$withheld)) {
    return(list(area_units = units))
  }
  data <- found$recent
  if (any(units$withheld)) data <- pool_areas(found, units, recent)
  c(list(area_units = units), area_estimates(found, data, nrow(units$cells)))
}

warn_uncounted_areas <- function(areas, census) {
  lacking <- !is.na(areas) & !comparable(areas) %in% comparable(census$labels)
  if (any(lacking)) {
    raise_warning("census", c(
      "{.arg census} has no holdings in {values_text(areas[lacking])}.",
      i = "If it spells an area otherwise, that area is wrongly shown with no
           case."
    ))
  }
}

# Groups and areas both divide the total, and one may lie within the other, so
# an area's counts are protected within each group.
protect_areas <- function(found, units) {
  whole <- pick_basis(found$units, found$lead)
  group <- 1
  if (!is.null(found$parts) && !found$shared) {
    group <- found$parts$index[found$lead[found$units$index]]
    whole <- lapply(pick_basis(found$parts, group), function(hidden) {
      sum_by(as.double(hidden), units$index, nrow(units$cells)) > 0
    })
  }
  tabulated <- function(column) {
    tapply(units$weight, list(units$index, column), sum, default = 0)
  }
  group <- rep_len(group, length(units$index))
  protect(
    tabulated(paste(group, units$kind)), found$plan$least, 1, whole,
    sizes = tabulated(group)
  )
}

# The areas that are withheld become one, so that no other area's figure depends
# on how their holdings are divided.
pool_areas <- function(found, units, recent) {
  area <- found$plan$area
  kept <- !units$withheld[units$index]
  typed <- as.character(recent[[area]])[units$rows][kept]
  shown <- label_text(units$labels[[1]])[units$index][kept]
  shown <- c(shown[!duplicated(typed)], other_areas)
  labels <- bquote(.(shown)[match(
    as.character(.(found$recent)[[.(area)]]), .(unique(typed)),
    nomatch = .(as.double(length(shown)))
  )])
  run_step(found$script, "merged", "replace", found$recent, area, labels)
  quote(merged)
}

area_estimates <- function(found, data, size) {
  plan <- found$plan
  if (!is.null(plan$streams) || plan$controlled || size == 1) {
    areas <- without_undefined(range_step(found, "areas", data, plan$area))
    return(list(areas = areas))
  }
  terms <- add_terms(c(plan$terms, bquote((1 | .(as.name(plan$area))))))
  # The section says in plain words if the areas are alike.
  fit <- suppressWarnings(
    model_step(found, "area_fit", "fit_chao", data, terms = terms),
    classes = "hiddenherd_warning_boundary"
  )
  seed_step(found$script, plan$seed)
  list(
    areas = run_step(found$script, "areas", "popsize", quote(area_fit),
      by = strata_formula(plan$area), method = "bounded", !!!plan$range,
      level = plan$level
    ),
    areas_alike = !is.null(fit$problems$sigma_zero)
  )
}
