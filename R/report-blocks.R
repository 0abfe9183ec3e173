# A report is a list of blocks, which write_blocks() turns into a document.
# Every string in a block is plain text: nothing in it is read as markup.

# Level 1 is a section of the report. The title is not a block.
block_heading <- function(text, level = 1) {
  list(type = "heading", text = text, level = level)
}

# Each string of `text` is a paragraph.
block_text <- function(text) list(type = "text", text = text)

block_list <- function(items) list(type = "list", items = items)

# `columns` is a named list of character vectors. The first `labels` of them are
# set to the left, and the rest, which hold figures, to the right. `labels` may
# instead be TRUE or FALSE for each column. With no `caption` it has no number.
block_table <- function(columns, caption, labels = 1) {
  left <- if (is.logical(labels)) labels else seq_along(columns) <= labels
  list(type = "table", columns = columns, caption = caption, left = left)
}

# `alt` describes the ggplot to a reader who cannot see it, and `height` is in
# inches.
block_figure <- function(plot, caption, alt, height = 2.3) {
  list(
    type = "figure", plot = plot, caption = caption, alt = alt, height = height
  )
}

block_code <- function(lines) list(type = "code", lines = lines)

block_page_break <- function() list(type = "page_break")
