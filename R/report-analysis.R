# Each step is run from the call that the annex shows, so the two cannot differ.
report_analysis <- function(tables, params, env) {
  made <- new.env(parent = env)
  code <- list(quote(library(hiddenherd)))
  run <- function(name, call) {
    call <- as.call(Filter(Negate(is.null), as.list(call)))
    # The package need not be attached.
    resolved <- call
    resolved[[1]] <- get(as.character(call[[1]]), mode = "function")
    assign(name, eval(resolved, made), made)
    code <<- c(code, call("<-", as.name(name), call))
    made[[name]]
  }
  for (name in names(Filter(Negate(is.null), tables))) {
    made[[name]] <- tables[[name]]$value
    code <- c(code, call("<-", as.name(name), tables[[name]]$code))
  }
  params$by <- table_strata(tables$data$value, params)
  holdings <- run("holdings", if (is.null(params$holding)) {
    quote(identity(data))
  } else {
    call("case_counts", quote(data), params$holding,
      by = strata_formula(params$by), date = params$date, count = params$count,
      census = if (!is.null(tables$census)) quote(census)
    )
  })
  params <- drop_varying(params, holdings, tables$data$names)
  by <- union(params$by, if (!is.null(params$date)) "year")
  check_anonymous(params, by)
  model <- function(fun, terms = 1, data = quote(holdings), ...) {
    formula <- call("~", as.name(params$cases), terms)
    weights <- if (!is.null(params$weights)) as.name(params$weights)
    as.call(list(as.name(fun), formula, data, weights = weights, ...))
  }
  stratified <- function(fun, ...) {
    model(fun, by = strata_formula(by), level = params$level, ...)
  }
  answer <- run("answer", stratified("popsize", method = "bounded"))
  labels <- as.data.frame(unclass(answer)[by], check.names = FALSE)
  time <- Find(function(x) {
    fold_case(x) == "year" && !is.null(as_times(labels[[x]]))
  }, by)
  found <- list(
    params = params, holdings = holdings, by = by, time = time, answer = answer,
    labels = labels, latest = rep(TRUE, nrow(answer))
  )
  if (!is.null(time)) {
    found$when <- as_times(labels[[time]])
    found$latest <- found$when %in% max(found$when, -Inf, na.rm = TRUE)
  }
  found$few <- is_small(answer$observed, params)
  found$withheld <- found$few |
    is_small(holdings_with(1, answer, by, holdings, params), params) |
    is_small(holdings_with(2, answer, by, holdings, params), params)
  found$total <- all_holdings_of(found, tables$census$value)
  shown <- !found$withheld & is.finite(answer$estimate)
  if (length(unique(stats::na.omit(found$when[shown]))) > 1) {
    rows <- if (all(shown)) quote(answer) else bquote(answer[.(which(shown)), ])
    found$trend <- run("trend", call("popsize_trend", rows, time))
    found$trended <- shown
  }
  found <- c(
    found, optional_part("Areas", report_areas(found, run, model)),
    if (params$suppress == 1) annex_analysis(found, run, model, stratified)
  )
  c(found, list(code = code))
}

strata_formula <- function(names) {
  if (length(names) > 0) call("~", add_terms(lapply(names, as.name)))
}

# Adds to `terms` each of these strata that varies in `data`.
with_strata <- function(terms, strata, data) {
  varied <- Filter(function(x) length(unique(data[[x]])) > 1, strata)
  add_terms(c(terms, lapply(varied, function(x) call("addNA", as.name(x)))))
}

# Data too thin for one model still deserve the rest of the report.
optional_part <- function(what, code) {
  tryCatch(code, hiddenherd_error = function(cause) {
    raise_warning("left_out", c(
      "{typed(what, 'words')} could not be analysed.",
      x = "{conditionMessage(cause)}"
    ))
    NULL
  })
}

annex_analysis <- function(found, run, model, stratified) {
  methods <- c("zelterman", "chao", "chao_bc", "jackknife1", "poisson")
  out <- list(
    estimates = run("estimates", stratified("popsize", method = methods)),
    ratios = run("ratios", stratified("count_ratios"))
  )
  covariates <- found$params$covariates
  if (is.null(covariates)) {
    return(out)
  }
  terms <- with_strata(covariates[[2]], found$by, found$labels)
  c(out, optional_part("Covariates", list(
    fit = run("fit", model("fit_zelterman", terms)),
    adjusted = run("adjusted", call("popsize", quote(fit),
      by = strata_formula(found$by), level = found$params$level
    ))
  )))
}

report_areas <- function(found, run, model) {
  params <- found$params
  area <- params$area
  if (is.null(area) || area %in% found$by) {
    return(NULL)
  }
  others <- setdiff(found$by, found$time)
  recent <- run("recent", if (is.null(found$time)) {
    quote(identity(holdings))
  } else {
    year <- found$when[found$latest][1]
    call("subset", quote(holdings), call("%in%", as.name(found$time), year))
  })
  if (params$suppress > 1) {
    kept <- large_areas(recent, others, params)
    if (length(kept) == 0) {
      return(list(areas_withheld = TRUE))
    }
    name <- as.name(area)
    merged <- bquote(
      ifelse(.(name) %in% .(kept), as.character(.(name)), "All other areas")
    )
    recent <- run("recent", as.call(c(
      quote(replace), quote(recent), area, call("with", quote(recent), merged)
    )))
  }
  run("seed", call("set.seed", params$seed))
  terms <- with_strata(bquote((1 | .(as.name(area)))), others, recent)
  run("area_fit", model("fit_chao", terms, quote(recent)))
  by <- c(others, area)
  areas <- run("areas", call("popsize", quote(area_fit),
    by = strata_formula(by), method = "bounded", level = params$level
  ))
  low <- holdings_with(1:2, areas, by, recent, params)
  list(
    areas = areas, area_by = by,
    area_hidden = is_small(low, params) | is_small(areas$observed, params)
  )
}

# Each row's denominator, or NA where none is known for its stratum.
all_holdings_of <- function(found, census) {
  others <- setdiff(found$by, found$time)
  total <- rep(NA_real_, nrow(found$answer))
  census <- with_aliases(census, c(found$params$holding, found$by))
  if (!is.null(found$params$total)) {
    if (length(others) > 0) {
      raise_error("argument", "{.arg all_holdings} is one number, so it cannot
        be shared among the strata of {.var {others}}.")
    }
    total[] <- found$params$total
  } else if (!is.null(census) && all(others %in% names(census))) {
    holding <- found$params$holding
    ids <- holding_identifiers(census[[holding]], holding)$key
    cases <- holding_identifiers(found$holdings[[holding]], holding)$key
    shared <- intersect(found$by, names(census))
    strata <- row_keys(census, shared)
    # A census of the holdings found is no denominator.
    if (any(!is.na(ids) & !ids %in% cases)) {
      total <- vapply(row_keys(found$answer, shared), function(key) {
        length(unique(ids[strata == key & !is.na(ids)]))
      }, 0, USE.NAMES = FALSE)
    }
  }
  short <- which(total < pmax(found$answer$estimate, found$answer$observed,
    na.rm = TRUE
  ))
  if (length(short) > 0) {
    raise_warning("left_out", "No share of all holdings is given where the
      estimate is above the number of all holdings. Check that this number is
      complete.")
  }
  replace(total, short, NA)
}
