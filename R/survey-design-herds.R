# The weights that a sampling design gives to herds.

# What the design's weights are known to be: "herds", if they leave out the
# herds' sizes; "both", if they are the animals' and the herds' follow from
# them; or "unknown".
weights_stand_for <- function(fit) {
  fit$sampling$stand_for %||% if (fit$sampling$staged) "both" else "unknown"
}

# The herds that each row's herd stands for.
herd_weights <- function(fit) {
  if (!has_design(fit)) {
    return(rep(1, length(fit$rows)))
  }
  fit$sampling$herd_weight %||% core_weights(fit)
}

# The share by which a file's rounding may have changed each weight.
rounding <- function(weight) {
  step <- Find(function(step) {
    all(abs(weight / step - round(weight / step)) < 1e-6)
  }, 10^(0:-3))
  pmin(pmax((step %||% 0) / 2 / weight, 0.005), 0.1) + 1e-9
}

# A herd's weight stands outside its integral, so it has only one.
weigh_herds <- function(fit, all_weights) {
  herd <- row_herds(fit)
  check_whole_herds(fit, match(herd, herd))
  weight <- fit$sampling$weight
  visit <- row_visits(fit)
  tested <- visit_sums(row_animals(fit), visit)
  mean_weight <- visit_sums(weight * row_animals(fit), visit) / tested
  near <- function(x) isTRUE(all(abs(x / weight - 1) <= rounding(weight)))
  stages <- stage_weights(fit, match(herd, herd))
  sized <- has_herd_sizes(fit) && all(is.finite(fit$herds$animals))
  fit$sampling$staged <- !is.null(stages) && stages$later
  fit$sampling$stand_for <- if (fit$sampling$staged || sized) {
    "both"
  } else if (near(stages$herd %||% weight[1])) {
    "herds"
  } else {
    "unknown"
  }
  own <- if (fit$sampling$staged) {
    # Calibration moves a herd's weight as it moves those of its animals.
    stages$herd * if (near(stages$all)) 1 else mean_weight / stages$all
  } else if (sized) {
    warn_herd_weights(fit, fit$herds$animals / tested)
    (mean_weight * tested + untested_weight(fit, all_weights)) /
      fit$herds$animals
  } else {
    mean_weight
  }
  if (fit$sampling$staged) {
    # A herd's score cannot be shared among its animals. Taking the first stage
    # as drawn with replacement keeps the variance of the later stages.
    fit$sampling$popsize <- fit$sampling$design$fpc$popsize
    fit$sampling$design$fpc$popsize <- NULL
  }
  fit$sampling$herd_weight <- own
  own <- sum_by(own, herd, max(herd)) / tabulate(herd)
  with_herd_weights(fit, own * effective_size(own) / sum(own))
}

# For each fitted row, the weight of the animals that were drawn at its visit
# but are not in the fit, as for want of a result. Only a row of one animal says
# how many it stands for.
untested_weight <- function(fit, all_weights) {
  if (any(row_animals(fit) != 1)) {
    return(0)
  }
  periods <- fit$data[
    intersect(period_names(set_variables(fit)), names(fit$data))
  ]
  herds <- suppressMessages(herd_names(fit$herds, fit$data))
  visit <- group_numbers(c(list(herds), periods))
  visit_sums(replace(all_weights, fit$rows, 0), visit)[fit$rows]
}

# `first` is the first row of each row's herd.
check_whole_herds <- function(fit, first) {
  design <- fit$sampling$design
  clusters <- if (inherits(design, "svyrep.design")) {
    stats::weights(design, "analysis")[fit$rows, , drop = FALSE] /
      fit$sampling$weight
  } else {
    cbind(group_numbers(list(design$strata[[1]], design$cluster[[1]])))[
      fit$rows, , drop = FALSE
    ]
  }
  refuse_herds(
    fit, rowSums(abs(clusters - clusters[first, , drop = FALSE]) > 1e-4) > 0,
    "design", "The clusters of {.arg design} split herds, but {.code (1 | herd)}
     needs each herd to lie within one.",
    "Make herds the clusters, as in {.code svydesign(ids = ~herd)}. If herds in
     different places share a name, give each its own."
  )
}

# Weights that are the same in herds of any size are either the herds' own, or
# come from drawing large herds more often.
warn_herd_weights <- function(fit, ratio) {
  strata <- fit$sampling$design$strata[[1]][fit$rows] %||% (0 * ratio)
  constant <- function(x) all(abs(x / x[match(strata, strata)] - 1) < 0.01)
  if (constant(fit$sampling$weight) && !constant(ratio)) {
    raise_warning("herd_weights", c(
      "The weights of {.arg design} do not rise with {.arg herd_size}, but were
       taken as those of the animals.",
      i = "That is right if herds were drawn in proportion to their size. If
           they are the herds' weights, multiply each by the herd's size over
           the number tested."
    ))
  }
}

# If the design knows each stage's chances: each row's weight from the stages
# down to that which drew its `herd`, and from `all`; and whether any are
# `later`. Otherwise NULL.
stage_weights <- function(fit, first) {
  design <- fit$sampling$design
  stages <- length(design[["cluster"]])
  chances <- if (stages > 1) as.matrix(design$allprob)
  if (!identical(ncol(chances), stages)) {
    chances <- design$fpc$sampsize / design$fpc$popsize
  }
  if (!identical(ncol(chances), stages)) {
    return(NULL)
  }
  drew_herds <- which(vapply(design$cluster, function(cluster) {
    identical(match(cluster[fit$rows], cluster[fit$rows]), first)
  }, NA))
  named <- drew_herds[names(drew_herds) %in% all.vars(fit$herds$variables)]
  stage <- c(named, rev(drew_herds), stages)[[1]]
  down_to <- function(stage) {
    exp(-rowSums(log(chances[fit$rows, seq_len(stage), drop = FALSE])))
  }
  list(herd = down_to(stage), all = down_to(stages), later = stage < stages)
}

# The same model for the animals alone, each with its weight and with no herd
# effect. `retarget` carries a birth_target() of the fit over to it.
weighted_animals <- function(fit) {
  blocks <- survey_blocks(fit)
  sampling <- fit$sampling
  if (has_design(fit)) {
    if (!is.null(sampling$popsize)) {
      sampling$design$fpc$popsize <- sampling$popsize
    }
    sampling$weight <- replace(
      numeric(nrow(sampling$design)), fit$rows, sampling$weight
    )
  } else {
    sampling <- herd_sampling(fit)
    fit$rows <- seq_along(fit$rows)
  }
  fit <- solve_survey(add_sampling(without_herds(fit), sampling))
  fit$sampling$domains <- design_domains(fit)
  list(fit = fit, retarget = function(target) {
    columns <- t(rbind(
      target$combinations[blocks$infection, , drop = FALSE],
      target$affected[blocks$affected, , drop = FALSE]
    ))
    birth_target(
      fit, list(design = columns %*% fit$transform, offset = target$offsets)
    )
  })
}
