# The terms of a formula such as `~ a:b`, without the lists' main effects.
read_dependence <- function(dependence, lists) {
  dependence <- optional_formula(dependence, "dependence") %||% ~1
  symbols <- lapply(lists, as.name)
  spelt <- sapply(all.vars(dependence), simplify = FALSE, function(name) {
    if (name == ".") {
      return(call("(", add_terms(symbols)))
    }
    as.name(same_name(name, lists))
  })
  # The lists come first, so that every term names them in their own order.
  right <- do.call(substitute, list(dependence[[2]], spelt))
  terms <- with_cause(terms_of(c(symbols, right)), "`dependence`")
  used <- vapply(as.list(attr(terms, "variables"))[-1], deparse1, "")
  unknown <- setdiff(used, lists)
  if (length(unknown) > 0 || attr(terms, "intercept") == 0) {
    raise_error("dependence", c(
      "{.arg dependence} must join the lists' names, as in {.code ~ a:b}.",
      x = if (length(unknown) > 0) "{.var {unknown}} {?is/are} not among them.",
      i = "The lists are {.var {lists}}."
    ))
  }
  sizes <- attr(terms, "order")
  if (any(sizes == length(lists))) {
    raise_error("dependence", c(
      "No table can identify {.code {labels(terms)[sizes == length(lists)]}},
       a dependence between all of its lists.",
      i = "That would need the number of holdings on no list. The bounded range
           of {.fn popsize} allows for such a dependence."
    ))
  }
  terms_of(c(1, lapply(term_lists(terms)[sizes > 1], join_lists)))
}

terms_of <- function(terms) {
  stats::terms(stats::as.formula(call("~", add_terms(terms)), baseenv()))
}

join_lists <- function(lists) {
  Reduce(function(a, b) call(":", a, b), lapply(lists, as.name))
}

# The names of the lists in each term.
term_lists <- function(terms) {
  lists <- all.vars(terms)
  sapply(labels(terms), simplify = FALSE, function(label) {
    lists[attr(terms, "factors")[, label] > 0]
  })
}
