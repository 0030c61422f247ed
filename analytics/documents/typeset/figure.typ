// A figure: its plots in a grid, with every word set here and not in the drawings.
#import "style.typ": colour, fitted, nothing, shortened, wrapped

#let legend(keys) = if keys != () {
  set par(leading: 0.55em)
  layout(room => keys.map(((swatch, name)) => box(grid(
    columns: 2, column-gutter: 3pt, image(bytes(swatch), height: 7.5pt), pad(top: 1pt, fitted(name, room.width - 26pt)),
  ))).join(h(9pt, weak: true)))
}

#let centred-at(x, y, width, height, side, body) = place(
  top + left, dx: x - width / 2, dy: y - height / 2, box(width: width, height: height, align(side + horizon, body)),
)

// Names wrap under their ticks. Where a word is too wide for that, they slant.
#let named-ticks(ticks, words, width, room) = {
  let level = room > 70pt or words.all(word => measure(word).width <= room)
  let level = level and ticks.all(((_, name)) => measure(name, width: room).height < calc.max(45pt, room))
  let turn = if room < 12pt { -90deg } else { -50deg }
  let labels = ticks.map(((_, name)) => if level { box(width: room, align(center, fitted(name, room))) } else {
    let long = calc.min(measure(name).width + 1pt, 75pt)
    let words = if room > 26pt { fitted(name, long) } else { shortened(name, 72pt) }
    rotate(turn, reflow: true, box(width: if room > 26pt { long } else { auto }, align(right, words)))
  })
  block(width: width, height: calc.max(0pt, ..labels.map(label => measure(label).height)), {
    for ((share, _), label) in ticks.zip(labels) {
      let own = measure(label).width
      place(top + left, dx: share * width - if level or turn == -90deg { own / 2 } else { own - 3pt }, label)
    }
  })
}

#let x-labels(plot) = context {
  let (width, ticks) = (plot.width * 1pt, plot.x_ticks)
  let room = if plot.categorical { width / ticks.len() - 1pt } else { 60pt }
  let words = ticks.map(((_, name)) => name.replace("-", "- ").split(" ")).flatten()
  set text(size: 0.88em) if words.any(word => measure(word).width > room)
  context named-ticks(ticks, words, width, room)
}

#let drawn(plot, bleed, rows-above) = {
  let (left-edge, width, height) = (plot.left * 1pt, plot.width * 1pt, plot.height * 1pt)
  set text(fill: colour.muted)
  set block(spacing: 0pt)
  v(rows-above * 8pt + 2pt)
  if plot.svg == none { return nothing(height: height) }
  pad(left: left-edge, {
    block(width: width, height: height, {
      place(dx: -bleed, dy: -bleed, image(bytes(plot.svg), width: width + 2 * bleed, height: height + 2 * bleed))
      let title = box(width: height + 8pt, align(center, wrapped(plot.y_title)))
      place(left + horizon, dx: -left-edge, rotate(-90deg, reflow: true, text(fill: colour.ink, title)))
      for (share, name) in plot.y_ticks {
        centred-at(-54pt, (1 - share) * height, 100pt, 8pt, right, context shortened(name, left-edge - 10pt))
      }
      set text(size: 0.92em)
      for (name, share, row) in plot.above {
        centred-at(share * width, -5pt - row * 8pt, 2 * width, 8pt, center, context shortened(name, width))
      }
      for (lines, share) in plot.beside {
        centred-at(width + 53pt, (1 - share) * height, 100pt, height, left, context {
          lines.map(line => shortened(line, plot.right * 1pt + 5pt)).join("\n")
        })
      }
    })
    v(5pt)
    x-labels(plot)
    v(5pt)
    block(width: width, align(center, text(fill: colour.ink, wrapped(plot.x_title))))
  })
}

// A page may end between two rows of plots, but only if the figure is longer than a page.
#let plate(figure) = {
  set text(size: 7pt)
  set par(leading: 0.4em)
  set align(left)
  if figure.plots == () { return nothing() }
  block(below: 8pt, sticky: true, legend(figure.legend))
  for row in figure.plots.chunks(figure.across) {
    let rows-above = calc.max(0, ..row.map(plot => plot.above.map(label => label.last() + 1)).flatten())
    let lines = (
      if row.any(plot => plot.title != "") { row.map(plot => text(size: 7.8pt, weight: 600, wrapped(plot.title))) },
      if row.any(plot => plot.legend != ()) { row.map(plot => legend(plot.legend)) },
      row.map(plot => drawn(plot, figure.bleed * 1pt, rows-above)),
    ).filter(line => line != none)
    block(breakable: false, above: 8pt, below: 11pt, grid(
      columns: (1fr,) * figure.across, column-gutter: figure.gap * 1pt, row-gutter: 5pt,
      ..lines.map(line => line + (none,) * (figure.across - row.len())).flatten(),
    ))
  }
}
