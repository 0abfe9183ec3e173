# The analysis of a report on holdings. What it has `found` grows step by step.

analyse_holdings <- function(given, plan, env) {
  input <- holdings_input(given, plan)
  plan <- input$plan
  script <- new_script(input$tables, env)
  holdings <- count_step(script, "holdings", plan, input$tables, plan$by)
  plan <- drop_varying(plan, holdings, input$tables$data$names)
  check_anonymous(plan)
  plan <- add_model(plan, holdings)
  found <- list(
    plan = plan, script = script, tables = input$tables, holdings = holdings,
    data = quote(holdings)
  )
  found <- choose_period(add_answer(add_units(found)))
  if (sum(unique(found$when) > 0, na.rm = TRUE) > 1 &&
    any(found$part[found$lead])) {
    found <- whole_span(found)
  }
  found$doubt <- is.null(plan$until) && length(plan$anchor) == 0 &&
    any(in_doubt(found$answer)[!found$part & !is.na(found$when) | found$lead])
  c(found, trend_steps(found), if (any(found$answer$observed[found$lead] > 0)) {
    c(
      stream_step(found), optional_part("Areas", analyse_areas(found)),
      other_estimates(found),
      optional_part("The covariates' effects", covariate_effects(found))
    )
  })
}

# Where no year is whole, the answer is for all the dates together. The analysis
# of the `years` is kept for their table.
whole_span <- function(found) {
  plan <- found$plan
  if (is.null(plan$date)) {
    return(found)
  }
  run_step(found$script, "years", "identity", quote(answer))
  ends <- format(do.call(c, attr(found$holdings, "coverage")[c("from", "to")]))
  plan$calendar <- list(period = "span", from = ends[[1]], to = ends[[2]])
  # The count by years has said all that there is to say of the records.
  holdings <- suppressMessages(suppressWarnings(
    count_step(found$script, "holdings", plan, found$tables, plan$by)
  ))
  plan$by <- c("span", plan$groups)
  plan$time <- "span"
  choose_period(add_answer(add_units(c(
    found[c("script", "tables")],
    list(
      plan = plan, holdings = holdings, data = quote(holdings), years = found
    )
  ))))
}

count_step <- function(script, name, plan, tables, by) {
  if (is.null(plan$holding)) {
    return(run_step(script, name, "identity", quote(data)))
  }
  dated <- !is.null(plan$date)
  # A column of the census describes whole holdings, and so divides no cases.
  by <- intersect(setdiff(by, if (dated) c("year", "span")), tables$data$names)
  run_step(script, name, "case_counts", quote(data), plan$holding,
    by = strata_formula(by), date = plan$date,
    count = plan$count, census = if (plan$listed) quote(census),
    stream = plan$stream, until = plan$until, !!!if (dated) plan$calendar
  )
}

# Adds the `streams`, the two sides of the model's formula, the column of `time`
# and those of the `groups`.
add_model <- function(plan, holdings) {
  streams <- if (!is.null(plan$stream)) attr(holdings, "streams")
  # Windows pool the streams, whose overlaps control distorts.
  plan$all_streams <- if (length(streams) > 1) streams
  if (plan$controlled && length(plan$anchor) == 0) streams <- NULL
  plan$streams <- if (length(streams) > 1) streams
  plan$response <- if (length(streams) > 1) {
    as.call(lapply(c("cbind", streams), as.name))
  } else {
    as.name(plan$cases)
  }
  plan$terms <- if ("covariates" %in% plan$asked) plan$covariates[[2]]
  plan$time <- Find(function(x) is_yearly(holdings[[x]], x), plan$by)
  plan$groups <- setdiff(plan$by, plan$time)
  if (is.null(plan$date)) {
    # Without dates, `from` and `to` could mark no year as incomplete.
    unusable <- if (is.null(plan$time)) "year_starts" else names(plan$calendar)
    given <- plan$calendar[names(plan$calendar) %in% unusable]
    do.call(read_calendar, c(list(NULL), given))
  }
  plan
}

# Calls `fun` with the plan's formula and weights, on the table named `data`.
model_step <- function(found, name, fun, data, ..., terms = found$plan$terms) {
  plan <- found$plan
  run_step(found$script, name, fun, call("~", plan$response, terms %||% 1),
    data,
    weights = if (!is.null(plan$weights)) as.name(plan$weights), ...
  )
}

range_step <- function(found, name, data, by, ...) {
  plan <- found$plan
  model_step(found, name, "popsize", data,
    by = strata_formula(by), method = if (length(plan$anchor) == 0) "bounded",
    !!!plan$range, !!!plan$anchor, level = plan$level, ...
  )
}

# Adds the `units` of the answer, whose columns are `by`, and the `parts` that
# groups divide them into. Tables that may overlap are not added up, so then the
# groups are the units.
add_units <- function(found) {
  plan <- found$plan
  found$by <- if (plan$overlapping) plan$by else plan$time
  divided <- !identical(as.character(found$by), as.character(plan$by))
  keys <- unclass(found$holdings)[c(plan$holding, plan$time)]
  found$shared <- divided && !is.null(plan$holding) &&
    anyDuplicated(group_numbers(keys)) > 0
  if (found$shared) {
    count_step(found$script, "pooled", plan, found$tables, plan$time)
    found$data <- quote(pooled)
  }
  units <- tally_units(eval(found$data, found$script$made), found$by, plan)
  found$units <- c(units, protect(units$cells, plan$least))
  if (divided) {
    parts <- tally_units(found$holdings, plan$by, plan)
    whole <- match(unit_keys(parts, plan$time), unit_keys(units, plan$time))
    found$parts <- c(parts, protect(
      parts$cells, plan$least, whole, pick_basis(found$units, whole)
    ))
  }
  found
}

# Adds the `answer`, with a row for each unit, and the `groups`, with one for
# each part. The answer is the groups' sum wherever that is sound.
add_answer <- function(found) {
  plan <- found$plan
  census <- census_argument(found, found$units, found$data)
  if (!is.null(found$parts)) {
    step <- function(name, ...) {
      range_step(found, name, quote(holdings), plan$by, census = own, ...)
    }
    own <- census_argument(found, found$parts, quote(holdings))
    total <- plan$time %||% TRUE
    found$summed <- can_add_groups(found) && identical(
      sums_census(step(NULL, total = total)), census_sizes(census)
    )
    found$groups <- without_totals(
      step("groups", total = if (found$summed) total)
    )
  }
  found$answer <- if (isTRUE(found$summed)) {
    run_step(found$script, "answer", "subset", quote(groups), quote(is_total))
  } else {
    range_step(found, "answer", found$data, found$by, census = census)
  }
  found
}

# A sum of estimates depends on how the holdings fall among withheld groups, and
# the strata of one penalised fit add up already.
can_add_groups <- function(found) {
  formula <- stats::as.formula(call("~", quote(y), found$plan$terms %||% 1))
  !found$shared && !any(found$parts$withheld) &&
    is.null(split_penalised(formula))
}

# The census of a result's totals, or FALSE if one of them has no estimate.
sums_census <- function(result) {
  sums <- result[total_rows(result), ]
  if (anyNA(sums$estimate)) FALSE else c(stats::na.omit(sums[["census"]]))
}

# Adds each unit's time, and marks the units that `lead` the report: those of
# the latest period that the records cover in full. Their holdings are `recent`,
# and their `census` is a number or NULL.
choose_period <- function(found) {
  time <- found$plan$time
  found$part <- in_part_period(found$answer)
  found$when <- if (is.null(time)) {
    rep(NA_real_, length(found$part))
  } else {
    as_times(found$units$labels[[time]])
  }
  whole <- found$when[!found$part & !is.na(found$when)]
  if (length(whole) == 0) whole <- found$when
  found$lead <- found$when %in% sort(whole, TRUE, na.last = TRUE)[1]
  found$recent <- found$data
  census <- found$answer[["census"]][found$lead]
  found$census <- if (is_number(census)) census
  if (!all(found$lead)) {
    first <- found$units$rows[found$lead[found$units$index]][1]
    year <- as.vector(eval(found$data, found$script$made)[[time]][first])
    if (is.na(first)) year <- found$when[found$lead][1]
    in_year <- call("%in%", as.name(time), year)
    run_step(found$script, "recent", "subset", found$data, in_year)
    found$recent <- quote(recent)
  }
  found
}

# The `trend` of the whole periods that have an estimate, and the change from
# each series' `peak` to its last such period.
trend_steps <- function(found) {
  answer <- found$answer
  usable <- which(
    !found$units$withheld & is.finite(answer$estimate) & answer$observed > 0 &
      !is.na(found$when) & !found$part & !is_untold(answer)
  )
  series <- unit_keys(found$units, setdiff(found$by, found$plan$time))
  step <- function(name, rows) {
    if (anyDuplicated(series[rows]) > 0) {
      all <- length(rows) == nrow(answer)
      rows <- if (all) quote(answer) else bquote(answer[.(sort(rows) + 0), ])
      run_step(found$script, name, "popsize_trend", rows, found$plan$time)
    }
  }
  ends <- lapply(split(usable, series[usable]), function(rows) {
    rows <- rows[order(found$when[rows])]
    peak <- which.max(answer$estimate[rows])
    if (peak < length(rows) - 1) rows[c(peak, length(rows))]
  })
  list(
    trend = step("trend", usable),
    peak = step("since_peak", unlist(ends, use.names = FALSE))
  )
}

is_untold <- function(result) {
  has_row_problem(result, c("no_second", "no_overlap"))
}

stream_step <- function(found) {
  if (is.null(found$plan$streams) || found$plan$controlled) {
    return(NULL)
  }
  rows <- bquote(answer[.(as.double(which(found$lead))), ])
  histories <- result_overlaps(found$answer[found$lead, ])[[1]]$holdings
  streams <- run_step(found$script, "streams", "sensitivity", rows)
  lead <- pick_basis(found$units, found$lead)
  guard <- function(cells) protect(rbind(cells), found$plan$least, 1, lead)
  total <- sum(histories)
  list(
    streams = streams,
    # Each stream's total gives those that it missed, and the findings to spare.
    margins = guard(c(
      streams$observed, total - streams$observed, sum(streams$observed) - total
    )),
    # With what each found alone, the totals give every combination of streams.
    overlaps = guard(histories)
  )
}

# The estimates that a reviewer will ask about.
other_estimates <- function(found) {
  plan <- found$plan
  if (plan$controlled) {
    return(NULL)
  }
  optional_part("Other estimators", list(others = if (is.null(plan$streams)) {
    without_undefined(model_step(found, "others", "popsize", found$recent,
      by = strata_formula(setdiff(found$by, plan$time)),
      method = c("chao", "zelterman"), level = plan$level, census = found$census
    ))
  } else {
    model_step(found, "independent", "fit_lists", found$recent)
    run_step(found$script, "others", "popsize", quote(independent),
      level = plan$level, census = found$census
    )
  }))
}

# The covariates' effects, and the range that page one did not take: without
# them if they were asked for, and otherwise with them.
covariate_effects <- function(found) {
  plan <- found$plan
  if (is.null(plan$covariates) || sum(found$lead) > 1) {
    return(NULL)
  }
  terms <- plan$covariates[[2]]
  model_step(found, "fit", "fit_chao", found$recent, terms = terms)
  list(
    effects = run_step(found$script, "effects", "tidy", quote(fit),
      conf.int = TRUE, conf.level = plan$level, exponentiate = TRUE
    ),
    alternative = range_step(found, "alternative", found$recent, NULL,
      terms = if (is.null(plan$terms)) terms, census = found$census
    )
  )
}
