// What all parts of a PDF share.
#let data = json("data.json")
#let colour = data.colours.pairs().map(((name, hex)) => (name, rgb(hex))).to-dict()
#let hairline = 0.4pt + colour.line
#let quiet(body, size: 0.85em) = text(size: size, fill: colour.muted, body)

// A word that is wider than `width` may break anywhere. It needs a context.
#let fitted(words, width) = {
  if words.len() * text.size <= width or measure(words).width <= width { return words }
  words.split(" ").map(word => if measure(word).width > width { word.clusters().join(box()) } else { word }).join(" ")
}
#let wrapped(words) = layout(room => fitted(words, room.width))

// The start of a text, on one line.
#let shortened(words, width) = {
  let letters = words.replace("\n", " ").clusters()
  let kept = calc.min(letters.len(), 200)
  let start(kept) = letters.slice(0, kept).join(default: "") + if kept < letters.len() { "…" }
  while kept > 1 and measure(start(kept)).width > width { kept = int(kept * 0.93) }
  start(kept)
}

#let nothing(width: 100%, height: auto) = block(
  width: width, height: height, inset: 8pt, radius: 3pt, stroke: (paint: colour.edge, thickness: 0.4pt, dash: "dashed"),
  align(center + horizon, quiet(data.words.nothing)),
)
