# The section on areas. It sees only the facts that were disclosed.

# An area's range stops at its own holdings and at the nation's upper limit. An
# area whose own figures are withheld is `scaled` from the nation's range as it
# is printed, which tells a reader nothing more.
area_ranges <- function(x, shown) {
  nation <- shown$periods[shown$periods$lead, ]
  printed <- Map(
    rounded_value, nation[c("estimate", "lower", "upper")],
    c(round, floor, ceiling),
    nation$observed, nation$census
  )
  x$scaled <- x$withheld & !x$few & is.null(x$bare) &
    is.finite(printed$estimate + printed$upper) & !isTRUE(nation$untold)
  if (any(x$scaled)) {
    found <- x$observed[x$scaled]
    share <- lapply(printed, function(total) nation$observed / total)
    tails <- level_tails(shown$front$level)
    x[x$scaled, c("estimate", "lower", "upper")] <- cbind(
      found / share$estimate,
      found + stats::qnbinom(tails[1], found, share$lower),
      found + stats::qnbinom(tails[2], found + 1, share$upper)
    )
    x$withheld[x$scaled] <- FALSE
  }
  most <- pmin(x$census, printed$upper, na.rm = TRUE)
  for (name in names(printed)) {
    x[[name]] <- ifelse((x[[name]] > most) %in% TRUE, most, x[[name]])
  }
  x$most <- most
  x
}

area_blocks <- function(shown) {
  x <- shown$areas
  about <- shown$about
  if (!any(x$named)) {
    unmapped <- if (!is.null(about$boundaries)) "So there is no map."
    said <- if (!is.null(x)) {
      c("Areas have too few holdings to show.", unmapped)
    } else if (length(about$area) > 0 &&
      all(shown$periods$observed[shown$periods$lead] %in% 0)) {
      c(paste0("No area had a case", lead_year(shown), "."), unmapped)
    } else if (!is.null(unmapped)) {
      c("The answer has no figures by area.", unmapped)
    }
    return(
      if (!is.null(said)) {
        list(block_heading("Areas"), block_text(sentences(said)))
      }
    )
  }
  x <- area_ranges(x, shown)
  x$label <- paste0(
    replace(x$area, is.na(x$area), "Not recorded"), ifelse(x$scaled, " *", "")
  )
  columns <- c(list(x$label), range_columns(x))
  names(columns)[1] <- capitalised(column_words(about$area, about))
  with_cases <- x[!x$observed %in% 0, ]
  list(
    block_heading("Areas"), block_text(area_paragraphs(x, about)),
    area_map(x, shown),
    if (nrow(with_cases) <= 40) {
      range_figure(
        with_cases[order(!with_cases$named, -with_cases$observed), ], about,
        paste0("Holdings found and affected by area", lead_year(shown), ".")
      )
    },
    block_table(
      columns, paste0("Affected holdings by area", lead_year(shown), ".")
    )
  )
}

area_paragraphs <- function(x, about) {
  own <- !x$withheld & !x$scaled & x$observed > 0
  c(sentences(
    if (!is.null(x$bare)) {
      "These are the holdings found."
    } else if (!any(own)) {
      "The areas' own estimates are withheld."
    } else if (length(about$streams) > 0 || about$control != "none") {
      "Each area is estimated from its own records, so the areas need not add up
       to the total."
    } else {
      "One model covers all the areas, so that one with few holdings borrows
       from the rest. Its total can differ a little from the one on page one,
       and the areas' ranges do not add up."
    },
    if (is.null(x$bare)) {
      "No range passes the upper end of the nation's, or the area's holdings in
       any census."
    },
    if (isTRUE(about$alike)) {
      "There is no sign that surveillance does better in some areas than in
       others."
    },
    if (any(x$observed %in% 0)) "An area with no case may still be affected.",
    if (all(is.na(x$census))) {
      "A larger number may only mean that an area has more holdings."
    },
    if (!all(x$named)) {
      "Areas with few holdings found, or none, are shown as one."
    }
  ), if (any(x$scaled)) {
    "A star marks an area whose own estimate would give away a small count. Its
     figures take surveillance to do as well there as in the nation."
  })
}

# The map has the best of these that every area with an estimate can have.
area_maps <- list(
  share = c(
    "Share affected",
    "the share of holdings affected%s, at the central estimate"
  ),
  completeness = c(
    "Share found",
    "the share of affected holdings found%s, at the central estimate"
  ),
  observed = c("Holdings found", "the holdings found%s")
)

area_map <- function(x, shown) {
  about <- shown$about
  if (is.null(about$boundaries)) {
    return(NULL)
  }
  x <- x[x$named & !is.na(x$area), ]
  if (nrow(x) == 0) {
    return(
      block_text("There is no map, as no case has an area that can be shown.")
    )
  }
  x$share <- replace(x$estimate / x$census, x$observed == 0, 0)
  x$completeness <- replace(
    x$observed / x$estimate, which(x$estimate <= x$observed), NA
  )
  usable <- c(
    any(x$share > 0, na.rm = TRUE),
    !any(x$scaled) && !all(is.na(x$completeness)), TRUE
  )
  value <- names(area_maps)[usable][1]
  # A result with no figure but those that were disclosed.
  columns <- rlang::rep_named(
    c(popsize_columns, census_columns), list(rep(NA_real_, nrow(x)))
  )
  columns[names(area_maps)] <- x[names(area_maps)]
  columns$method <- rep("bounded", nrow(x))
  result <- new_result(
    c(stats::setNames(list(x$area), about$area), columns), "hiddenherd_popsize",
    list(level = shown$front$level)
  )
  # The scale starts at 0, so that slight differences do not look large.
  scale <- scale_fill_viridis_c(
    about$say(area_maps[[value]][1]),
    limits = c(0, if (value == "completeness") 1 else NA),
    na.value = "grey85", labels = value_labels(value)
  )
  map <- suppressMessages(
    plot_map(result, about$boundaries, !!about$area, value) + scale
  )
  caption <- paste0(
    "Map of ", sprintf(area_maps[[value]][2], lead_year(shown) %||% ""), "."
  )
  block_figure(map, sentences(caption, if (length(shown$promise) > 0) {
    "A grey area had no case, or too few to show."
  }), paste(caption, "The table has the figures."), height = 5)
}
