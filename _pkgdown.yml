template:
  bootstrap: 5

reference:
  - title: Everyday functions
    desc: Most work needs only these. `?hiddenherd` maps questions to them.
    contents:
      - hiddenherd-package
  - subtitle: From a file of cases
    contents:
      - surveillance_report
      - read_surveillance
      - case_counts
      - popsize
      - bounded
      - control
      - overlapping-lists
      - popsize_trend
      - compare_strata
      - plot_areas
  - subtitle: From a survey
    contents:
      - fit_prevalence
      - prevalence
      - survey_power
  - subtitle: From a yearly testing programme
    contents:
      - fit_cohorts
      - hiddenherd_cohorts
  - title: Everything else
  - subtitle: More on hidden holdings
    contents:
      - popsize_sensitivity
      - stream-sensitivity
      - result-tables
      - bootstrap_replicates
      - fit_lists
      - hiddenherd_lists
  - subtitle: Count models
    contents:
      - fit_zelterman
      - fit_truncated
      - fit_zero_inflated
      - penalised
      - plot_effects
  - subtitle: Small areas
    contents:
      - fit_mixture
      - popsize.hiddenherd_mixture
      - area_neighbours
  - subtitle: Checking a model
    contents:
      - count_ratios
      - goodness_of_fit
      - popsize_influence
      - proportionality
      - compare_models
      - test_inflation
      - simulation_study
  - subtitle: Methods for count models
    contents:
      - hiddenherd_fit
      - summary.hiddenherd_fit
      - confint.hiddenherd_fit
      - predict.hiddenherd_fit
      - residuals.hiddenherd_fit
      - simulate.hiddenherd_fit
      - update.hiddenherd_fit
      - upgrade_fit
      - anova.hiddenherd_fit
      - add1.hiddenherd_fit
      - tidiers
      - robust
      - marginal-means
  - subtitle: More on surveys
    contents:
      - curves
      - fit_incubation
      - hiddenherd_survey
      - predict.hiddenherd_survey
      - anova.hiddenherd_survey
      - survey-robust
      - detection_probability
  - subtitle: Input and reports
    contents:
      - hiddenherd-input
      - report_body
      - report_html
  - subtitle: Plots
    contents:
      - starts_with("plot.")
  - subtitle: Data from published studies
    contents:
      - snd_counts
      - snd_counts_inferred
      - csfs_counts
      - abattoir_1998
      - gb_flock_ages
  - subtitle: Synthetic data
    contents:
      - snd_synthetic
      - csfs_synthetic
  - subtitle: The package
    contents:
      - hiddenherd-workers
      - reexports

articles:
  - title: Guides
    navbar: ~
    contents:
      - hiddenherd
      - reports
      - surveys
      - cohorts
      - counties
      - intervals
      - warnings
      - other-software
  - title: The papers, reproduced
    navbar: The papers, reproduced
    contents:
      - jabes
      - csfs
      - bmc
      - abattoir
      - abstract
  - title: For developers
    contents:
      - articles/benchmarks
      - articles/design
  - title: internal
    contents:
      - choosing
