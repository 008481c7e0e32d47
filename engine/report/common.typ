// What the reports share. Only the formulas are evaluated, and those are written by the engine, never by a user.
#let data = json(bytes(sys.inputs.data))
#let earth = rgb("#9a4f14")
#let quiet = rgb("#5d636b")
#let rule = 0.4pt + rgb("#c9c4ba")

#let paper(flipped: false, body) = {
  // Long names without spaces may break anywhere rather than run off the page.
  show regex("\S{40,}"): word => word.text.clusters().map(box).join()

  set document(title: data.name)
  set text(font: ("DejaVu Sans", "Libertinus Serif"), size: 8.3pt, lang: "en", ligatures: false)
  set page(
    paper: "a4",
    flipped: flipped,
    margin: (x: 19mm, top: 22mm, bottom: 19mm),
    header: context if here().page() > 1 {
      set text(7pt, quiet)
      grid(columns: (1fr, auto), gutter: 8pt, data.name, data.block.at(1).at(1))
    },
    footer: context {
      set text(7pt, quiet)
      grid(columns: (1fr, auto), data.block.last().at(1), [Page #here().page() of #counter(page).final().first()])
    },
  )
  set heading(numbering: (..n) => if n.pos().len() < 3 { numbering("1.1", ..n) })
  show heading.where(level: 1): set text(14pt, earth)
  show heading.where(level: 2): set text(10.5pt)
  show heading.where(level: 2): set block(above: 16pt, below: 9pt)
  show math.equation: set text(font: "New Computer Modern Math", size: 9.5pt, top-edge: "bounds", bottom-edge: "bounds")
  body
}

#let caption(words) = block(sticky: true, above: 11pt, below: 5pt, text(weight: "bold", fill: quiet, words))
#let warning(words) = block(width: 100%, inset: 6pt, fill: rgb("#fdf3dc"), stroke: (left: 2pt + rgb("#d9a429")))[*Warning.* #words]

#let listing(t, size: auto) = {
  caption(t.title)
  let n = t.headings.len()
  // A wide table is printed in bands of columns, each of which repeats the first. A long one shrinks instead.
  let banded = size == auto and n > 12 and t.rows.len() <= 60
  let most = if banded { 9 } else { 23 }
  let wide = size == auto and n > 14 and not banded
  set text(size: if size != auto { size } else if wide { 4.9pt } else if n > 8 { 6.2pt } else { 7.6pt })
  for first in range(1, calc.max(n, 2), step: most - 1) {
    let band(row) = (row.first(), ..row.slice(first, calc.min(first + most - 1, n)))
    block(breakable: t.rows.len() > 14, table(
      columns: band(t.headings).len(),
      align: band(t.numeric).map(numeric => if numeric { right } else { left }),
      inset: (x: if wide { 1.6pt } else { 4pt }, y: 3pt),
      stroke: (_, _) => (bottom: rule),
      fill: (x, y) => if x > 0 and (y - 1, first + x - 1) in t.failures { rgb("#f6d9d4") },
      table.header(..band(t.headings).map(strong)),
      ..t.rows.map(band).flatten(),
    ))
  }
  if t.note != "" { text(quiet, t.note) }
}

#let working(steps) = {
  caption[Working]
  let maths(source) = eval("display(" + source + ")", mode: "math")
  table(
    columns: (30%, 1fr),
    align: horizon,
    inset: (x: 3pt, y: 4.5pt),
    stroke: (_, _) => (bottom: rule),
    ..steps
      .map(((name, parts, result)) => (
        table.cell(breakable: false, name),
        table.cell(breakable: false, layout(room => {
          set par(leading: 7pt)
          let pieces = parts.enumerate().map(((i, part)) => {
            let piece = if i == 0 { maths(part) } else { $= #maths(part)$ }
            let over = measure(box(piece)).width / room.width
            box(if over > 1 { scale(98% / over, reflow: true, box(piece)) } else { piece })
          })
          [#pieces.join(" ") #box[$=$ #if parts.len() > 1 { strong(result) } else { result }]]
        })),
      ))
      .flatten(),
  )
}

#let headlines(figures, size: 11pt, inset: 6pt) = if figures.len() > 0 {
  block(breakable: false, grid(
    columns: (1fr,) * figures.len(),
    gutter: 5pt,
    inset: inset,
    fill: rgb("#f6f2ea"),
    ..figures.map(((label, value, note)) => [#text(7.3pt, quiet, label) \ #text(size, strong(value)) #if note != "" [\ #text(6.8pt, quiet, note)]]),
  ))
}

#let sheet(s) = {
  if s.title != "" { heading(level: 2, s.title) }
  headlines(s.headlines)
  if s.sample != "" { warning(s.sample) }
  s.warnings.map(warning).join()
  s.statements.map(par).join()
  s.origins.map(words => par(text(quiet, words))).join()
  for (title, svg) in s.pictures { caption(title); image(bytes(svg), format: "svg", width: 100%, alt: title) }
  s.tables.map(listing).join()
  if s.assumptions.len() > 0 { caption[Assumptions]; list(..s.assumptions) }
  if s.working.len() > 0 { working(s.working) }
}

#let title(kind) = {
  text(9pt, earth, weight: "bold", upper(kind))
  block(above: 6pt, below: 8pt, text(16pt, weight: "bold", data.name))
  table(columns: (auto, 1fr) * 3, stroke: rule, inset: 4pt, ..data.block.map(((label, value)) => (text(7pt, quiet, label), text(7pt, value))).flatten())
}
