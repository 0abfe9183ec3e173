# Crosses the features with each other and with the methods of each result, on
# synthetic data. A *case* has an `env` and named `steps`, which are evaluated
# there in order. To replay one, call sweep_trial() with its kind and seed.

one_of <- function(...) ...elt(sample.int(...length(), 1))
maybe <- function(chance) stats::runif(1) < chance
shuffle <- function(data) data[sample.int(nrow(data)), , drop = FALSE]
reopened <- function(x) unserialize(serialize(x, NULL))

# Steps that are each taken with this chance.
steps <- function(chance, ...) lapply(rlang::enexprs(...), list, chance)

ordered_figures <- function(x) {
  unname(as.matrix(as.data.frame(x)[c("lower", "estimate", "upper")]))
}

# Stops unless two ways to some figures agree.
must_agree <- function(a, b, tolerance = 2e-3) {
  if (is.data.frame(a)) a <- ordered_figures(a)
  if (is.data.frame(b)) b <- ordered_figures(b)
  if (!identical(dim(a), dim(b))) stop("the two ways differ in shape")
  near <- (is.na(a) & is.na(b)) | a == b |
    abs(a - b) < tolerance * pmax(pmin(abs(a), abs(b)), 0.05)
  at <- which(!near %in% TRUE)[1]
  if (!is.na(at)) stop("one way gives ", a[at], " and the other ", b[at])
}

# Stops unless a value prints or draws, shows no NaN, and has its limits in
# order and in range.
must_be_sound <- function(x) {
  if (inherits(x, "ggplot")) {
    return(ggplot2::ggplot_build(x))
  }
  bad <- if (is.character(x)) {
    grep("\\b(NaN|NA|NULL|Inf)\\b", sub("## Annex.*", "", x), value = TRUE)
  } else {
    shown <- utils::capture.output(if (is.atomic(x)) utils::head(x, 50) else x)
    grep("NaN|\\bNA ?%", shown, value = TRUE)
  }
  if (length(bad) > 0) stop("it shows ", substr(bad[1], 1, 150))
  if (is.data.frame(x) && all(c("lower", "estimate", "upper") %in% names(x))) {
    must_be_ordered(x)
  }
}

must_be_ordered <- function(x) {
  found <- ordered_figures(x)
  unexplained <- is.na(rowSums(abs(found))) & is.na(x[["note"]] %||% "")
  if (any(is.nan(found), unexplained)) stop("a figure is NA with no note")
  if (inherits(x, c("hiddenherd_shares", "hiddenherd_streams"))) {
    found <- cbind(0, found, 1)
  }
  if (inherits(x, "hiddenherd_popsize")) {
    found <- cbind(x$observed, found, x[["census"]])
  }
  if (any(diff(t(found)) < -1e-6, na.rm = TRUE)) stop("limits are out of order")
}

# A case's `faults`, and how many of its steps were `taken` and `answered`. Each
# step has its own seed, and the case ends if a step that others need fails.
sweep_trial <- function(kind, seed) {
  withr::local_options(hiddenherd.threads = 1, survey.lonely.psu = "adjust")
  withr::local_seed(seed)
  case <- sweep_kinds()[[kind]]()
  chances <- vapply(case$steps, `[[`, 0, 2)
  out <- list(faults = character(), taken = 0, answered = 0, env = case$env)
  for (i in which(stats::runif(length(chances)) < chances)) {
    set.seed(seed + i)
    run <- watch(must_be_sound(eval(case$steps[[i]][[1]], case$env)))
    out$faults <- c(out$faults, paste0(
      kind, " ", seed, ", ", names(chances)[i], ": ", run$faults,
      recycle0 = TRUE
    ))
    out$taken <- out$taken + 1
    out$answered <- out$answered + !run$refused
    if (run$refused && chances[i] == 1) break
  }
  out
}

# The faults at these seeds, with the share of cases that got past their first
# step and the share of steps that were answered.
sweep_faults <- function(kind, seeds) {
  each <- lapply(seeds, function(seed) sweep_trial(kind, seed)[1:3])
  all <- function(name) unlist(lapply(each, `[[`, name))
  list(
    faults = all("faults"), started = mean(all("answered") > 0),
    answered = sum(all("answered")) / sum(all("taken"))
  )
}

sweep_kinds <- function() {
  list(
    survey = survey_case, lists = function() holdings_case(one_of(2, 3, 4, 6)),
    counts = function() holdings_case(1)
  )
}
