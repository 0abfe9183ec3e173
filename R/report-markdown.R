# Blocks as pandoc's Markdown. `format` is pandoc's name for what the Markdown
# will become, such as "html", "docx" or "latex".

md_raw <- function(markup, format) {
  paste0("```{=", format, "}\n", markup, "\n```")
}

# Gives paragraphs a `class` for a web page, and a `style` for Word.
md_styled <- function(text, class, style) {
  opening <- sprintf("::: {.%s custom-style=\"%s\"}", class, style)
  paste(c(opening, text, ":::"), collapse = "\n")
}

# Counts the tables and the figures so far.
caption_numbers <- function() list2env(list(Table = 0L, Figure = 0L))

# Returns paragraphs of Markdown. The highest heading gets the level `top`.
# Pictures are saved in `folder`, whose path starts from `base`.
blocks_markdown <- function(blocks, format, top = 1,
                            numbers = caption_numbers(), base = ".",
                            folder = NULL) {
  blocks <- Filter(length, blocks)
  highest <- min(Inf, unlist(lapply(blocks, `[[`, "level")))
  unlist(use.names = FALSE, lapply(blocks, function(block) {
    switch(block$type,
      heading = paste(
        strrep("#", block$level - highest + top), md_text(block$text)
      ),
      text = md_text(block$text),
      list = list_markdown(block$items, format),
      table = table_markdown(block, format, numbers),
      figure = figure_markdown(block, format, numbers, base, folder),
      code = code_markdown(block$lines, format),
      page_break = page_break_markdown(format),
      stop("A report has no block of the type ", block$type, ".")
    )
  }))
}

details_markdown <- function(details, format) {
  details <- details[!is.na(details) & nzchar(details)]
  if (length(details) == 0) {
    return(NULL)
  }
  # A label stays on the line of its value's first word.
  text <- paste0("**", md_text(names(details)), ":**&#160;", md_text(details))
  text <- paste(text, collapse = "&#160;&#183; ")
  c(
    md_styled(text, "details", "Report Details"),
    if (format == "latex") {
      md_raw("\\vspace{5pt}{\\hrule height 0.8pt}\\vspace{5pt}", format)
    }
  )
}

list_markdown <- function(items, format) {
  if (length(items) == 0) {
    return(NULL)
  }
  # Word would give a list of one item the tables' small type.
  if (length(items) == 1) {
    return(md_text(items))
  }
  items <- paste("*", md_text(items))
  if (format != "docx") {
    return(paste(items, collapse = "\n"))
  }
  # Items with no blank line between them would get the tables' small type.
  md_styled(paste0(items, "\n"), "points", "List Paragraph")
}

# Takes the next number of the `kind`, which is "Table" or "Figure".
caption_markdown <- function(caption, kind, format, numbers) {
  number <- numbers[[kind]] <- numbers[[kind]] + 1L
  if (format == "latex") {
    # LaTeX numbers its own captions.
    return(md_text(caption))
  }
  if (format == "docx") number <- word_sequence(kind, number)
  paste0("**", kind, " ", number, ".** ", md_text(caption))
}

# As a field, the number can be referred to, and Word keeps it up to date.
word_sequence <- function(kind, number) {
  mark <- function(type) {
    sprintf("<w:r><w:fldChar w:fldCharType=\"%s\"/></w:r>", type)
  }
  paste0(
    "`", mark("begin"), "<w:r><w:instrText>SEQ ", kind, "</w:instrText></w:r>",
    mark("separate"), "`{=openxml}", number, "`", mark("end"), "`{=openxml}"
  )
}

figure_markdown <- function(block, format, numbers, base, folder) {
  caption <- caption_markdown(block$caption, "Figure", format, numbers)
  path <- paste(
    c(folder, sprintf("figure-%d.png", numbers$Figure)),
    collapse = "/"
  )
  # The plot is as wide as the text on A4, and leaves room for its caption.
  withr::with_dir(base, {
    dir.create(dirname(path), showWarnings = FALSE, recursive = TRUE)
    ggplot2::ggsave(path, block$plot,
      width = 6.65, height = min(block$height, 8.5), dpi = 200, bg = "white"
    )
  })
  image <- function(text, width) {
    paste0("![", text, "](<", path, ">){width=", width, "}")
  }
  if (format == "latex") {
    return(image(caption, "100%"))
  }
  # Outside a span, the alternative text would become the caption.
  width <- if (format == "html") "100%" else "6.25in"
  picture <- image(md_text(block$alt), width)
  c(
    md_styled(paste0("[", picture, "]{}"), "picture", "Captioned Figure"),
    md_styled(caption, "caption", "Image Caption")
  )
}

code_markdown <- function(lines, format) {
  if (length(lines) == 0) {
    return(NULL)
  }
  lines <- strsplit(paste(valid_text(lines), collapse = "\n"), "\r\n?|\n")[[1]]
  lines <- gsub("\\p{Cc}", " ", lines, perl = TRUE)
  if (format == "latex") {
    # LaTeX's verbatim text runs off the page, and a line of it can end it.
    lines <- gsub("^ |(?<= ) ", "\u00a0", lines, perl = TRUE)
    return(c(
      md_raw("\\begingroup\\ttfamily\\small\\raggedright", format),
      paste("|", md_text(lines), collapse = "\n"), md_raw("\\endgroup", format)
    ))
  }
  ticks <- unlist(regmatches(lines, gregexpr("`+", lines)))
  fence <- strrep("`", max(2, nchar(ticks)) + 1)
  paste(c(fence, lines, fence), collapse = "\n")
}

page_break_markdown <- function(format) {
  switch(format,
    html = md_raw("<div style=\"break-after: page\"></div>", format),
    latex = md_raw("\\newpage", format),
    # The paragraph has no height, so that it fits on a page that is full.
    docx = md_raw(paste0(
      "<w:p><w:pPr><w:spacing w:before=\"0\" w:after=\"0\" w:line=\"20\" ",
      "w:lineRule=\"exact\"/></w:pPr><w:r><w:br w:type=\"page\"/></w:r></w:p>"
    ), "openxml")
  )
}
