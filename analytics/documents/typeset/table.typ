// A table of any size. One that is too wide is set in parts, each with the first column.
#import "style.typ": colour, fitted, hairline, nothing, quiet

#let heading-of(words) = text(weight: 600, size: 0.94em, fill: colour.muted, words)
#let widest(texts, style: words => words) = calc.max(0pt, ..texts.dedup().map(words => measure(style(words)).width))

// The least width that breaks no word of a sensible length, and the width at which nothing wraps.
#let sized(column, inset, indent) = {
  let cells = widest(column.cells.zip(column.pads).map(((cell, pad)) => cell + pad))
  let words = if column.numeric { cells } else { widest(column.cells.dedup().map(cell => cell.split(" ")).flatten()) }
  let title = widest((column.title,), style: heading-of)
  let least = calc.max(words, calc.min(cells / 3, 44pt), title / 4, widest(column.title.split(" "), style: heading-of))
  let least = calc.min(least, if column.numeric { 120pt } else { 80pt })
  let edges = 2 * inset + indent + 0.1pt
  column + (indent: indent, least: least + edges, plain: calc.max(least, cells) + edges, most: calc.max(least, cells, title) + edges)
}

#let total(columns, key) = columns.map(column => column.at(key)).sum(default: 0pt)

// As few parts as will do, of much the same width.
#let parts-of(columns, width) = {
  let (first, ..rest) = columns
  let room = width - first.least
  let aim = total(rest, "least") / calc.max(1, calc.ceil(total(rest, "least") / room))
  let parts = ((),)
  for column in rest {
    let used = total(parts.last(), "least")
    if used > 0pt and (used + column.least > room or used >= aim) { parts.push(()) }
    parts.last().push(column)
  }
  parts.map(part => (first, ..part))
}

// Spare room goes first to cells that would wrap, then to headings, then to all alike.
#let widths-of(columns, width) = {
  for (from, to) in (("least", "plain"), ("plain", "most")) {
    let (low, high) = (total(columns, from), total(columns, to))
    if high > width and high > low {
      return columns.map(column => column.at(from) + (column.at(to) - column.at(from)) * ((width - low) / (high - low)))
    }
  }
  columns.map(column => column.most + calc.min((width - total(columns, "most")) / columns.len(), if columns.len() > 2 { width } else { 70pt }))
}

#let part(columns, rows, width, inset, leading) = {
  let widths = widths-of(columns, width)
  let cell(column, room, row) = {
    let words = column.cells.at(row)
    if column.plain > room { fitted(words, room - 2 * inset - column.indent) } else { words }
    if column.pads.at(row) != "" { hide(column.pads.at(row)) }
  }
  table(
    columns: widths,
    inset: (x, _) => (left: inset + columns.at(x).indent, right: inset, y: leading),
    align: (x, y) => (if columns.at(x).numeric { right } else { left }) + (if y == 0 { bottom } else { top }),
    stroke: (_, y) => (top: if y <= 1 { 0.6pt + colour.edge } else { hairline }, bottom: 0.6pt + colour.edge),
    table.header(..columns.zip(widths).map(((column, room)) => heading-of(context fitted(column.title, room - 2 * inset - column.indent)))),
    ..rows.map(row => columns.zip(widths).map(((column, room)) => cell(column, room, row))).flatten(),
  )
}

// On a compact sheet, a long and narrow table is folded into up to three side by side.
#let tabulated(exhibit, width, compact) = {
  if exhibit.columns == () or exhibit.columns.first().cells == () { return nothing() }
  let dense = exhibit.columns.len() > 9
  let (inset, leading) = (if dense { 2.2pt } else { 4pt }, if dense or compact { 2.7pt } else { 3.6pt })
  set text(size: if dense { 7pt } else { 7.8pt }, number-width: "tabular")
  set par(leading: 0.45em)
  set align(left)
  context {
    // Words would otherwise run on from the numbers to their left.
    let before = (false, ..exhibit.columns.map(column => column.numeric))
    let columns = exhibit.columns.zip(before).map(((column, after)) => {
      sized(column, inset, if after and not column.numeric { 2 * inset } else { 0pt })
    })
    let rows = range(columns.first().cells.len())
    let folds = calc.min(3, int((width + 14pt) / (total(columns, "plain") + 14pt)), calc.ceil(rows.len() / 2))
    if compact and folds > 1 {
      let each = (width - 14pt * (folds - 1)) / folds
      let folded = rows.chunks(calc.ceil(rows.len() / folds)).map(rows => part(columns, rows, each, inset, leading))
      return grid(columns: (each,) * folds, column-gutter: 14pt, ..folded)
    }
    for (index, columns) in parts-of(columns, width).enumerate() {
      if index > 0 { block(sticky: true, above: 9pt, below: 4pt, quiet(size: 1em)[Further columns]) }
      if rows.len() > 14 and not compact {
        // It begins only where there is room for a few rows.
        block(height: 80pt, breakable: false, sticky: true, spacing: 0pt)
        v(-80pt)
      }
      block(breakable: rows.len() > 14, spacing: 0pt, part(columns, rows, width, inset, leading))
    }
  }
}
