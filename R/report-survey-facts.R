# The facts of a report on a survey. The tables of `animals` and `herds` are for
# the latest period: its overall figure, and then its groups. Those of `years`
# and `herd_years` have a row for each period.

survey_facts <- function(found) {
  fit <- found$fit
  set <- row_sets(fit)
  latest <- found$sets$latest[set]
  period <- found$periods$place[set]
  counts <- survey_counts(fit)
  labels <- found$sets$labels
  # Each table's rows are sums over these groupings of the fitted rows.
  layouts <- list(
    latest = list(ifelse(latest, 1, NA), found$sets$index[set]),
    years = list(period)
  )
  tables <- lapply(layouts[c(TRUE, !is.null(period))], function(layout) {
    layout_facts(found, Filter(length, layout), counts)
  })
  figures <- function(kind, prefix = "") {
    shares <- found$shares[[kind]]
    lapply(list(
      latest = list(shares$overall[NROW(shares$overall), ], shares$groups),
      years = list(shares$overall)
    ), share_figures, prefix)
  }
  names <- list(
    latest = c("Overall", group_names(labels, names(labels), 0)),
    years = found$periods$labels
  )
  animals <- Map(
    animal_facts, tables, names[names(tables)],
    figures("animals")[names(tables)],
    apparent_shares(found, counts)[names(tables)]
  )
  herds <- if (!is.null(fit$herds)) {
    Map(
      herd_facts, tables, figures("affected", "affected_")[names(tables)],
      figures("over", "over_")[names(tables)]
    )
  }
  # The tests' totals and the odds ratios rest on every period.
  whole <- lapply(
    pick_basis(
      tables$years$basis %||% pick_basis(tables$latest$basis, 1), TRUE
    ), any
  )
  list(
    about = survey_labels(found, counts), animals = animals$latest,
    years = animals$years, herds = herds$latest, herd_years = herds$years,
    tests = table_facts(
      list(test = names(fit$tests)),
      estimate = c(
        lapply(counts[c("tested", "positive")], function(x) unname(colSums(x))),
        share_figures(found["sensitivity"], "sensitivity_"),
        share_figures(found["specificity"], "specificity_")
      ), basis = whole
    ),
    left_out = if (!is.null(fit$left_out)) {
      table_facts(
        count = list(number = unname(fit$left_out)),
        basis = protect(cbind(fit$left_out), found$plan$least)
      )
    },
    change = if (!is.null(found$changes)) {
      bases <- Filter(length, tables$years[c("basis", "herd_basis")])
      hidden <- vapply(bases, function(x) any(utils::tail(x$withheld, 2)), NA)
      table_facts(
        estimate = share_figures(found$changes)[-1],
        basis = list(few = FALSE, withheld = hidden)
      )
    },
    odds = odds_facts(found, if (is.null(period) && !is.null(labels)) {
      lapply(tables$latest$basis, any)
    }),
    goodness = if (!is.null(found$goodness)) {
      table_facts(estimate = found$goodness$tests["p_value"], basis = whole)
    }
  )
}

# For each fitted row: the `sizes` in units and in animals, and each test's
# numbers `tested` and `positive`. The `main` test is that which most units had,
# and another may be its `confirming` one.
survey_counts <- function(fit) {
  rows <- row_results(fit)
  weight <- if (has_design(fit)) 1 else rows$weight
  tested <- weight * units_tested(fit)
  positive <- weight * replace(rows$positives, is.na(rows$positives), 0)
  later <- seq_along(fit$tests) %in% confirmatory_tests(fit)
  main <- order(later, -colSums(tested), -colSums(positive))[1]
  list(
    sizes = weight * cbind(rows$sampled, row_animals(fit)), tested = tested,
    positive = positive, main = main, confirming = confirming_test(fit, main)
  )
}

# A table's `counts`, its `herds` with a positive result and with none, and the
# `basis` of each. A herd counts in each row in which it has animals.
layout_facts <- function(found, layout, counts) {
  sums <- function(x, index) {
    unname(rowsum(x[!is.na(index), , drop = FALSE], index[!is.na(index)]))
  }
  out <- counts
  for (name in c("sizes", "tested", "positive")) {
    out[[name]] <- do.call(rbind, lapply(layout, sums, x = counts[[name]]))
  }
  guard <- function(cells, sizes) {
    part <- function(rows, ...) {
      protect(cells[rows, , drop = FALSE], found$plan$least, 1, ...,
        sizes = sizes[rows, , drop = FALSE]
      )
    }
    # The first row of two groupings is the total of the others.
    if (length(layout) == 1) part(TRUE) else Map(c, part(1), part(-1, part(1)))
  }
  out$basis <- guard(cbind(out$positive, out$tested - out$positive), out$sizes)
  if (!is.null(found$fit$herds)) {
    out$herds <- do.call(rbind, lapply(layout, function(index) {
      key <- group_numbers(list(row_herds(found$fit), index))
      any <- sum_by(counts$positive[, counts$main], key, max(key)) > 0
      sums(cbind(any, !any) + 0, index[!duplicated(key)])
    }))
    out$herd_basis <- guard(out$herds, cbind(rowSums(out$herds)))
    out$herd_basis$withheld <- out$herd_basis$withheld | out$basis$withheld
  }
  out
}

animal_facts <- function(table, labels, figures, apparent) {
  table_facts(
    list(label = labels),
    list(units = table$sizes[, 1], animals = table$sizes[, 2]),
    c(figures, list(
      tested = table$tested[, table$main],
      positive = table$positive[, table$main],
      confirmed = if (!is.na(table$confirming)) {
        table$positive[, table$confirming]
      },
      apparent = apparent
    )), table$basis
  )
}

herd_facts <- function(table, affected, over) {
  table_facts(
    count = list(herds = rowSums(table$herds)),
    estimate = c(list(positive = table$herds[, 1]), affected, over),
    basis = table$herd_basis
  )
}

# The main test's share of positives, weighted as the true prevalence is: within
# each set of covariates, and then over the sets.
apparent_shares <- function(found, counts) {
  fit <- found$fit
  weight <-
    animal_weights(fit) / if (has_design(fit)) 1 else row_results(fit)$weight
  if (!counts_animals(fit)) {
    weight <- herd_weights(fit) / visit_sums(counts$sizes[, 1], row_visits(fit))
  }
  total <- function(x) {
    sum_by(weight * x[, counts$main], row_sets(fit), length(fit$first_rows))
  }
  each <- total(counts$positive) / total(counts$tested)
  shares <- found$shares$animals
  given <- lapply(shares$arguments[c("newdata", "by")], eval, found$script$made)
  rows <- suppressMessages(suppressWarnings(wanted_rows(
    fit, given[[1]], rlang::new_quosure(shares$arguments$weights), given[[2]],
    is.null(given[[1]]), "animals"
  )))
  sets <- rows$sets %||% matching_sets(fit, rows$target)
  overall <- vapply(rows$mix[rows$place], function(mix) {
    stats::weighted.mean(each[sets[mix$place]], mix$weights)
  }, 0)[shares$order]
  groups <- each[match(seq_along(found$sets$rows), found$sets$index)]
  list(latest = c(overall[length(overall)], groups), years = overall)
}

survey_labels <- function(found, counts) {
  fit <- found$fit
  label_facts(
    subject = "prevalence survey", unit = unit_name(fit),
    test = names(fit$tests)[counts$main],
    confirming = names(fit$tests)[counts$confirming],
    period = found$periods$name, periods = found$periods$labels,
    groups = names(found$sets$labels), national = !is.null(found$plan$weights),
    national_herds = "herds" %in% found$tables$census$names,
    standardised = is.call(found$shares$animals$arguments$newdata),
    varied = sum(found$sets$latest) > 1, design = has_design(fit),
    aged = !is.null(fit$incubation), free = has_free_herds(fit),
    average = !counts_animals(fit), counted = needs_no_shape(fit),
    problems = names(fit$problems),
    unknown_weights = has_design(fit) && !is.null(fit$herds) &&
      weights_stand_for(fit) == "unknown"
  )
}

share_figures <- function(results, prefix = "") {
  columns <- c("estimate", "lower", "upper")
  figures <- lapply(columns, function(x) unlist(lapply(results, `[[`, x)))
  stats::setNames(lapply(figures, unname), paste0(prefix, columns))
}

# Each coefficient but the intercepts: its `term`, and for a factor its `level`
# and the level that it is `against`.
odds_facts <- function(found, basis) {
  if (is.null(found$odds)) {
    return(NULL)
  }
  fit <- found$fit
  rows <- do.call(rbind, Map(function(x, terms, part) {
    term <- c("", labels(terms))[attr(x, "assign") + 1]
    against <- vapply(term, function(name) {
      values <- fit$frame[[name]]
      coded <- is.factor(values) && !is.ordered(values) || is.logical(values)
      if (coded) levels(factor(values))[1] else NA_character_
    }, "")
    level <- substring(colnames(x), nchar(term) + 1)
    plain <- !is.na(against) & attr(terms, "intercept") == 1 &
      mapply(function(name, level) level %in% fit$frame[[name]], term, level)
    data.frame(
      term = ifelse(plain, sub("^factor[(](.*)[)]$", "\\1", term), colnames(x)),
      level = ifelse(plain, level, NA), against, of_herds = part == "affected",
      # The change over time has its own section.
      ratio = nzchar(term) & attr(terms, "intercept") == 1 &
        !vapply(term, function(x) {
          nzchar(x) && identical(all.vars(str2lang(x)), found$periods$name)
        }, NA)
    )
  }, fit$design$x, fit$parts, names(fit$parts)))
  if (any(rows$ratio)) {
    table_facts(
      rows[rows$ratio, ], basis = basis,
      estimate = found$odds[rows$ratio, c("estimate", "conf.low", "conf.high")]
    )
  }
}
