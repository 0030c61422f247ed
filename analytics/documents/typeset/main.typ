// The pages. All that they say comes from data.json, as strings.
#import "style.typ": colour, data, fitted, hairline, quiet, shortened, wrapped
#import "figure.typ": plate
#import "table.typ": tabulated

#let (text-width, text-height) = (data.width * 1pt, 724pt)

#set document(title: data.documents.first().title, date: none)
// Inter's contextual forms would turn a typed "->" into an arrow.
#set text(fallback: false, size: 9pt, fill: colour.ink, lang: "en", region: "gb", features: (calt: 0), ligatures: false, overhang: false)
#set par(leading: 0.62em, spacing: 0.95em)
#set list(marker: text(fill: colour.accent)[•], spacing: 0.8em)
#show figure: set block(breakable: true)
#show figure.caption: none
// A line does not end within a result or a unit.
#let unbroken = (`\b([npztdFH]|dz|[ηχ]²)(\([0-9., ]{1,14}\))? [=<] −?[0-9.]{1,8}`, `H/\(N − 1\)`, `95% CI`, `Σ Δ?F·Δd`, `\(%/min\)`)
#show regex(unbroken.map(pattern => pattern.text).join("|")): box

#let running-head(report, first) = context {
  set text(size: 7.5pt, fill: colour.muted)
  let mark = if report.simulated {
    box(fill: colour.simulated-tint, stroke: 0.6pt + colour.simulated, radius: 7pt, inset: (x: 7pt), outset: (y: 3.5pt),
      text(fill: colour.simulated, weight: 700, "◆ " + data.words.simulated))
  }
  let opening = query(first).first().location().page() == here().page()
  grid(columns: (1fr, auto), if opening { text(fill: colour.accent, weight: 700, size: 9pt)[rehab] } else {
    context shortened(report.title, text-width - 150pt)
  }, mark)
}

#let running-foot = context quiet(size: 7.5pt)[
  #data.words.disclaimer #h(1fr) Page #counter(page).display() of #counter(page).final().first()
]

#let facts(pairs, across) = block(width: 100%, stroke: (y: hairline), inset: (y: 8pt), grid(
  columns: (1fr,) * across, column-gutter: 12pt, row-gutter: 8pt,
  ..pairs.map(((name, value)) => stack(spacing: 4pt, quiet(size: 0.8em, wrapped(name)), text(weight: 500, wrapped(value)))),
))

#let notice(title, sentences, tone) = if sentences != () {
  block(width: 100%, fill: colour.at(tone + "-tint"), stroke: (left: 2pt + colour.at(tone)), inset: (x: 10pt, y: 0.9em), {
    block(sticky: true, below: 0.8em, text(weight: 700, fill: colour.at(tone), title))
    layout(room => list(..sentences.map(sentence => fitted(sentence, room.width - 12pt))))
  })
}

#let exhibit(shown, report) = {
  let width = report.width * 1pt
  let kind = if shown.type == "table" { table } else { image }
  let name = context [#if kind == table [Table] else [Figure] #counter(figure.where(kind: kind)).display("1").]
  let whole = figure(kind: kind, outlined: false, block(width: width, {
    set align(left)
    block(sticky: true, below: 7pt, context {
      set text(size: 8.5pt)
      if not report.one_page { text(weight: 700, fill: colour.accent, name + h(0.5em)) }
      text(weight: 600, fitted(shown.title, width))
      if shown.caption != "" { block(above: 5pt, quiet(size: 7.8pt, fitted(shown.caption, width))) }
    })
    if kind == image { plate(shown) } else if shown.columns != none { tabulated(shown, width, report.one_page) }
  }))
  let space = if report.one_page { 14pt } else { 18pt }
  context block(above: space, below: space, breakable: kind == table or measure(whole).height > text-height - 60pt, whole)
}

#let front(report) = {
  block(below: 9pt, text(size: if report.one_page { 16pt } else { 21pt }, weight: 700, tracking: -0.2pt, {
    set par(leading: 0.4em)
    wrapped(report.title)
  }))
  if report.subtitle != "" { block(below: 11pt, quiet(size: 1.15em, wrapped(report.subtitle))) }
  if report.facts != () { facts(report.facts, 4) }
  notice("Findings", report.findings, "accent")
  notice("Cautions", report.cautions, "warn")
}

#let provenance(report) = if report.provenance != () {
  set text(size: 7pt, fill: colour.muted)
  let lines = report.provenance.map(((name, value)) => (name, value).map(wrapped))
  block(width: 100%, above: 14pt, stroke: (top: hairline), inset: (top: 7pt), grid(columns: (20%, 1fr), gutter: 5pt, ..lines.flatten()))
}

// A short introduction goes to the page of the first exhibit, and takes the heading with it.
#let body(section, report) = {
  let introduces = section.exhibits != () and section.paragraphs.map(str.len).sum(default: 0) < 1200
  for words in section.paragraphs {
    block(sticky: introduces, breakable: not introduces, context par(fitted(words, report.width * 1pt)))
  }
  for shown in section.exhibits { exhibit(shown, report) }
}

#let sheet(report) = context {
  let whole = block(width: report.width * 1pt, {
    front(report)
    for section in report.sections {
      if section.title != "" { block(above: 11pt, below: 6pt, text(weight: 600, size: 8.5pt, wrapped(section.title))) }
      body(section, report)
    }
    provenance(report)
  })
  let (across, down) = (data.width / report.width, text-height / measure(whole).height)
  [#metadata(1 / down) <pages>]
  place(top + left, scale(calc.min(across, down) * 100%, origin: top + left, reflow: true, whole))
}

#let long(report, first, last) = {
  show heading: it => block(above: 22pt, below: 10pt, sticky: true, text(size: 13pt, weight: 650, it.body))
  let title(number, words) = heading(text(fill: colour.accent, number) + " " + h(0.3em) + fitted(words, text-width - 40pt))
  front(report)
  if report.sections.len() > 3 {
    block(above: 20pt, below: 9pt, sticky: true, text(size: 10.5pt, weight: 650)[Contents])
    set outline.entry(fill: text(fill: colour.edge, repeat(gap: 3pt)[.]))
    outline(title: none, target: selector(heading).after(first).before(last))
  }
  provenance(report)
  // The front has a page to itself, unless it runs over. Asking for the page's number here would never settle.
  if report.sections.len() > 3 {
    let contents = 40pt + 12.5pt * report.sections.len()
    context if measure(front(report) + provenance(report), width: text-width).height + contents < text-height {
      pagebreak(weak: true)
    }
  }
  for (index, section) in report.sections.enumerate() {
    if index == report.main { block(above: 36pt, sticky: true, text(size: 16pt, weight: 700)[Appendix]) }
    context title(section.number, section.title)
    body(section, report)
  }
}

#for (index, report) in data.documents.enumerate() {
  set text(font: report.fonts)
  let (first, last) = (label("first-" + str(index)), label("last-" + str(index)))
  let margin = (x: (210mm - text-width) / 2, top: 64pt, bottom: 297mm - 64pt - text-height)
  page(paper: "a4", margin: margin, header: running-head(report, first), footer: running-foot, [#metadata(none)#first] + {
    for kind in (image, table) { counter(figure.where(kind: kind)).update(0) }
    if report.one_page { sheet(report) } else { long(report, first, last) }
  } + [#metadata(none)#last])
}
