# predict(type = "probability"): one prediction for each count.

predict_counts <- function(design, counts, predict_one, interval, with_error) {
  if (!is.numeric(counts) || length(counts) == 0 || anyNA(counts)) {
    refuse_argument("counts", "a vector of whole numbers", counts)
  }
  counts <- check_whole_values(
    as.double(counts), "argument", "counts", seq_along(counts), limits$count
  )
  check_limit(
    as.double(length(counts)) * length(design$count), limits$cells,
    "The number of probabilities"
  )
  each <- lapply(counts, function(count) {
    design$count[] <- count
    predict_one(design)
  })
  names(each) <- number_as_text(counts)
  columns <- do.call(Map, c(cbind, each))
  if (!interval) {
    return(shape_prediction(columns, FALSE, with_error))
  }
  rows <- rownames(columns$estimate)
  new_frame(c(
    list(
      row = rep(rows, each = length(counts)), count = rep(counts, length(rows))
    ),
    lapply(columns, function(x) as.vector(t(x)))
  ))
}

default_counts <- function(fit) {
  least <- likelihood_range(fit$spec)[1]
  seq(least, max(least, min(max(fit$design$count), 100)))
}
