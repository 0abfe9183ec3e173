template:
  bootstrap: 5

reference:
  - title: Hidden holdings
    contents:
      - popsize
      - bounded
      - popsize_trend
      - popsize_sensitivity
      - result-tables
      - bootstrap_replicates
      - compare_strata
  - title: Several streams
    contents:
      - overlapping-lists
      - stream-sensitivity
      - fit_lists
      - hiddenherd_lists
  - title: Count models
    contents:
      - fit_zelterman
      - fit_truncated
      - fit_zero_inflated
      - penalised
      - plot_effects
  - title: Small areas
    contents:
      - fit_mixture
      - popsize.hiddenherd_mixture
      - plot_areas
      - area_neighbours
  - title: Checking a model
    contents:
      - count_ratios
      - goodness_of_fit
      - popsize_influence
      - proportionality
      - compare_models
      - test_inflation
      - simulation_study
  - title: Methods for count models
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
  - title: Prevalence surveys
    contents:
      - fit_prevalence
      - prevalence
      - curves
      - fit_incubation
      - hiddenherd_survey
      - predict.hiddenherd_survey
      - anova.hiddenherd_survey
      - survey-robust
  - title: Planning
    contents:
      - survey_power
      - detection_probability
  - title: Input and reports
    contents:
      - hiddenherd-input
      - read_surveillance
      - case_counts
      - surveillance_report
      - report_html
  - title: Plots
    contents:
      - starts_with("plot.")
  - title: Data from published studies
    contents:
      - snd_counts
      - snd_counts_inferred
      - csfs_counts
      - abattoir_1998
      - gb_flock_ages
  - title: Synthetic data
    contents:
      - snd_synthetic
      - csfs_synthetic
  - title: The package
    contents:
      - hiddenherd-package
      - hiddenherd-workers
      - reexports

articles:
  - title: Guides
    navbar: ~
    contents:
      - hiddenherd
      - choosing
      - intervals
      - counties
      - surveys
      - warnings
      - other-software
  - title: The papers, reproduced
    navbar: The papers, reproduced
    contents:
      - jabes
      - csfs
      - bmc
      - abattoir
  - title: Inside the package
    navbar: Inside the package
    contents:
      - benchmarks
      - design
