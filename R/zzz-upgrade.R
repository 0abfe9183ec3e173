# The one door by which a saved fit enters a method. When the package is built,
# every S3 method of a class in `fit_classes` gains a first line that passes its
# first argument through upgrade_fit(). R reads this file last, by its name, so
# all the methods exist by then. A function that is not a method takes its fit
# through check_fit() or check_survey().

upgrade_on_entry <- function(method) {
  fit <- as.name(names(formals(method))[1])
  body(method) <- bquote({
    .(fit) <- upgrade_fit(.(fit))
    .(body(method))
  })
  method
}

upgrade_methods <- function(package) {
  for (name in ls(package)) {
    if (any(endsWith(name, paste0(".", fit_classes)))) {
      package[[name]] <- upgrade_on_entry(package[[name]])
    }
  }
}

upgrade_methods(environment())
