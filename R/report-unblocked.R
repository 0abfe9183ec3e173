# For sections that write their own Markdown in place of blocks. This file can
# go when none does.

md_list <- function(x) paste("*", md_text(x), collapse = "\n")

# The first `labels` columns are set to the left, and the figures to the right.
md_table <- function(columns, caption, labels = 1) {
  cells <- Map(c, names(columns), lapply(columns, as.character))
  widths <- vapply(cells, function(x) {
    words <- unlist(strsplit(x, " "))
    min(max(nchar(x[-1]), nchar(words), nchar(x[1]) / 2, na.rm = TRUE), 30)
  }, 0)
  rule <- strrep("-", 8 * (widths + 3))
  rule <- ifelse(seq_along(rule) > labels, paste0(rule, ":"), paste0(":", rule))
  rows <- do.call(paste, c(unname(lapply(cells, md_text)), sep = "|"))
  rows <- paste0("|", append(rows, paste(rule, collapse = "|"), 1), "|")
  paste(c(rows, "", paste("Table:", md_text(caption))), collapse = "\n")
}

figure_writer <- function(folder, embedded) {
  numbers <- if (embedded) document_numbers() else caption_numbers()
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  function(plot, caption, height = 2.1) {
    number <- numbers[["Figure"]] + 1L
    assign("Figure", number, numbers)
    name <- paste0("figure-", number, ".png")
    path <- file.path(folder, name)
    ggplot2::ggsave(path, plot,
      width = 6.5, height = min(height, 8), dpi = 150, bg = "white"
    )
    sprintf("![%s](<%s>)", md_text(caption), if (embedded) path else name)
  }
}

write_report <- function(text, title, folder, output) {
  text <- sub("^##", "#", text[-1])
  convert_report(text, list(title = title), folder, output)
}
