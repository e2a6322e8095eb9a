// Lays out a report as one HTML file with no scripts and no outside resources. This runs in workers.
import { formatReference, toBibtex } from '../../analyses/kit/citations.ts'
import type { Figure, Gallery } from '../../analyses/kit/page.ts'
import { count } from '../../analyses/kit/wording.ts'
import type { Control } from '../../core/errors.ts'
import { withoutFlags } from '../../core/words.ts'
import { drawComposition } from '../../figures/compose.ts'
import { Markup, markup } from '../../figures/markup.ts'
import { VERSION } from '../version.ts'
import { block, drawn } from './blocks.ts'
import type { Exhibit, Finding, Provenance, Report } from './contents.ts'
import { REPORT_STYLE } from './style.ts'

const titleOf = ({ name, subject }: Finding) => markup`<b>${name}</b>${subject !== null && ` (${subject})`}`

function mainFigure({ page }: Finding): Figure | Gallery | undefined {
  return page?.blocks.find((item) => item.type === 'plot' || item.type === 'heatmap' || item.type === 'gallery')
}

function shownFor({ page }: Finding): string {
  const shown = (page?.selectors ?? []).map(
    ({ label, value, choices }) => `${label}: ${choices.find((choice) => choice.value === value)?.label ?? value}`,
  )
  return shown.length > 0 ? ` (${shown.join('; ')}.)` : ''
}

/** A caveat stands where its number stands. */
function findingItem(finding: Finding, i: number, isDrawn: boolean): Markup {
  const { page, remark, note } = finding
  const failed = (page?.checks ?? [])
    .filter(({ status }) => status === 'caution')
    .map(({ label, detail }) => `${label}: ${detail}`)
  const warned = (page?.warnings ?? []).map(({ message }) => message)
  const caveats = [...new Set([remark ?? [], warned, failed].flat().map(withoutFlags))]
  return markup`<li><p>${titleOf(finding)}. ${page?.headline} ${isDrawn && markup`<a href="#figure-${i}">Figure</a>`}</p>
${note && markup`<blockquote>${note}</blockquote>`}${caveats.length > 0 && markup`<aside class="caution">${caveats.map((text) => markup`<p>${text}</p>`)}</aside>`}</li>`
}

function exhibitMarkup(exhibit: Exhibit, findings: Finding[]): Markup {
  if (!('finding' in exhibit)) {
    const { name, caption, composition, panels } = exhibit
    const { svg } = drawComposition(composition, panels)
    return markup`<figure>${new Markup(svg)}<figcaption><b>${name}</b>${caption.slice(name.length)}</figcaption></figure>`
  }
  const finding = findings[exhibit.finding]
  const figure = mainFigure(finding)
  if (!figure) return markup``
  return markup`<figure id="figure-${exhibit.finding}">${drawn(figure, finding.edits)}
<figcaption>${titleOf(finding)}, finding ${exhibit.finding + 1}. ${figure.title}. ${figure.caption}${shownFor(finding)} ${finding.remark}</figcaption></figure>`
}

/** All of a finding's page but a figure that has been drawn already. */
function detail(finding: Finding, isDrawn: boolean): Markup {
  const { page, edits } = finding
  if (!page) return markup``
  const rest = page.blocks.filter((item) => !isDrawn || item !== mainFigure(finding))
  const checks = (page.checks ?? []).map(
    ({ label, status, detail }) => markup`<li><b>${label}</b> (${status}). ${detail}</li>`,
  )
  return markup`<article><h3>${titleOf(finding)}</h3><p class="faint">${shownFor(finding)} ${finding.remark}</p>${rest.map((item) => block(item, edits))}
${checks.length > 0 && markup`<h4>Checks</h4><ul>${checks}</ul>`}</article>`
}

function provenance({ name, summary, note, sources, notices, definition }: Provenance): Markup {
  const files = sources.map(
    ({ name, bytes, sha256 }) => markup`<li>${name}, ${count(bytes, 'byte')}, SHA-256 <code>${sha256}</code></li>`,
  )
  return markup`<h4>${name}: ${summary}</h4>${note && markup`<blockquote>${note}</blockquote>`}
<ul>${files}${notices.map((notice) => markup`<li>${notice}</li>`)}</ul>
<details><summary>${definition.title}</summary><pre>${definition.json}</pre></details>`
}

export function renderReport(
  { title, findings, exhibits, methods, references, details, inputs }: Report,
  control: Control,
): string {
  const exhibited = new Set(exhibits.flatMap((each) => ('finding' in each ? [each.finding] : [])))
  const isDrawn = (i: number) => exhibited.has(i) && mainFigure(findings[i]) !== undefined
  const stepwise = <Item>(items: Item[], from: number, draw: (item: Item, i: number) => Markup) =>
    items.map((item, i) => {
      control.checkpoint(from + i / items.length / 2)
      return draw(item, i)
    })
  const commands = findings.flatMap((finding) =>
    finding.command === null ? [] : markup`<p class="faint">${titleOf(finding)}</p><pre>${finding.command}</pre>`,
  )
  const parts: Record<string, Markup[]> = {
    Findings:
      findings.length > 0
        ? [markup`<ol>${findings.map((finding, i) => findingItem(finding, i, isDrawn(i)))}</ol>`]
        : [],
    Figures: stepwise(exhibits, 0, (exhibit) => exhibitMarkup(exhibit, findings)),
    Methods: methods.map(({ heading, text }) => markup`<p><b>${heading}.</b> ${text}</p>`),
    References:
      references.length > 0
        ? [
            markup`<ul>${references.map((each) => markup`<li>${formatReference(each)}</li>`)}</ul><details><summary>BibTeX</summary><pre>${toBibtex(references)}</pre></details>`,
          ]
        : [],
    Details: details ? stepwise(findings, 0.5, (finding, i) => detail(finding, isDrawn(i))) : [],
    Provenance: [
      ...inputs.map(provenance),
      ...(commands.length > 0 ? [markup`<h3>Commands that give these results again</h3>${commands}`] : []),
    ],
  }
  const sections = Object.entries(parts).filter(([, contents]) => contents.some(({ text }) => text !== ''))
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${new Markup(REPORT_STYLE)}</style></head>
<body><main><h1>${title}</h1><p class="faint">Report by SpikeInfo ${VERSION}, ${new Date().toISOString().slice(0, 10)}</p>
<nav>${sections.map(([name]) => markup`<a href="#${name.toLowerCase()}">${name}</a>`)}</nav>
${sections.map(([name, contents]) => markup`<section><h2 id="${name.toLowerCase()}">${name}</h2>${contents}</section>`)}</main></body></html>
`.text
}
