# Two significant figures. Limits are rounded outwards, and nothing is rounded
# to below the holdings found.
rounded <- function(x, how = round, least = 0) {
  unit <- 10^pmax(floor(log10(pmax(x, 1))) - 1, 0)
  value <- pmax(how(round(x / unit, 8)) * unit, least)
  ifelse(is.finite(x), formatC(value, 0, format = "f", big.mark = ","), NA)
}

share_text <- function(x, how = round) {
  x <- 100 * pmin(x, 1)
  unit <- 10^(floor(log10(x)) - 1)
  figure <- formatC(how(round(x / unit, 8)) * unit, digits = 2, format = "fg")
  paste0(trimws(figure), "%")
}

range_text <- function(x) {
  lower <- rounded(x$lower, floor, x$observed)
  upper <- rounded(x$upper, ceiling)
  text <- paste(lower, ifelse(is.na(upper), "or more", paste("to", upper)))
  replace(text, is.na(lower), "unknown")
}

plain_labels <- function(result, by) {
  columns <- lapply(unclass(result)[by], function(x) {
    replace(as.character(x), is.na(x), "not recorded")
  })
  names <- sub("^(.)", "\\U\\1", gsub("_", " ", by), perl = TRUE)
  stats::setNames(columns, names)
}

row_labels <- function(result, by) {
  if (length(by) == 0) {
    return(rep("All records", nrow(result)))
  }
  do.call(paste, c(unname(plain_labels(result, by)), sep = ", "))
}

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

range_figure <- function(x, by, shown, figure) {
  if (!any(shown)) {
    return(NULL)
  }
  label <- make.unique(row_labels(x, by), " ")
  rows <- data.frame(
    label = factor(label, rev(label)),
    unclass(x)[c("observed", "estimate", "lower", "upper")]
  )[shown, ]
  point <- function(column, key) {
    ggplot2::geom_point(
      ggplot2::aes(x = .data[[column]], shape = key),
      data = rows[is.finite(rows[[column]]), ], size = 2.5
    )
  }
  plot <- ggplot2::ggplot(rows, ggplot2::aes(y = .data$label)) +
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data$lower, xmax = .data$upper),
      colour = "#9ecae1", linewidth = 2.5, na.rm = TRUE
    ) +
    point("observed", "Found") +
    point("estimate", "Likely affected") +
    ggplot2::scale_shape_manual(
      NULL, values = c(Found = 1, "Likely affected" = 16)
    ) +
    ggplot2::expand_limits(x = 0) +
    ggplot2::labs(x = "Holdings", y = NULL) +
    ggplot2::theme_minimal()
  figure(plot, paste(c(
    "Holdings found and likely to be affected. Each bar is the range.",
    if (any(rows$upper %in% Inf)) "One that meets the edge has no upper end."
  ), collapse = " "), 0.8 + 0.2 * nrow(rows))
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
      100 * found$params$level, "% confidence) and for differences between ",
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

# A fixed scale, so that slight differences do not look large.
plain_map <- function(map) {
  suppressMessages(map + ggplot2::scale_fill_viridis_c(
    "Share found",
    limits = c(0, 1), na.value = "grey85",
    labels = function(x) paste0(100 * x, "%")
  ))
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

checks_section <- function(found, said, tables) {
  checks <- attr(found$holdings, "checks")
  checks <- checks[checks$detail != "No census was given.", ]
  used <- c(found$by, found$params$area, all.vars(found$params$covariates))
  used <- intersect(used, names(found$holdings))
  blank <- is.na(found$holdings[used])
  weight <- report_weights(found$holdings, found$params)
  check <- c(checks$check, sprintf("Records with no %s", used))
  count <- c(checks$count, colSums(blank * weight, na.rm = TRUE))
  shown <- format_count(count)
  if (found$params$suppress > 1) shown <- ifelse(count > 0, "some", "none")
  said <- safe_messages(said, found$params, tables)
  c(
    "## Data checks",
    if (length(check) > 0) {
      md_table(list(Check = check, Found = shown), "Checks of the records.")
    },
    if (length(said) == 0) {
      "Reading and analysing the records raised no queries."
    } else {
      "The annex lists the queries that reading and analysing them raised."
    },
    "## Annex",
    if (length(said) > 0) c("### Queries", md_list(said))
  )
}

annex_table <- function(result, caption) {
  notes <- marked_notes(result$note)
  columns <- c(result_display(result)$columns, notes$column)
  # With these, the table is too wide for a page of Word.
  columns[c("observed", "hidden", "completeness")] <- NULL
  c(
    md_table(columns, caption, length(label_columns(result)) + 1),
    if (length(notes$text) > 0) md_list(notes$text)
  )
}

annex_section <- function(found, figure) {
  code <- unlist(lapply(found$code, deparse, width.cutoff = 50))
  code <- unlist(strsplit(code, "[\r\n]"))
  c(
    "### Method",
    md_text(paste(
      "Holdings with one case and with two show how many had none. The lower",
      "end of the range takes missed holdings to be alike, as Chao's estimator",
      "does. The upper end lets their rates differ, up to a squared",
      "coefficient of variation of 2. The likely figure takes the middle value."
    )),
    if (found$params$suppress > 1) {
      paste0(
        "Counts below ", found$params$suppress, " are withheld, with the ",
        "other estimators and diagnostics, from which they could be worked out."
      )
    } else {
      c("### Other estimators", annex_table(
        found$estimates, "Other estimators. Their limits show chance alone."
      ))
    },
    if (NROW(found$ratios) > 0) {
      figure(plot(found$ratios), paste(
        "Ratios of neighbouring frequencies. If they rise with the count,",
        "rates differ between holdings."
      ), 4)
    },
    if (!is.null(found$adjusted)) covariate_tables(found),
    "### Code",
    md_text(paste0(
      "Made with hiddenherd ", utils::packageVersion("hiddenherd"), " and R ",
      getRversion(), ". Run it in the folder that holds the data."
    )),
    paste0("    ", code, collapse = "\n")
  )
}

covariate_tables <- function(found) {
  effects <- tidy(found$fit, TRUE, found$params$level, exponentiate = TRUE)
  effects <- effects[effects$term != "(Intercept)", ]
  figures <- effects[c("estimate", "conf.low", "conf.high")]
  names(figures) <- c("Rate ratio", "Lower", "Upper")
  c(
    "### Covariates",
    md_table(c(
      list(Term = sub("^addNA\\((.*)\\)", "\\1 ", effects$term)),
      lapply(figures, formatC, digits = 3, format = "g")
    ), "Effects on the rate of cases, from Zelterman's regression."),
    annex_table(found$adjusted, "Zelterman's estimates with covariates.")
  )
}
