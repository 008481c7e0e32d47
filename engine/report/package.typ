// The calculation package: a page of answers, the contents, and a chapter for each topic.
#import "common.typ": *
#show: paper

#let answer(a) = {
  set block(spacing: 4pt)
  set par(spacing: 4pt, leading: 3.5pt)
  block(above: 9pt, sticky: true, text(9pt, earth, weight: "bold", a.title))
  headlines(a.headlines, size: 9.5pt, inset: 4pt)
  for (title, figures) in a.also {
    block(sticky: true, text(8pt, quiet, weight: "bold", title))
    headlines(figures, size: 9.5pt, inset: 4pt)
  }
  set text(6.8pt)
  for words in (a.sample, ..a.warnings).filter(words => words != "") { par[#text(rgb("#a8321c"))[*Warning.*] #words] }
  par(text(quiet, (..a.origins, ..a.assumptions).join(" ", default: "")))
}

#let front = {
  title("Calculation package")
  data.answers.map(answer).join()
  if data.omitted.len() > 0 {
    block(above: 9pt, text(6.8pt, quiet)[Not included: #data.omitted.map(((title, why)) => title).join(", ").])
  }
}
// It shrinks a little to stay on one page. Past that it runs on, so that no warning is dropped.
#layout(room => {
  let set-at(share) = block(width: room.width / share, front)
  let share = (1, 0.94, 0.88, 0.82).find(share => measure(set-at(share)).height * share <= room.height)
  if share in (1, none) { front } else { scale(share * 100%, reflow: true, set-at(share)) }
})

#if data.chapters.len() > 0 {
  pagebreak()
  caption[Contents]
  outline(title: none, depth: if data.chapters.map(chapter => chapter.sheets.len() + 2).sum() > 40 { 1 } else { 2 })
  caption[Reading the working]
  [Percentages enter formulas as fractions. A number in square brackets converts units. Every step uses unrounded values.]
}
#if data.omitted.len() > 0 and (data.chapters.len() > 0 or data.answers.len() == 0) {
  caption[Not included]
  list(..data.omitted.map(((title, why)) => [#title: #why]))
}
#if data.link != "" and (data.chapters.len() > 0 or data.link.len() < 200) {
  caption[Share link]
  link(data.link, text(earth)[Open this project in Earthwork Planner])
  block(text(5pt, quiet, font: "DejaVu Sans Mono", data.link))
}

#for chapter in data.chapters {
  pagebreak(weak: true)
  heading(level: 1, chapter.title)
  chapter.problems.map(problem => warning[Part of this chapter has no result. #problem]).join()
  if chapter.inputs.len() > 0 { heading(level: 2)[Inputs] }
  let (short, long) = (true, false).map(small => chapter.inputs.filter(t => (t.headings.len() <= 3 and t.rows.len() < 30) == small))
  grid(columns: (1fr, 1fr), gutter: 12pt, ..short.map(t => grid.cell(breakable: false, listing(t))))
  long.map(listing).join()
  chapter.sheets.map(sheet).join()
}
