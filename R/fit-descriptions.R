# What each model is called, and what it assumes, in words.

family_names <- c(
  poisson = "Poisson", geometric = "geometric", negbin = "negative binomial"
)

model_title <- function(spec) {
  switch(spec$model,
    zelterman = "Zelterman regression",
    chao = "Chao regression",
    truncated = paste("Zero-truncated", family_names[[spec$family]], "model")
  )
}

part_heading <- function(spec, part) {
  if (is_local(spec)) {
    return("Log odds of two cases against one")
  }
  switch(part,
    count = "Log of the mean count",
    dispersion = "Log of theta"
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
    truncated = paste0(
      "Assumes ", family_names[[spec$family]], " counts, hidden holdings ",
      "included; N is too low if holdings vary more than that."
    )
  )
}
