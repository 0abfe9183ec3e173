#' @section From a file of cases:
#' | Question | Function |
#' |:---|:---|
#' | Can I have the whole answer as a document? | [surveillance_report()] |
#' | What is in this export? | [read_surveillance()], then [case_counts()] |
#' | How many holdings are affected? | [popsize()] with `method = "bounded"` |
#' | And if found holdings are culled? | `until`, as in [control] |
#' | And with several streams? | [popsize()] of [overlapping-lists] |
#' | What does each stream add? | [sensitivity()][stream-sensitivity] |
#' | Is it falling? | [popsize_trend()] |
#' | Do two regions differ? | [compare_strata()] |
#' | Which counties miss the most? | [fit_chao()], then [plot_areas()] |
#' | How much rests on what was assumed? | [popsize_sensitivity()] |
#'
#' @section From a survey:
#' | Question | Function |
#' |:---|:---|
#' | How many animals are infected? | [fit_prevalence()], then [prevalence()] |
#' | How many herds? | [prevalence()] with `of = "herds"` |
#' | What is the national figure? | [prevalence()] with `weights` |
#' | Do two regions or years differ? | [compare_strata()] |
#' | Does the model fit? | [goodness_of_fit()] |
#' | Can I have it as a document? | [surveillance_report()] |
#' | How large must the next survey be? | [survey_size()] |
#'
#' @section From a yearly testing programme:
#' | Question | Function |
#' |:---|:---|
#' | How is a slow disease changing? | [fit_cohorts()], then [prevalence()] |
#' | Which birth cohorts were infected? | [prevalence()] with `of = "cohorts"` |
#' | What share of cases is notified? | [sensitivity()][hiddenherd_cohorts] |
#'
#' @section The manual:
#' Start with `vignette("hiddenherd")`, which leads to the other guides. If the
#' package was installed without its vignettes, read them in the `vignettes`
#' folder of its source. [hiddenherd-input] has the rules for input.
#'
#' @useDynLib hiddenherd, .registration = TRUE
#' @importFrom Rcpp sourceCpp
#' @importFrom rlang .data %||%
#' @importFrom stats add1 anova dfbeta drop1 extractAIC hatvalues nobs simulate
#'   terms vcov weights
"_PACKAGE"

#' @importFrom ggplot2 autoplot
#' @export
ggplot2::autoplot

# The plot() method of every class whose autoplot() method has no options.
plot_result <- function(x, ...) autoplot(x, ...)
