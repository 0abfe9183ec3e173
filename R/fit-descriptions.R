# What each model is called, and what it assumes, in words.

family_names <- c(
  poisson = "Poisson", geometric = "geometric", negbin = "negative binomial"
)

model_title <- function(spec) {
  family <- family_names[[spec$family]]
  title <- switch(spec$model,
    zelterman = "Zelterman regression",
    chao = "Chao regression",
    mixture = "Zero-truncated Poisson mixture",
    truncated = paste("Zero-truncated", family, "model"),
    ones_excluded = paste("Truncated", family, "model, ones excluded"),
    zero_inflated = paste("Zero-inflated", family, "model"),
    paste("One-inflated", family, "model")
  )
  if (spec$penalty == "firth") paste(title, "with Firth's penalty") else title
}

omega_meaning <- function(spec) {
  paste("Omega is the chance that", switch(spec$model,
    zero_inflated = "a holding is free of disease, and so a certain zero.",
    one_inflated_observed =
      "an observed holding shows one case whatever its true count.",
    one_inflated_population =
      "an affected holding has exactly one case whatever its rate."
  ))
}

part_heading <- function(spec, part) {
  if (is_local(spec)) {
    return("Log odds of two cases against one")
  }
  switch(part,
    count = "Log of the mean count",
    dispersion = "Log of theta",
    inflation = "Logit of omega"
  )
}

model_assumption <- function(spec) {
  switch(spec$model,
    zelterman = paste(
      "Assumes that the Poisson rate seen in holdings with one or two cases",
      "holds for all like them."
    ),
    chao = paste(
      "Assumes Poisson counts within holdings; N is a lower bound if their",
      "rates vary beyond the covariates."
    ),
    mixture = paste(
      "Assumes Poisson counts at the fitted mixture of rates; N is too low if",
      "some holdings have rates lower than any that the counts reveal."
    ),
    paste0(
      "Assumes ", family_names[[spec$family]], " counts",
      switch(spec$model,
        truncated = "",
        zero_inflated = " on affected holdings",
        " but for excess ones"
      ),
      ", hidden holdings included; N is too low if they vary more than that."
    )
  )
}
