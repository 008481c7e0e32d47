// The daily field report.
#import "common.typ": *
#show: paper.with(flipped: true)

#title(data.sheet.title)
#sheet(data.sheet + (title: "", tables: ()))
#data.sheet.tables.map(listing.with(size: 7.4pt)).join()
#block(breakable: false, above: 20pt, grid(
  columns: (auto, 2fr, 2fr, 1fr),
  column-gutter: 14pt,
  row-gutter: 26pt,
  inset: (top: 3pt),
  grid.cell(colspan: 4, []),
  ..("Tested by", "Checked by", "Accepted by").map(role => (
    strong(role),
    ..("Name", "Signature", "Date").map(what => grid.cell(stroke: (top: 0.5pt), text(7pt, quiet, what))),
  )).flatten(),
))
