# The problems of surveys that have a sampling design.

design_problem_records <- list(
  design_misfit = new_problem(
    text = "The model does not fit: the weighted positives of
      {list_text(typed(p$test, 'label'))} are far from those expected.",
    advice = c(i = "Check the fixed specificities and the curves."),
    class = "misfit"
  ),
  design_no_variance = new_problem(text = "The design gives this no variance, as
    in a single cluster or a census, so there are no limits."),
  design_boundary = new_problem(text = "On a boundary the effect of clustering
    cannot be measured, so the limit may be too close."),
  design_beyond = new_problem(text = "The share of positives is outside what the
    test's accuracies allow, so these limits mean little; check the
    accuracies."),
  design_herd_mean = new_problem(text = "Animals count by their weights in the
    design. If those leave out herd size, this is the share in the average
    herd."),
  design_herd_share = new_problem(
    class = "herd_weights",
    text = "The design does not give the herds' own weights. If its weights
      include herd size, a share of herds is really the share of animals that
      live in such herds.",
    advice = c(i = "Give `herd_size`, with a weight for each animal; or give the
      design the chances or the population of each stage.")
  )
)
