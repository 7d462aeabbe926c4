// Sets the blocks of blocks.py. Everything in `doc` is a string or a number, and none is evaluated.
#let doc = json(bytes(sys.inputs.document))
#let muted = luma(70)
#let shade = luma(232)

#set document(title: (doc.ship, doc.title, doc.subject).filter(part => part != "").join(", "))
#set text(font: ("Libertinus Serif", "DejaVu Sans Mono"), size: 9.5pt, number-width: "tabular", ligatures: false)
#set par(spacing: 2mm, leading: 0.5em)
#set block(spacing: 3mm)
#show regex("[✔✖▲]"): set text(font: "DejaVu Sans Mono")

#let shortened(words, most) = {
  let letters = words.replace("\n", " ").clusters()
  if letters.len() > most { letters.slice(0, most).join() + "…" } else { letters.join() }
}

#set page(
  paper: "a4",
  flipped: doc.landscape,
  margin: (x: 15mm, top: 25mm, bottom: 19mm),
  header: {
    grid(
      columns: (1fr, auto),
      align: (left + horizon, right + horizon),
      gutter: 1.8mm,
      text(12pt, strong(shortened(doc.ship, 50))),
      if doc.marking != "" { box(stroke: 0.7pt, inset: (x: 1.5mm), outset: (y: 1mm), text(8pt, strong(doc.marking))) },
      context {
        // A document with contents names the chapter that the page starts in.
        let started(mark) = (mark.location().page(), mark.location().position().y) < (here().page(), 40mm)
        let chapters = if doc.contents { query(<chapter>).filter(started) } else { () }
        let subject = (doc.subject, ..chapters.map(mark => mark.value)).last()
        doc.title + if subject != "" { ": " + shortened(subject, 70) }
      },
      text(8.5pt, strong(doc.standing)),
    )
    v(-1mm)
    line(length: 100%, stroke: 0.7pt)
  },
  header-ascent: 4mm,
  footer: context {
    set text(8pt)
    line(length: 100%, stroke: 0.3pt)
    v(-1.5mm)
    grid(
      columns: (1fr, auto),
      row-gutter: 1.4mm,
      doc.made, [page #here().page() of #counter(page).final().first()],
      text(fill: muted, doc.notice),
    )
  },
  footer-descent: 3mm,
)
#show heading: it => text(if it.level == 1 { 11.5pt } else { 10pt }, it.body)

#let strokes = (
  bold: (thickness: 1.4pt, join: "round"),
  solid: (thickness: 0.8pt, join: "round"),
  thin: 0.4pt,
  grid: 0.25pt + luma(195),
  dashed: (thickness: 0.7pt, dash: (4pt, 2pt)),
  dotted: (thickness: 0.9pt, dash: (0.9pt, 1.6pt)),
  dash-dotted: (thickness: 0.7pt, dash: (5pt, 1.5pt, 1pt, 1.5pt)),
  "none": none,
)
#let fills = (
  white: white,
  light: luma(228),
  grey: luma(165),
  black: black,
  hatched: tiling(size: (1.2mm, 1.2mm), line(start: (0%, 100%), end: (100%, 0%), stroke: 0.3pt)),
)

#let drawing(it) = block(width: it.width_mm * 1mm, height: it.height_mm * 1mm, breakable: false, {
  for (points, stroke, fill) in it.shapes {
    let (first, ..rest) = points.map(((x, y)) => (x * 1mm, (it.height_mm - y) * 1mm))
    let ending = if fill != "none" { (curve.close(mode: "straight"),) } else { () }
    let style = (stroke: strokes.at(stroke), fill: fills.at(fill, default: none))
    place(curve(..style, curve.move(first), ..rest.map(curve.line), ..ending))
  }
  for (x, y, words, side) in it.labels {
    let (shift, anchor) = (left: (0, left), center: (100, center), right: (200, right)).at(side)
    let body = text(7.5pt, words)
    place(dx: (x - shift) * 1mm, dy: (it.height_mm - y - 3) * 1mm, box(width: 200mm, height: 6mm, align(anchor + horizon, body)))
  }
})

// White on black for anything but a pass, so that it shows from across the room and on a photocopy.
#let banner(it) = block(width: 100%, stroke: if it.verdict == "pass" { 1pt } else { 2pt }, {
  let (fill, ink) = (pass: (none, black), fail: (black, white), incomplete: (luma(205), black)).at(it.verdict)
  block(width: 100%, fill: fill, inset: 3mm, spacing: 0mm, {
    text(15pt, fill: ink, strong(it.text))
    h(4mm)
    text(11pt, fill: ink, it.aside)
  })
  if it.lines.len() > 0 {
    block(width: 100%, inset: (x: 3mm, y: 2.5mm), spacing: 0mm, stroke: (top: 0.4pt), for line in it.lines {
      par(hanging-indent: 3mm, if line.starts-with("✖") { strong(line) } else { line })
    })
  }
})

#let title(it) = {
  if it.new_page { pagebreak(weak: true) }
  let (above, rule) = if it.level == 1 { (6mm, 0.4pt) } else { (4.5mm, none) }
  block(width: 100%, above: above, below: 2mm, sticky: true, inset: (bottom: 1.2mm), stroke: (bottom: rule), {
    if it.level == 1 [#metadata(it.text) <chapter>]
    box(heading(level: it.level, outlined: it.level == 1, it.text))
    h(3mm)
    text(8.5pt, fill: muted, it.aside)
  })
}

#let paragraph(it) = (
  plain: par(it.text),
  strong: par(strong(it.text)),
  small: par(text(8pt, fill: muted, it.text)),
  title: block(above: 12mm, below: 12mm, inset: (top: 12mm), text(22pt, strong(it.text))),
).at(it.style)

#let facts(it) = if it.items.len() > 0 {
  // Among figures a label and its value share a cell, so that one long value can't squeeze the other labels.
  let cells((label, value, unit)) = {
    let (label, value) = (text(fill: muted, label), strong(value))
    if it.figures { (label + h(2mm) + h(1fr) + value, align(bottom, unit)) } else { (label, value + [ #unit]) }
  }
  let column(items) = grid(
    columns: if it.figures { (1fr, 11mm) } else { (auto, 1fr) },
    inset: (y: 0.9mm),
    column-gutter: if it.figures { 1mm } else { 3mm },
    ..items.map(cells).flatten(),
  )
  let columns = it.items.chunks(calc.ceil(it.items.len() / it.columns)).map(column)
  block(breakable: it.items.len() > 30, grid(columns: (1fr,) * it.columns, column-gutter: 3mm, ..columns))
}

#let listing(it) = layout(room => {
  let count = it.headings.len()
  set text(if count > 13 { 7.5pt } else { 8.5pt })
  let head(words) = {
    let (first, ..rest) = words.split("\n")
    (strong(first), ..rest).join(linebreak())
  }
  let rows = it.rows.enumerate().map(((i, row)) => row.map(cell => {
    if i in it.strong or i in it.alarms or cell.starts-with("✖") { strong(cell) } else { cell }
  }))
  // Figures never wrap. Spare width is shared out; when there is none, the columns of words give way.
  let needed = range(count).map(x => {
    let longest = it.rows.map(row => row.at(x)).sorted(key: cell => -cell.clusters().len()).slice(0, calc.min(3, rows.len()))
    calc.max(..(head(it.headings.at(x)), ..longest.map(strong)).map(cell => measure(cell).width)) + 2.1mm
  })
  let spare = room.width - needed.sum()
  let wide = if it.wide.len() > 0 { it.wide } else { range(count) }
  let widths = range(count).map(x => {
    if spare >= 0mm { needed.at(x) + if x in wide { spare / wide.len() } else { 0mm } }
    else if it.figures.at(x) or needed.at(x) < 24mm { needed.at(x) }
    else { calc.sqrt(needed.at(x).mm()) * 1fr }
  })
  let tall = it.rows.flatten().any(cell => cell.split("\n").len() > 20 or cell.len() > 600)
  let body = table(
    columns: widths,
    align: (x, y) => (if it.figures.at(x) { right } else { left }) + (if y == 0 { bottom } else { top }),
    inset: (x: 1mm, y: 0.95mm),
    fill: (_, y) => if y - 1 in it.alarms { luma(210) } else if y - 1 in it.strong { shade },
    stroke: (_, y) => (bottom: if y == 0 { 0.6pt } else { 0.25pt + luma(190) }),
    table.header(..it.headings.map(head), table.hline(stroke: 0.6pt)),
    ..rows.flatten().map(table.cell.with(breakable: tall)),
  )
  // A short table stays whole. What can't break and is too tall for a page would run off its foot.
  block(breakable: rows.len() > 12 or measure(body, width: room.width).height > 80mm, body)
})

#let signatures(it) = block(breakable: false, {
  let pages = context counter(page).final().first()
  text(8pt, fill: muted)[A signature here is for the whole of this document, which ends with page #pages.]
  block(inset: (top: 9mm), grid(
    columns: (1fr,) * calc.max(it.roles.len(), 2),
    column-gutter: 10mm,
    ..it.roles.map(role => block(width: 100%, stroke: (top: 0.5pt), inset: (top: 1.5mm), {
      strong(role)
      text(8pt, fill: muted, "   name, signature, date")
    })),
  ))
})

#let abreast(it) = grid(columns: it.drawings.len(), ..it.drawings.map(drawing))

#let setters = (
  Banner: banner,
  Heading: title,
  Paragraph: paragraph,
  Facts: facts,
  Table: listing,
  Drawing: drawing,
  Abreast: abreast,
  Signatures: signatures,
)
#let kinds = doc.blocks.map(it => it.kind)
// A conclusion stays with the signatures under it, and a heading's remark with its table.
#let stays-with-next(i) = {
  let rest = kinds.slice(i + 1)
  let concludes = kinds.last() == "Signatures" and rest != () and "Heading" not in kinds.slice(i)
  concludes or (i > 0 and (..kinds.slice(i - 1, i + 1), rest.at(0, default: none)) == ("Heading", "Paragraph", "Table"))
}
#for (i, it) in doc.blocks.enumerate() {
  if doc.contents and i == kinds.position(kind => kind == "Heading") { block(above: 8mm, outline(title: none)) }
  let body = (setters.at(it.kind))(it)
  if stays-with-next(i) { block(width: 100%, sticky: true, body) } else { body }
}
