# What an analysis found, as typed facts for disclose().

# The facts of every kind of report. `heard` are the conditions that it raised.
common_facts <- function(found, heard) {
  plan <- found$plan
  # The tables tell of missing estimates, and of the checks of the records.
  told <- classes_of("warning", "undefined")[1]
  checks <- attr((found[["years"]] %||% found)$holdings, "checks")$check
  queries <- lapply(unname(heard), function(condition) {
    said <- condition_phrase(condition)
    subject <- unlist(unclass(said[[1]])$facts[1][[1]]$value)
    if (!inherits(condition, told) && !any(subject %in% checks)) said
  })
  list(
    front = do.call(label_facts, c(plan$words, list(
      file = found$tables$data$file, level = plan$level,
      synthetic = is_synthetic(found$records %||% found$holdings),
      dates = covered_dates(found)
    ))),
    queries = c(found$queries, Filter(length, queries)),
    code = label_facts(lines = script_lines(found$script))
  )
}

# The first and last days of the records: as they were given, or else as seen.
covered_dates <- function(found) {
  days <- unname(unlist(found$plan$span))
  seen <- attr(found$holdings, "coverage")$seen
  if (!is.null(found$plan$date) && !is.null(seen)) {
    days <- pmin(ifelse(is.na(days), as.double(seen), days), today())
  }
  day_as_date(days)
}

unused_check <- "Columns that vary between cases"

holdings_facts <- function(found) {
  plan <- found$plan
  checks <- attr((found$years %||% found)$holdings, "checks")
  # That a column was not used says nothing of the records.
  checks <- checks[checks$count > 0 & checks$check != unused_check, ]
  lead <- pick_basis(found$units, found$lead)
  heading <- result_heading(found$answer)
  list(
    about = label_facts(
      subject = "affected holdings", time = !is.null(plan$time),
      year_starts = attr(found$holdings, "coverage")$year_starts %||% 1,
      span = if (!is.null(found$years)) covered_dates(found),
      groups = plan$groups, area = plan$area, streams = plan$streams,
      covariates = all.vars(plan$covariates), adjusted = !is.null(plan$terms),
      summed = isTRUE(found$summed), identified = !is.null(plan$holding),
      in_census = is.null(plan$total), boundaries = plan$boundaries,
      control = heading$control %||% "none", doubt = found$doubt,
      stated = !is.null(plan$until), alike = found$areas_alike,
      unequal = !isTRUE(heading$heterogeneity[2] == 0),
      assumption = range_assumption(heading) %||% heading$caution
    ),
    periods = unit_facts(found, found$units, found$answer),
    groups = if (!is.null(found$parts)) {
      unit_facts(found, found$parts, found$groups)
    },
    # The years of a span would give its small counts away by subtraction.
    years = if (!is.null(found$years) && !any(found$years$units$withheld)) {
      unit_facts(found$years, found$years$units, found$years$answer)
    },
    trend = trend_facts(found, found$trend),
    peak = trend_facts(found, found$peak),
    areas = if (!is.null(found$area_units)) area_facts(found),
    streams = if (!is.null(found$streams)) {
      table_facts(
        list(stream = found$streams$stream),
        estimate = unclass(found$streams)[c("observed", "lower", "upper")],
        basis = found$margins
      )
    },
    alone = if (!is.null(found$streams)) {
      table_facts(
        estimate = unclass(found$streams)["alone"], basis = found$overlaps
      )
    },
    findings = finding_facts(found),
    checks = if (NROW(checks) > 0) {
      table_facts(list(check = checks$check), list(count = checks$count))
    },
    others = other_facts(found, found$margins %||% lead),
    effects = if (!is.null(found$effects)) {
      effects <- found$effects[found$effects$term != "(Intercept)", ]
      table_facts(
        effects["term"],
        estimate = effects[c("estimate", "conf.low", "conf.high")]
      )
    }
  )
}

range_figures <- function(result) {
  columns <- c("estimate", "lower", "upper", "census")
  sapply(columns, function(name) result[[name]], simplify = FALSE)
}

# The name of each row's group, or "" if there are no `columns`.
group_names <- function(labels, columns, size) {
  if (length(columns) == 0) {
    return(character(size))
  }
  stratum_names(lapply(labels[columns], function(x) {
    replace(label_text(x), is.na(x), "not recorded")
  }))
}

unit_facts <- function(found, units, result) {
  time <- found$plan$time
  size <- nrow(units$cells)
  stopifnot(nrow(result) == size, result$observed == rowSums(units$cells))
  when <- if (is.null(time)) NA_real_ else as_times(units$labels[[time]])
  groups <- setdiff(names(units$labels), time)
  figures <- range_figures(result)
  # Undated cases belong to no population, and a year with none has no estimate.
  unknown <- result$observed == 0 | is.na(when) & !all(is.na(when))
  figures[1:3] <- lapply(figures[1:3], replace, unknown, NA)
  table_facts(
    list(
      when = when, group = group_names(units$labels, groups, size),
      part = in_part_period(result), lead = when %in% found$when[found$lead]
    ),
    list(observed = result$observed),
    c(
      figures, list(untold = is_untold(result)),
      units[c("cases", "more_cases", "repeated", "single")]
    ), units
  )
}

# The holdings that each stream found first in the leading period, and then the
# follow-up cases, if they were told apart.
finding_facts <- function(found) {
  streams <- found$plan$all_streams
  recent <- eval(found$recent, found$script$made)
  if (is.null(streams) || length(recent$first_stream) == 0) {
    return(NULL)
  }
  first <- factor(recent$first_stream, streams)
  shared <- rowSums(recent[streams] > 0) > 1
  cells <- tapply(0 * shared + 1, list(first, shared), sum, default = 0)
  whole <- found$overlaps %||% pick_basis(found$units, found$lead)
  basis <- protect(cells, found$plan$least, 1, lapply(whole, any))
  later <- if (control_marks(recent)$windows) sum(recent$follow_up)
  hidden <- any(basis$withheld, is_small(later, found$plan$least))
  table_facts(
    list(stream = streams),
    estimate = list(first = unname(rowSums(cells)), follow_up = later),
    basis = list(few = hidden, withheld = hidden)
  )
}

# A trend is fitted only to periods whose figures are shown.
trend_facts <- function(found, trend) {
  if (is.null(trend)) {
    return(NULL)
  }
  size <- nrow(trend)
  trend <- unclass(trend)
  groups <- setdiff(found$by, found$plan$time)
  table_facts(
    list(group = group_names(trend, groups, size)),
    estimate = trend[c("lower", "upper", trend_columns)],
    basis = list(few = FALSE, withheld = FALSE)
  )
}

# Areas with few holdings are not even named, but make one last row. The
# census's areas with no case are listed too, unless that would name the few.
area_facts <- function(found) {
  units <- found$area_units
  few <- units$few
  observed <- unname(rowSums(units$cells))
  labels <- label_text(units$labels[[1]])
  census <- units$census
  place <- match(comparable(labels), comparable(census$labels))
  clear <- if (!any(few)) setdiff(which(census$holdings > 0), place)
  clear <- clear[order_labels(list(census$labels[clear] %||% character()))]
  rest <- function(x, value, none) {
    c(x[!few], rep_len(none, length(clear)), if (any(few)) value)
  }
  size <- (census$holdings %||% NA_real_)[place]
  size[which(size < observed)] <- NA
  labels <- rest(labels, other_areas, census$labels[clear] %||% "")
  row <- match(labels, label_text(found$areas[[found$plan$area]] %||% NA))
  table_facts(
    list(
      area = labels, named = rest(!few, FALSE, TRUE),
      census = rest(size, NA, census$holdings[clear] %||% 0)
    ),
    list(observed = rest(observed, sum(observed[few]), 0)),
    lapply(range_figures(found$areas)[1:3], `[`, row),
    list(
      few = rest(few, found$units$few[found$lead], FALSE),
      withheld = rest(
        units$withheld, all(few) || any(units$withheld & !few), FALSE
      )
    )
  )
}

other_facts <- function(found, basis) {
  results <- Filter(length, found[c("others", "alternative")])
  rows <- lapply(results, function(x) {
    groups <- setdiff(names(label_columns(x)), found$plan$time)
    data.frame(
      group = group_names(unclass(x), groups, nrow(x)), method = x$method,
      unclass(x)[c("observed", "estimate", "lower", "upper")],
      census = found$census %||% NA
    )
  })
  rows <- do.call(rbind, unname(rows))
  if (!is.null(rows)) {
    basis <- pick_basis(basis, match(rows$group, unique(rows$group)))
    table_facts(rows[1:2], estimate = rows[-(1:2)], basis = basis)
  }
}
