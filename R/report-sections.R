# The sections that give the answer, for the nation and for its areas.

plain_table <- function(x, by, withheld, few, caption, more = list()) {
  likely <- rounded(x$estimate, least = x$observed)
  figures <- c(list(
    "Likely affected" = replace(likely, is.na(likely), "unknown"),
    Range = range_text(x)
  ), more)
  md_table(c(
    plain_labels(x, by),
    list("Holdings found" = replace(format_count(x$observed), few, "withheld")),
    lapply(figures, replace, withheld, "withheld")
  ), caption, length(by))
}

answer_sentence <- function(row, found) {
  x <- lapply(unclass(found$answer), `[`, row)
  total <- found$total[row]
  label <- row_labels(found$answer, found$by)[row]
  start <- "Surveillance"
  if (length(found$by) > 0) start <- paste0("For ", label, ", surveillance")
  if (found$few[row]) {
    return(paste(start, "found too few affected holdings to publish."))
  }
  paste(c(
    paste0(start, " found ", counted(x$observed, "affected holding"), "."),
    if (found$withheld[row]) {
      "The estimate is withheld, as it rests on very few holdings."
    } else if (!is.finite(x$estimate)) {
      paste0(
        "These records cannot give a single figure for all affected holdings. ",
        "The range is ", range_text(x), "."
      )
    } else {
      c(paste0(
        "Counting those it missed, about ",
        rounded(x$estimate, least = x$observed), " were likely to be ",
        "affected, with a range of ", range_text(x), "."
      ), if (!is.na(total)) {
        paste0(
          "That is about ", share_text(x$estimate / total), " of all ",
          format_count(total), " holdings",
          if (is.null(found$params$total)) " in the census", " (",
          share_text(x$lower / total, floor), " to ",
          share_text(x$upper / total, ceiling), ")."
        )
      })
    }
  ), collapse = " ")
}

trend_sentences <- function(found) {
  trend <- found$trend
  if (is.null(trend)) {
    return("There are no estimates for two years, so no trend can be given.")
  }
  others <- setdiff(found$by, found$time)
  change <- function(x) {
    size <- rounded(100 * abs(x - 1))
    text <- paste0(ifelse(x < 1, "a fall of ", "a rise of "), size, "%")
    replace(text, is.na(size), "a rise of any size")
  }
  keys <- row_keys(found$answer, others)
  years <- vapply(row_keys(trend, others), function(key) {
    when <- found$when[found$trended & keys == key]
    paste(range(when, na.rm = TRUE), collapse = " to ")
  }, "")
  verdict <- rep("it is unclear whether the number affected rose or fell", 3)
  verdict[2:3] <- paste("the number affected was", c("falling", "rising"))
  way <- 1 + (trend$upper < 1) %in% TRUE + 2 * (trend$lower > 1) %in% TRUE
  paste0(
    "From ", years,
    if (length(others) > 0) paste0(" (", row_labels(trend, others), ")"), ", ",
    verdict[way], ": the yearly change was between ", change(trend$lower),
    " and ", change(trend$upper), "."
  )[is.finite(trend$estimate) & !is.na(trend$lower + trend$upper)]
}

answer_section <- function(found, figure) {
  x <- found$answer
  latest <- which(found$latest)
  share <- share_text(x$estimate / found$total)
  share[!is.finite(x$estimate / found$total)] <- "unknown"
  more <- if (!all(is.na(found$total))) list("Share of all holdings" = share)
  c(
    "## The answer",
    md_text(if (length(latest) %in% 1:4) {
      vapply(latest, answer_sentence, "", found)
    } else {
      "The table gives the holdings found and likely affected in each group."
    }),
    md_text(paste(c(trend_sentences(found), if (is.null(more)) {
      "The share of all holdings is not given, for want of a full count."
    }), collapse = " ")),
    range_figure(x, found$by, !found$withheld, figure),
    plain_table(x, found$by, found$withheld, found$few, paste0(
      "Affected holdings. The range allows for chance (",
      number_as_text(100 * found$params$level),
      "% confidence) and for differences between ",
      "holdings."
    ), more),
    "### What could make this wrong",
    md_list(c(
      if (any(x$observed[latest] < 30)) {
        "Few holdings were found, so a case or two could change the answer."
      },
      "Holdings that would never report a case are not counted at all.",
      "Culling after a first case makes the estimate too high.",
      "Extra testing after a first case, or a case entered twice, lowers it.",
      if (!is.null(found$trend)) "A change in surveillance can mimic a trend.",
      "Faults in the records carry through: see the data checks."
    ))
  )
}

areas_section <- function(found, figure) {
  x <- found[["areas"]]
  if (isTRUE(found[["areas_withheld"]])) {
    return(c("## Areas", "Areas have too few holdings to be shown apart."))
  }
  if (is.null(x)) {
    return(NULL)
  }
  hidden <- found$area_hidden
  few <- is_small(x$observed, found$params)
  year <- if (!is.null(found$time)) paste(" in", found$when[found$latest][1])
  boundaries <- found$params$boundaries
  mapped <- !hidden & !x[[found$params$area]] %in% "All other areas"
  c(
    "## Areas",
    md_text(paste0(
      "These figures are for each area", year, ". An area with few holdings ",
      "borrows from the others, so the estimates need not add up to the ",
      "total. A larger number may only mean that an area has more holdings.",
      if (found$params$suppress > 1) " Any small areas are shown as one group."
    )),
    if (!is.null(boundaries) && any(mapped)) {
      figure(
        plain_map(plot_map(x[mapped, ], boundaries, !!found$params$area)),
        "Map of the share of affected holdings that surveillance found.", 5
      )
    },
    range_figure(x, found$area_by, !hidden & nrow(x) <= 36, figure),
    plain_table(x, found$area_by, hidden, few, "Affected holdings by area.")
  )
}
