withr::local_options(
  cli.progress_show_after = Inf,
  # Plots would otherwise leave an Rplots.pdf in the checkout.
  device = function(...) grDevices::pdf(NULL),
  .local_envir = teardown_env()
)
