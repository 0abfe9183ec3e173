# Means of curves over age classes. The curves may be users' R functions, so the
# nodes are chosen here, once, and the core is given values at them.

# Lobatto's seven-point rule on (0, 1). It includes the ends, so it cannot miss
# a curve that falls steeply at the start of a class.
lobatto <- local({
  outer <- sqrt(5 / 11 + c(2, -2) / 11 * sqrt(5 / 3))
  weight <- (124 + c(-7, 7) * sqrt(15)) / 350
  list(
    node = (1 + c(-1, -outer, 0, rev(outer), 1)) / 2,
    weight = c(1 / 21, weight, 256 / 525, rev(weight), 1 / 21) / 2
  )
})

# Nodes and weights for the mean of each column of f(age) over each class, to a
# relative error of 1e-9, by halving panels until that changes nothing. Returns
# the nodes' `class`, `weight` and `values`, in order of class.
class_rules <- function(f, from, to) {
  exact <- which(from == to)
  rules <- list()
  if (length(exact) > 0) {
    rules <- list(list(
      class = exact, weight = rep(1, length(exact)),
      values = in_pieces(f, from[exact])
    ))
  }
  class <- which(from < to)
  start <- from[class]
  share <- 1
  while (length(class) > 0) {
    width <- (to - from)[class] * share
    nodes <- c(lobatto$node, lobatto$node / 2, (1 + lobatto$node) / 2)
    values <- f(as.vector(outer(nodes, width) + rep(start, each = 21)))
    panel_sums <- function(weight) {
      matrix(crossprod(weight, matrix(values, 21)), length(class))
    }
    if (share == 1) {
      size <- matrix(0, length(from), ncol(values))
      size[class, ] <- panel_sums(rep(lobatto$weight, 3) / 3)
    }
    change <- panel_sums(lobatto$weight * rep(c(1, -0.5, -0.5), each = 7))
    rough <- abs(change) * share > 1e-9 * size[class, , drop = FALSE] + 1e-300
    split <- rowSums(rough) > 0 & share > 1e-11
    check_limit(
      sum(split), limits$classes, "The number of pieces of the curves"
    )
    kept <- rep(!split, each = 21) & seq_len(21) <= 7
    rules <- c(rules, list(list(
      class = rep(class[!split], each = 7),
      weight = rep(lobatto$weight * share, sum(!split)),
      values = values[kept, , drop = FALSE]
    )))
    start <- c(start[split], start[split] + width[split] / 2)
    class <- rep(class[split], 2)
    share <- share / 2
  }
  bind_rules(rules)
}

# f(age), without full-length copies of everything that f computes on the way.
in_pieces <- function(f, age, most = 2.5e5) {
  out <- f(utils::head(age, most))
  if (length(age) <= most) {
    return(out)
  }
  out <- matrix(0, length(age), ncol(out), dimnames = list(NULL, colnames(out)))
  for (start in seq(1, length(age), by = most)) {
    release_memory(length(age))
    piece <- start:min(start + most - 1, length(age))
    out[piece, ] <- f(age[piece])
  }
  out
}

bind_rules <- function(rules) {
  if (length(rules) == 1) {
    return(rules[[1]])
  }
  class <- unlist(lapply(rules, `[[`, "class"))
  order <- order(class)
  list(
    class = class[order], weight = unlist(lapply(rules, `[[`, "weight"))[order],
    values = do.call(
      rbind, lapply(rules, `[[`, "values")
    )[order, , drop = FALSE]
  )
}

# The core's Units.
prevalence_rules <- function(classes, incubation) {
  c(age_rules(classes, incubation), classes[names(classes) == "pool"])
}

age_rules <- function(classes, incubation) {
  survival_at <- function(age) exp(log_survival(incubation, age))
  if (identical(classes$from, classes$to)) {
    survival <- in_pieces(function(age) cbind(survival_at(age)), classes$from)
    dim(survival) <- NULL
    # A class of one node needs no weight.
    return(
      list(start = 0:length(survival), survival = survival, weight = numeric())
    )
  }
  rules <- class_rules(function(age) {
    survival <- survival_at(age)
    # The second is p(a) at a high prevalence, which bends where S does not.
    cbind(survival, survival / (0.01 + survival))
  }, classes$from, classes$to)
  list(
    start = c(0L, cumsum(tabulate(rules$class, length(classes$from)))),
    survival = rules$values[, 1], weight = rules$weight
  )
}

# A row for each class and a column for each test.
class_sensitivity <- function(classes, tests, incubation) {
  sensitivities <- function(age) {
    do.call(cbind, lapply(tests, sensitivity_at, age, incubation))
  }
  if (identical(classes$from, classes$to)) {
    return(in_pieces(sensitivities, classes$from))
  }
  rules <- class_rules(sensitivities, classes$from, classes$to)
  # Dividing by the weights' sum keeps a sensitivity of 1 exactly 1.
  sums <- rowsum(cbind(rules$weight, rules$weight * rules$values), rules$class)
  `rownames<-`(sums[, -1, drop = FALSE] / sums[, 1], NULL)
}
