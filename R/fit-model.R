# What all fits share, as the class `hiddenherd_model`. A kind of fit has the
# fields that validate_fit() names, with `coefficients`, `vcov`, `nobs`, `call`
# and `formula`, and gives methods for the generics below.

# Fits the same rows again, without some rows of model_terms().
refit_without <- function(fit, terms) UseMethod("refit_without")

# Stops unless one of two fits is a special case of the other, and returns
# whether the smaller is on the boundary of the larger.
check_nested <- function(a, b) UseMethod("check_nested")

# The degrees of freedom of the numerator and of the denominator, and the F, of
# the test of a `small` fit within a `large` one, where both have a design.
wald_test <- function(small, large) UseMethod("wald_test")

# The two profile limits of the coefficient that has this name.
profile_coefficient <- function(fit, name, level) {
  UseMethod("profile_coefficient")
}

# What was read from each fitted row, besides its covariates.
row_records <- function(fit) UseMethod("row_records")

model_goodness <- function(fit, min_expected, replicates, seed) {
  UseMethod("model_goodness")
}

# What names the fit in a table of several.
fit_label <- function(fit) UseMethod("fit_label")

#' @export
fit_label.hiddenherd_model <- function(fit) deparse1(fit$formula)

# Stops unless the fit has a plain likelihood, from which to make `what`.
check_likelihood <- function(fit, what = "likelihood ratio test") {
  refuse_design(fit, what)
  refuse_penalised(fit, c(
    "likelihood ratio test" = "Likelihood ratio tests are",
    AIC = "Stepwise selection is"
  )[[what]])
}

# A fit that an earlier release saved lacks the shared class, so each shared
# method is also registered for the released classes that lack their own.
#' @evalNamespace released_methods()
released_methods <- function() {
  defined <- ls(topenv(environment(released_methods)))
  shared <- grep("^[^_]+[.]hiddenherd_model$", defined, value = TRUE)
  each <- expand.grid(
    generic = sub("[.].*", "", shared), stringsAsFactors = FALSE,
    class = paste0("hiddenherd_", c("fit", "lists", "survey"))
  )
  each <- each[!do.call(paste, c(each, sep = ".")) %in% defined, ]
  sprintf("S3method(%1$s,%2$s,%1$s.hiddenherd_model)", each$generic, each$class)
}
