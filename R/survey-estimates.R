# How prevalence() finds its figures. They come as an estimate whose `logits`
# are by now shares, with a row for each of the wanted_rows(); the record of its
# `interval`; each row's standard `error`, and the matrices `shared` of
# share_details(); and an `id`, unless the figures are the fit's own model's.

find_shares <- function(fit, rows, above, settings) {
  if (!is.na(above)) {
    return(herd_shares(fit, rows, above, settings))
  }
  if (is.null(fit$herds) || !counts_animals(fit)) {
    return(model_shares(fit, rows, above, settings))
  }
  refuse_other_intervals(settings)
  found <- if (has_one_known_test(fit)) counted_animals(fit, rows, settings)
  found %||% weighted_shares(fit, rows, settings)
}

herd_shares <- function(fit, rows, above, settings) {
  counted <- function() {
    if (has_one_known_test(fit)) counted_herds(fit, rows, settings, above)
  }
  found <- if (has_herd_sizes(fit)) counted()
  if (!is.null(found)) {
    refuse_other_intervals(settings)
    return(found)
  }
  if (above == 0 && !has_free_herds(fit)) {
    raise_error("argument", c(
      "This fit takes every herd to have some infection.",
      i = "Let herds be free, with {.code affected = ~ 1} in the fit; or count
           those over a prevalence, such as {.code above = 0.1}."
    ))
  }
  found <- model_shares(fit, rows, above, settings)
  # With no positives a normal shape rules nothing out, but the tests do.
  open <- which(found$logits[, 1] %in% c(0, NA) & found$logits[, 3] > 0.999)
  free <- if (length(open) > 0) counted()$logits
  open <- open[which(free[open, 1] == 0)]
  if (length(open) > 0) found$logits[open, ] <- free[open, ]
  found
}

refuse_other_intervals <- function(settings) {
  if (settings$interval %in% c("plugin", "bootstrap")) {
    raise_error("argument", c(
      "With {.arg herd_size}, this share has only its default {.arg interval}.",
      i = "That interval allows for the herds' sizes."
    ))
  }
}

weighted_shares <- function(fit, rows, settings) {
  # The weighted model alone makes no allowance for a large herd that was
  # missed.
  wider <- if (settings$interval != "none") {
    uncertain_limits(fit, rows, settings)
  }
  animals <- weighted_animals(fit)
  rows$target <- animals$retarget(rows$target)
  settings$interval <- interval_record(animals$fit, settings$interval)
  found <- model_shares(animals$fit, rows, NA_real_, settings)
  if (!is.null(wider)) {
    found$logits[, 2] <- pmin(found$logits[, 2], wider[, 1], na.rm = TRUE)
    found$logits[, 3] <- pmax(found$logits[, 3], wider[, 2], na.rm = TRUE)
  }
  c(found, id = "weighted")
}

model_shares <- function(fit, rows, above, settings) {
  threshold <- if (is.na(above)) above else birth_logits(fit, above)
  each <- lapply(rows$mix %||% list(NULL), function(mix) {
    target <- rows$target
    if (!is.null(mix)) target <- pick_target(target, mix$place)
    weights <- if (length(mix$weights) > 1) mix$weights
    target <- share_target(fit, target, threshold, weights)
    found <- estimate_logits(fit, target, settings)
    shares <- target_prevalence(fit, target, found$logits)
    shares <- open_share_limits(fit, target, shares, settings$level)
    c(
      list(logits = enclose(shares), problems = found$problems),
      share_details(found, settings$interval)
    )
  })
  join <- function(name, bind) do.call(bind, lapply(each, `[[`, name))
  found <- list(
    logits = join("logits", rbind), error = join("error", c),
    shared = list(join("slopes", cbind), join("moves", cbind)),
    interval = settings$interval
  )
  found$observed <- found$logits[, 1]
  for (k in seq_along(each)) {
    for (one in each[[k]]$problems) {
      one$applies <- one$applies & (length(each) == 1 | seq_along(each) == k)
      found <- do.call(flag, c(list(found), one))
    }
  }
  found
}
