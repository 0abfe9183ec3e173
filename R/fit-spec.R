# A spec names a likelihood: a way of observing counts, their family, and any
# penalty. These functions put its questions to their records.

model_spec <- function(model, family = "poisson", penalty = "none") {
  check_choice(family, names(families))
  check_choice(penalty, c("none", "firth"))
  spec <- list(model = model, family = family, penalty = penalty)
  if (!can_penalise(spec, penalty)) {
    raise_error("argument", c(
      "Firth's penalty is not available for this model.",
      i = "It needs Poisson counts, and {.code min_count = 1}."
    ))
  }
  spec
}

observation_of <- function(spec) lookup(observations, spec$model)

family_of <- function(spec) lookup(families, spec$family)

# The records of the linear predictors after the count's, in the core's order.
parts_of <- function(spec) c(family_of(spec)$parts, observation_of(spec)$parts)

# A predictor's `link`, or its `heading`.
part_field <- function(spec, part, field) {
  record <- parts_of(spec)[[part]]
  if (is.null(record)) {
    if (field == "heading" && is_local(spec)) field <- "local_heading"
    return(observation_of(spec)[[field]] %||% family_of(spec)[[field]])
  }
  record$heading <- paste(sub("^l", "L", record$link), "of", record$parameter)
  record[[field]]
}

likelihood_range <- function(spec) observation_of(spec)$range

is_local <- function(spec) likelihood_range(spec)[2] < Inf

sees_zeros <- function(spec) likelihood_range(spec)[1] == 0

can_penalise <- function(spec, penalty) {
  penalty %in% observation_of(spec)$penalties &&
    penalty %in% family_of(spec)$penalties
}

in_likelihood <- function(fit) {
  range <- likelihood_range(fit$spec)
  fit$design$count >= range[1] & fit$design$count <= range[2]
}

method_name <- function(spec) {
  sub("FAMILY", spec$family, observation_of(spec)$method, fixed = TRUE)
}

model_words <- function(spec, field) {
  text <- gsub("\\s+", " ", observation_of(spec)[[field]])
  sub("FAMILY", family_of(spec)$words, text, fixed = TRUE)
}

model_title <- function(spec) {
  penalty <- if (spec$penalty != "none") " with Firth's penalty"
  paste0(model_words(spec, "title"), penalty)
}
