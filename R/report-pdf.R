# From LaTeX to a PDF. Its fonts and layout are in inst/rmarkdown/report.tex.

# tinytex finds its own XeLaTeX, even off the search path.
need_xelatex <- function() {
  if (!nzchar(Sys.which("xelatex")) && !tinytex::is_tinytex()) {
    raise_error("package", c(
      "A PDF needs XeLaTeX.",
      i = "Run {.code tinytex::install_tinytex()}, or write a .docx file."
    ))
  }
}

# Makes a PDF of a LaTeX file in the working folder, and returns its name.
# Unlike pandoc, tinytex installs the LaTeX packages that a TinyTeX lacks.
typeset <- function(file) {
  install <- getOption("tinytex.install_packages", tinytex::is_tinytex())
  made <- tryCatch(
    suppressWarnings(suppressMessages(tinytex::latexmk(
      file, "xelatex",
      emulation = TRUE, install_packages = install, clean = FALSE
    ))),
    error = identity
  )
  log <- sub("tex$", "log", file)
  said <- if (file.exists(log)) readLines(log, warn = FALSE)
  if (inherits(made, "error")) {
    said <- grep("^! ", said, value = TRUE, useBytes = TRUE)
    raise_error("file", c(
      "XeLaTeX could not make the report.",
      x = "{c(said, conditionMessage(made))[1]}",
      i = "Install any LaTeX package that it lacks, or write a .docx file."
    ))
  }
  if (any(grepl("Missing character", said, useBytes = TRUE))) {
    raise_warning("left_out", c(
      "The PDF's font lacks some characters, which are left blank.",
      i = "Write a .docx or .html file to keep them."
    ))
  }
  made
}

latex_options <- function(folder) {
  file.copy(report_asset("report.tex"), file.path(folder, "style.tex"))
  c(
    # With `smart`, pandoc writes quotation marks and dashes as ligatures.
    "-t latex-smart --include-in-header=style.tex",
    "-V papersize=a4 -V geometry:margin=2cm",
    # `lang` would need babel's English, which a new TinyTeX lacks.
    "-V hyperrefoptions:pdflang=en-GB"
  )
}
