# Makes inst/rmarkdown/report.docx, the reference document from which pandoc
# takes a Word report's styles, page size and footer. pandoc supplies the parts
# that are not written here. Run it from the root of a clone.

# An XML element. Named arguments are its attributes, and others its content.
element <- function(name, ...) {
  parts <- c(...)
  named <- nzchar(rlang::names2(parts))
  attributes <- sprintf(" %s=\"%s\"", names(parts)[named], parts[named])
  paste(c("<", name, attributes, ">", parts[!named], "</", name, ">"),
    collapse = ""
  )
}

# An element in Word's own namespace. Word insists on the order of the content.
w <- function(tag, ...) {
  parts <- c(character(), ...)
  names(parts) <- sub("^(\\w+)$", "w:\\1", rlang::names2(parts))
  element(paste0("w:", tag), parts)
}

size <- function(points) {
  c(w("sz", val = 2 * points), w("szCs", val = 2 * points))
}
space <- function(before, after) {
  w("spacing", before = 20 * before, after = 20 * after)
}
rule <- function(side, colour, eighths = 4, gap = 0) {
  w(side, val = "single", sz = eighths, space = gap, color = colour)
}
font <- function(name) w("rFonts", ascii = name, hAnsi = name, cs = name)
navy <- "1F3A5F"
strong <- c(w("b"), w("color", val = navy))
keep <- c(w("keepNext"), w("keepLines"))

# pandoc finds a style by its name, but Word by the identifier made of the name.
style <- function(name, parent, paragraph = NULL, text = NULL, ...,
                  type = "paragraph") {
  id <- gsub("(^| )(.)", "\\U\\2", name, perl = TRUE)
  w("style",
    type = type, styleId = id, default = if (name == "Normal") 1,
    w("name", val = name), if (!is.null(parent)) w("basedOn", val = parent),
    w("qFormat"), if (!is.null(paragraph)) w("pPr", paragraph),
    if (!is.null(text)) w("rPr", text), ...
  )
}

heading <- function(level, points) {
  style(
    paste("heading", level), "Normal",
    c(keep, space(10, 3), w("outlineLvl", val = level - 1)),
    c(strong, size(points))
  )
}

table_style <- style("Table", NULL,
  type = "table",
  paragraph = NULL, text = NULL,
  w(
    "tblPr", w("tblInd", w = 0, type = "dxa"),
    w(
      "tblBorders", rule("top", navy, 8), rule("bottom", navy, 8),
      rule("insideH", "D9D9D9")
    ),
    w(
      "tblCellMar", w("left", w = 80, type = "dxa"),
      w("right", w = 80, type = "dxa")
    )
  ),
  w("trPr", w("cantSplit")),
  w("tblStylePr", type = "firstRow", w("rPr", w("b")), w(
    "tcPr", w("tcBorders", rule("bottom", navy)),
    w("shd", val = "clear", color = "auto", fill = "EAF0F6"),
    w("vAlign", val = "bottom")
  ))
)

styles <- c(
  w(
    "docDefaults",
    w("rPrDefault", w(
      "rPr", font("Arial"), size(10.5), w("lang", val = "en-GB")
    )),
    w("pPrDefault", w("pPr", w("widowControl")))
  ),
  style("Normal", NULL),
  style("Body Text", "Normal", space(6, 6)),
  style("First Paragraph", "BodyText"),
  style("List Paragraph", "Normal", space(3, 3)),
  # pandoc sets the cells of tables in this style.
  style("Compact", "Normal", space(2, 2), size(9.5)),
  style("Title", "Normal", c(keep, space(0, 4)), c(strong, size(20))),
  style("Subtitle", "Title", text = size(14)),
  style("Author", "Normal", c(keep, space(0, 2))),
  style("Date", "Author"),
  style(
    "Report Details", "Normal",
    c(w("pBdr", rule("bottom", navy, 8, 5)), space(2, 8)), size(9.5)
  ),
  unlist(Map(heading, 1:6, c(13, 11.5, 10.5, 10.5, 10.5, 10.5))),
  style("caption", "Normal", c(w("keepLines"), space(2, 8)), size(9.5)),
  style("Table Caption", "Caption", c(keep, space(10, 4))),
  style("Image Caption", "Caption"),
  style("Figure", "Normal", space(6, 0)),
  style("Captioned Figure", "Figure", keep),
  style("Block Text", "BodyText", w("ind", left = 480, right = 480)),
  style("Source Code", "Normal", space(6, 6), size(8.5)),
  style("footnote text", "Normal", text = size(9)),
  style("footer", "Normal", w("jc", val = "right"), size(9)),
  style("Verbatim Char", NULL,
    text = c(font("Courier New"), size(8.5)), type = "character"
  ),
  style("footnote reference", NULL,
    text = w("vertAlign", val = "superscript"), type = "character"
  ),
  style("Hyperlink", NULL,
    text = c(w("color", val = navy), w("u", val = "single")), type = "character"
  ),
  table_style
)

schemas <- "http://schemas.openxmlformats.org/"
relations <- paste0(schemas, "officeDocument/2006/relationships")
part <- function(tag, ...) {
  w(tag,
    "xmlns:w" = paste0(schemas, "wordprocessingml/2006/main"),
    "xmlns:r" = relations, ...
  )
}
links <- function(...) {
  targets <- c(...)
  element("Relationships",
    xmlns = paste0(schemas, "package/2006/relationships"),
    sprintf(
      "<Relationship Id=\"rId%d\" Type=\"%s/%s\" Target=\"%s\"/>",
      seq_along(targets), relations, names(targets), targets
    )
  )
}
paragraph <- function(style, text, ...) {
  w(
    "p", w("pPr", w("pStyle", val = style)),
    w("r", w("t", "xml:space" = "preserve", text)), ...
  )
}
field <- function(type) w("r", w("fldChar", fldCharType = type))

# A4 with margins of 2 cm, in twentieths of a point.
page <- w(
  "sectPr", w("footerReference", type = "default", "r:id" = "rId1"),
  w("pgSz", w = 11906, h = 16838),
  w("pgMar",
    top = 1134, right = 1134, bottom = 1134, left = 1134, header = 567,
    footer = 567, gutter = 0
  )
)

parts <- c(
  "[Content_Types].xml" = element("Types",
    xmlns = paste0(schemas, "package/2006/content-types"),
    element("Default",
      Extension = "rels",
      ContentType = "application/vnd.openxmlformats-package.relationships+xml"
    ),
    sprintf(
      "<Override PartName=\"/word/%s.xml\" ContentType=\"%s.%s+xml\"/>",
      c("document", "styles", "footer1"),
      "application/vnd.openxmlformats-officedocument.wordprocessingml",
      c("document.main", "styles", "footer")
    )
  ),
  "_rels/.rels" = links(officeDocument = "word/document.xml"),
  "word/_rels/document.xml.rels" = links(
    footer = "footer1.xml", styles = "styles.xml"
  ),
  "word/document.xml" = part("document", w(
    "body", paragraph("Title", "Styles for a report"),
    paragraph("BodyText", "A report takes this file's styles, not its text."),
    page
  )),
  "word/styles.xml" = part("styles", styles),
  "word/footer1.xml" = part("ftr", paragraph(
    "Footer", "Page ", field("begin"), w("r", w("instrText", "PAGE")),
    field("separate"), w("r", w("t", "1")), field("end")
  ))
)

folder <- tempfile()
for (name in names(parts)) {
  path <- file.path(folder, name)
  dir.create(dirname(path), showWarnings = FALSE, recursive = TRUE)
  writeLines(c("<?xml version=\"1.0\" encoding=\"UTF-8\"?>", parts[name]), path)
  # With a fixed time, the same styles give the same file.
  Sys.setFileTime(path, "2020-01-01 12:00:00")
}
output <- file.path(getwd(), "inst", "rmarkdown", "report.docx")
zip::zip(output, names(parts), root = folder)
