# Small tools for vectors and data frames.

# A data frame from equally long columns, without data.frame()'s overhead.
new_frame <- function(columns, class = NULL, ...) {
  attributes(columns) <- list(
    names = names(columns), class = c(class, "data.frame"),
    row.names = .set_row_names(NROW(columns[[1]])), ...
  )
  columns
}

keep_elements <- function(x, rows) {
  if (is.matrix(x)) x[rows, , drop = FALSE] else x[rows]
}

any_in_row <- function(flags) {
  if (is.matrix(flags)) rowSums(flags) > 0 else flags
}

# The distinct `values` of a vector, and each element's `index` among them.
distinct <- function(x) {
  if (!is.character(x) || is.object(x)) {
    values <- unique(x)
    return(list(values = values, index = match(x, values)))
  }
  found <- cpp_distinct_text(x)
  values <- `names<-`(x[found$first], NULL)
  if (found$marked && anyDuplicated(values)) {
    found$index <- match(values, unique(values))[found$index]
    values <- unique(values)
  }
  list(values = values, index = found$index)
}

# Columns repeat their values, so the work is done once for each.
on_distinct <- function(x, transform, ...) {
  found <- distinct(x)
  transform(found$values, ...)[found$index]
}

# A factor whose levels keep the order in which they appear.
in_order <- function(x) {
  factor(x, unique(x))
}

sum_by <- function(x, index, size) {
  if (size == 1 || length(x) == 0) {
    return(rep(cpp_total(as.double(x)), size))
  }
  cpp_sum_by(as.double(x), as.integer(index), size)
}

split_by <- function(index, size) {
  unname(split(seq_along(index), factor(as.integer(index), seq_len(size))))
}

# Numbers the distinct combinations of the columns, in order of appearance.
group_numbers <- function(columns) {
  if (length(columns) == 1) {
    return(distinct(as.vector(unclass(columns[[1]])))$index)
  }
  # grouping() would round a number, and refuse text of mixed encodings.
  codes <- lapply(unname(columns), function(x) {
    x <- as.vector(unclass(x))
    if (is.integer(x)) x else distinct(x)$index
  })
  sorted <- do.call(grouping, codes)
  ends <- attr(sorted, "ends")
  sizes <- ends - c(0L, ends[-length(ends)])
  group <- integer(length(sorted))
  group[sorted] <- rep.int(order(order(sorted[ends - sizes + 1L])), sizes)
  group
}

# Which elements of such numbers are the first of their groups.
is_first <- function(group) group > c(0L, cummax(group))[seq_along(group)]

# Rows that stand for the holdings in proportion to their weights.
spread_rows <- function(weight, most) {
  size <- min(sum(weight), most)
  findInterval(stats::ppoints(size, 0.5) * sum(weight), cumsum(weight)) + 1
}
