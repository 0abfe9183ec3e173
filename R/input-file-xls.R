# What an xls workbook holds that readxl does not report, in the form that
# xlsx_structure() gives. The formats are Microsoft's [MS-CFB] and [MS-XLS].

xls_types <- c(
  formula = 0x06, end = 0x0a, date_system = 0x22, columns = 0x7d, sheet = 0x85,
  numbers = 0xbd, rich_text = 0xd6, shared_text = 0xfd, number = 0x203,
  text = 0x204, flag_or_error = 0x205, row = 0x208, short_number = 0x27e,
  start = 0x809, merged = 0xe5
)

xls_structure <- function(file) {
  bytes <- xls_stream(readBin(file, "raw", file.size(file)))
  book <- xls_records(bytes, 0)
  list(
    from_1904 = any(unsigned_at(bytes, book$date_system) == 1),
    hidden = unsigned_at(bytes, book$sheet + 4, 1) %% 4 > 0,
    outline = function(sheet) {
      xls_outline(bytes, unsigned_at(bytes, book$sheet[sheet], 4))
    }
  )
}

# The little-endian numbers of `size` bytes at each offset, counted from zero.
unsigned_at <- function(bytes, offsets, size = 2) {
  digits <- as.integer(bytes[outer(seq_len(size), offsets, "+")])
  colSums(matrix(digits, size) * 256^(seq_len(size) - 1))
}

# The file is a small file system, in which one stream is the workbook.
xls_stream <- function(bytes) {
  size <- 2^unsigned_at(bytes, 30)
  header <- function(offset) unsigned_at(bytes, offset, 4)
  numbers <- function(x) readBin(x, "integer", length(x) / 4, endian = "little")
  sectors <- function(ids) bytes[outer(seq_len(size), (ids + 1) * size, "+")]
  index <- numbers(bytes[77:512])
  more <- header(68)
  for (i in seq_len(min(header(72), length(bytes) / size))) {
    entries <- numbers(sectors(more))
    index <- c(index, utils::head(entries, -1))
    more <- utils::tail(entries, 1)
  }
  links <- numbers(sectors(index[index >= 0]))
  stream <- function(first) sectors(sector_chain(first, links))
  folder <- matrix(stream(header(48)), 128)
  names <- apply(folder, 2, function(entry) {
    intToUtf8(unsigned_at(entry, seq(0, 16, 2))[seq_len(min(
      9, max(0, unsigned_at(entry, 64) / 2 - 1)
    ))])
  })
  entry <- folder[, order(match(fold_case(names), c("workbook", "book")))[1]]
  first <- unsigned_at(entry, 116, 4)
  if (unsigned_at(entry, 120, 4) >= header(56)) {
    return(stream(first))
  }
  # Short streams share one stream, in pieces of 64 bytes.
  pieces <- sector_chain(first, numbers(stream(header(60))))
  stream(unsigned_at(folder[, 1], 116, 4))[outer(1:64, pieces * 64, "+")]
}

sector_chain <- function(sector, links) {
  chain <- numeric(length(links))
  n <- 0
  while (sector >= 0 && sector < length(links) && n < length(links)) {
    n <- n + 1
    chain[n] <- sector
    sector <- links[sector + 1]
  }
  chain[seq_len(n)]
}

# For each type of record, the offsets of the contents of those in the part
# that starts at `offset`. A chart on a sheet is a part within a part.
xls_records <- function(bytes, offset) {
  offsets <- numeric()
  depth <- 0
  start <- xls_types[["start"]]
  end <- xls_types[["end"]]
  while (offset + 4 <= length(bytes)) {
    top <- as.integer(bytes[offset + 1:4])
    type <- top[1] + 256 * top[2]
    depth <- depth + (type == start) - (type == end)
    if (depth <= 0) break
    if (depth == 1) offsets[length(offsets) + 1] <- offset
    offset <- offset + 4 + top[3] + 256 * top[4]
  }
  types <- unsigned_at(bytes, offsets)
  lapply(xls_types, function(type) offsets[types == type] + 4)
}

xls_outline <- function(bytes, offset) {
  records <- xls_records(bytes, offset)
  at <- function(offsets, size = 2) unsigned_at(bytes, offsets, size)
  formulas <- records$formula
  flags <- records$flag_or_error
  errors <- c(
    formulas[at(formulas + 12) == 0xffff & at(formulas + 6, 1) == 2],
    flags[at(flags + 7, 1) == 1]
  )
  cells <- unlist(use.names = FALSE, records[c(
    "formula", "flag_or_error", "rich_text", "shared_text", "number", "text",
    "short_number", "numbers"
  )])
  # One record may hold a run of numbers, in six bytes each.
  run <- ifelse(cells %in% records$numbers, at(cells - 2) / 6 - 1, 1)
  spans <- records$columns[at(records$columns + 8) %% 2 == 1]
  # One record lists several merged ranges, in eight bytes each.
  count <- at(records$merged)
  ranges <- rep(records$merged, count) + 8 * sequence(count) - 6
  list(
    row = rep(at(cells) + 1, run),
    column = rep(at(cells + 2), run) + sequence(run),
    broken = rep(cells %in% errors, run), placeholder = FALSE,
    merged = list(
      first = at(ranges) + 1, last = at(ranges + 2) + 1,
      column = at(ranges + 4) + 1
    ),
    hidden_rows = at(records$row[at(records$row + 12) %/% 32 %% 2 == 1]) + 1,
    hidden_columns = unlist(Map(seq, at(spans), at(spans + 2))) + 1
  )
}
