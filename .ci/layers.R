# Each file of R/ belongs to a layer, by the start of its name, and refers only
# to objects of its own layer and of those before it. A lower layer reaches a
# higher one through S3 dispatch alone.

layers <- list(
  base = c(
    "RcppExports", "arguments", "conditions", "confidence", "data", "format",
    "hiddenherd-package", "limits", "problems", "record", "records-problems",
    "seeds", "threads", "vectors", "workers"
  ),
  input = c("input", "area-neighbours"),
  result = "result",
  model = c("model", "records-models"),
  fit = c("fit", "penalised", "zzz-upgrade"),
  popsize = c("popsize", "records-popsize"),
  methods = c("methods", "compare-models", "likelihood-ratios"),
  survey = c("survey", "cohorts"),
  checks = c(
    "count-ratios", "goodness-of-fit", "proportionality", "simulation"
  ),
  plot = "plot",
  report = "report"
)

# The position of a file's layer, or NA if it has none.
layer_of <- function(file) {
  name <- sub("\\.R$", "-", file, ignore.case = TRUE)
  Position(function(prefix) any(startsWith(name, paste0(prefix, "-"))), layers)
}

# The names that a piece of code takes from outside itself. codetools does not
# read strings, so the calls that a message interpolates are found by pattern.
names_used <- function(code) {
  text <- deparse(code)
  calls <- gregexpr("(?<=[{])[a-z_]+(?=[(])", text, perl = TRUE)
  union(
    suppressWarnings(codetools::findGlobals(as.function(list(code)))),
    unlist(regmatches(text, calls))
  )
}

# One row for each top-level expression: what it defines, and what it uses.
read_definitions <- function(file) {
  code <- as.list(parse(file.path("R", file), keep.source = FALSE))
  assigns <- vapply(code, inherits, logical(1), "<-")
  name <- rep("(top level)", length(code))
  name[assigns] <- vapply(code[assigns], function(x) all.vars(x[[2]])[1], "")
  code[assigns] <- lapply(code[assigns], `[[`, 3)
  data.frame(
    file = rep(file, length(code)), name, uses = I(lapply(code, names_used))
  )
}

files <- list.files("R", "\\.R$", ignore.case = TRUE)
rank <- vapply(files, layer_of, integer(1))
defined <- do.call(rbind, lapply(files, read_definitions))
references <- data.frame(
  file = rep(defined$file, lengths(defined$uses)),
  name = rep(defined$name, lengths(defined$uses)),
  used = unlist(defined$uses)
)
references$home <- defined$file[match(references$used, defined$name)]
upward <- references[which(rank[references$home] > rank[references$file]), ]

# Only these files may know how a survey's core is laid out. The others ask the
# functions of survey-core-rows.R.
core_files <- paste0("survey-", c(
  "core", "core-rows", "accuracy", "anova", "confirms", "design-input",
  "design-variance", "herds", "identify", "scores", "targets"
), ".R")
with_code <- function(pattern, files) {
  Filter(function(file) {
    code <- deparse(parse(file.path("R", file), keep.source = FALSE), 500)
    any(grepl(pattern, code))
  }, files)
}
showing <- files[names(layers)[rank] %in% c("plot", "report")]

faults <- c(
  sprintf("R/%s must not reach into the core", c(
    with_code("[$]core\\b|\"core\"", setdiff(files, core_files)),
    with_code("\\bcpp_|[$](maxima|solution)\\b|core_view", showing)
  )),
  sprintf(
    "`%s` is defined twice",
    setdiff(defined$name[duplicated(defined$name)], "(top level)")
  ),
  sprintf("R/%s is in no layer of .ci/layers.R", files[is.na(rank)]),
  sprintf(
    "`%s` in R/%s (%s) must not use `%s` in R/%s (%s)",
    upward$name, upward$file, names(layers)[rank[upward$file]],
    upward$used, upward$home, names(layers)[rank[upward$home]]
  )
)
writeLines(faults)
quit(status = as.integer(length(faults) > 0))
