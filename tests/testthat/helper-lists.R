# Tables of histories such as "h010", as a matrix `on` with its `units`.
as_lists <- function(table) {
  digits <- do.call(rbind, strsplit(sub("h", "", table$history), ""))
  out <- data.frame(units = table$units)
  out$on <- digits == "1"
  out[rowSums(out$on) > 0, ]
}
range_of <- function(data, ...) {
  popsize(cbind(on) ~ 1, data, weights = data$units, ...)
}
n_limits <- function(x) unname(figures(x)[1, c(2, 4, 5)])
two_lists <- function(...) {
  as_lists(data.frame(history = c("h10", "h01", "h11"), units = c(...)))
}
