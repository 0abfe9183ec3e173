#' Plot a survey fit
#'
#' Draws the four panels of Figure 1 of Gubbins and others (2003), or those
#' that the fit has. In the likelihood panels, the horizontal line cuts each
#' curve at its limits. With a `design`, a curve joins the design-based limits
#' at every level, on the scale of a log-likelihood.
#'
#' @param x,object A `hiddenherd_survey`.
#' @param type A character vector of panels:
#'   * `"age"`, the prevalence by age, at the estimate and its upper limit;
#'   * `"sensitivity"`, each test's sensitivity by age, with the data of any
#'     curve from [fit_detection()];
#'   * `"prevalence"`, the likelihood of the population's prevalence, from all
#'     the tests and from each one that had positives alone, or with covariates
#'     for each row of `newdata`;
#'   * `"specificity"`, the likelihood of each specificity that was estimated;
#'   * `"detection"`, the same for each sensitivity;
#'   * `"herds"`, the fitted spread of prevalence over herds.
#' @param birth `NULL`, or a proportion: a prevalence at birth to draw by age in
#'   place of the estimate.
#' @param newdata `NULL`, or a data frame of up to six sets of covariates.
#' @param interval A string: `"profile"` or `"plugin"`, as in [prevalence()].
#' @inheritParams plot.hiddenherd_popsize
#' @inheritParams prevalence
#' @return A ggplot.
#' @seealso [goodness_of_fit()] to check the fit against its rows.
#' @examples
#' survey <- fit_prevalence(
#'   cbind(histopathology, saf, brain_ihc, tonsil_ihc) ~ 1, abattoir_1998,
#'   sampled = sampled, age = cbind(age_from, age_to),
#'   specificity = c(tonsil_ihc = 1)
#' )
#' plot(survey)
#' plot(survey, "age", birth = 0.1)
#' @export
plot.hiddenherd_survey <- plot_result

survey_panels <- c(
  age = "Prevalence (%) by age (years)",
  sensitivity = "Sensitivity (%) by age (years)",
  prevalence = "Log-likelihood by prevalence (%)",
  specificity = "Log-likelihood by specificity (%)",
  detection = "Log-likelihood by sensitivity (%)",
  herds = "Prevalence (%) by percentile of herds"
)

#' @rdname plot.hiddenherd_survey
#' @export
autoplot.hiddenherd_survey <- function(object, type = NULL, birth = NULL,
                                       newdata = NULL, interval = "profile",
                                       level = 0.95, ...) {
  check_no_dots(...)
  panels <- names(survey_panels)
  if (is.null(object$incubation)) panels <- panels[-(1:2)]
  type <- check_choice(type %||% panels, panels, "type", several = TRUE)
  settings <- survey_settings(
    check_choice(interval, c("profile", "plugin")), level, fit = object
  )
  sets <- covariate_sets(object, newdata)
  lines <- do.call(rbind, lapply(type, function(panel) {
    drawn <- switch(panel,
      age = age_lines(object, sets, birth, settings),
      sensitivity = sensitivity_lines(object),
      prevalence = prevalence_lines(object, sets, settings),
      specificity = specificity_lines(object, settings),
      detection = estimated_sensitivity_lines(object, settings),
      herds = herd_lines(object, sets)
    )
    if (!is.null(drawn)) cbind(drawn, panel = survey_panels[[panel]])
  }))
  if (is.null(lines)) raise_error("empty", "No {type[1]} was estimated.")
  plot <- draw_survey(lines, observed_sensitivity(object, type), level)
  said <- c(
    if (has_design(object) && any(lines$panel %in% survey_panels[3:5])) {
      "Likelihoods are adjusted for the design."
    },
    if (!is.null(object$herds) &&
      any(lines$panel %in% survey_panels[c(1, 3)])) {
      "The prevalence is that in the average herd."
    },
    if (unit_name(object) == "herd") "The prevalence is the share of herds."
  )
  plot + labs(subtitle = if (length(said) > 0) paste(said, collapse = " "))
}

draw_survey <- function(lines, points, level) {
  lines$panel <- in_order(lines$panel)
  lines$series <- in_order(lines$series)
  cuts <- data.frame(y = -stats::qchisq(level, 1) / 2, panel = factor(
    survey_panels[3:5], levels(lines$panel)
  ))
  colours <- c("black", plot_colours, grDevices::hcl.colors(40, "Dark 3"))
  ggplot(
    lines, aes(.data$x, .data$y, colour = .data$series)
  ) +
    geom_hline(
      aes(yintercept = .data$y),
      data = cuts[!is.na(cuts$panel), ], colour = "grey60"
    ) +
    geom_line(aes(linetype = .data$kind), na.rm = TRUE) +
    (if (!is.null(points)) {
      points$panel <- factor(
        survey_panels[["sensitivity"]], levels(lines$panel)
      )
      geom_point(data = points, show.legend = FALSE, na.rm = TRUE)
    }) +
    facet_wrap(vars(.data$panel), ncol = 2, scales = "free") +
    scale_colour_manual(values = colours) +
    scale_linetype_identity() +
    labs(
      x = NULL, y = NULL, colour = NULL,
      caption = if (any(lines$kind == "dashed")) "Dashed: the upper limit."
    ) +
    plot_theme()
}

observed_sensitivity <- function(fit, type) {
  if ("sensitivity" %in% type) {
    do.call(rbind, lapply(names(fit$tests), function(name) {
      seen <- if (is.list(fit$tests[[name]])) fit$tests[[name]]$observed
      if (!is.null(seen)) line_frame(name, seen$age, 100 * seen$share)
    }))
  }
}
