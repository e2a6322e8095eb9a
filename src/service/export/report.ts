// Lays out a report as one HTML file with no scripts and no outside resources. This runs in workers.
import { distinctReferences, formatReference, toBibtex } from '../../analyses/kit/citations.ts'
import type { Block, Table } from '../../analyses/kit/page.ts'
import { count, formatCell } from '../../analyses/kit/wording.ts'
import type { Control } from '../../core/errors.ts'
import { axisTitle } from '../../figures/labels.ts'
import type { Edits } from '../../figures/edits.ts'
import { Markup, markup } from '../../figures/markup.ts'
import { drawSvg } from '../../figures/svg.ts'
import { VERSION } from '../version.ts'
import type { Report, ReportedAnalysis, ReportSection } from './report-contents.ts'
import { REPORT_STYLE } from './report-style.ts'

const MOST_ROWS = 200
const FIGURE_SIZE = { width: 700, height: 340 }

function table({ title, caption, columns, rows }: Table): Markup {
  const classes = columns.map((_, j) =>
    rows.every((row) => typeof row[j] === 'string' || row[j] === null) ? 'text' : '',
  )
  const cells = rows
    .slice(0, MOST_ROWS)
    .map(
      (row) =>
        markup`<tr>${row.map((cell, j) => markup`<td class="${classes[j]}">${formatCell(cell, columns[j].percent)}</td>`)}</tr>`,
    )
  const cut = rows.length > MOST_ROWS && ` The first ${MOST_ROWS} of ${count(rows.length, 'row')}; the session has all.`
  return markup`<table><caption><b>${title}.</b> ${caption}${cut}</caption>
<thead><tr>${columns.map((column, j) => markup`<th class="${classes[j]}">${axisTitle(column)}</th>`)}</tr></thead><tbody>${cells}</tbody></table>`
}

function block(item: Block, edits: Edits): Markup {
  switch (item.type) {
    case 'table':
      return table(item)
    case 'stats':
      return markup`<dl class="stats">${item.items.map((stat) => markup`<div><dt>${axisTitle(stat)}</dt><dd>${formatCell(stat.value, stat.percent)}</dd></div>`)}</dl>`
    case 'note':
      if (item.paragraphs.length === 0) return markup``
      return markup`<aside class="${item.tone}">${item.title && markup`<b>${item.title}</b>`}${item.paragraphs.map((text) => markup`<p>${text}</p>`)}</aside>`
    default: {
      const { svg } = drawSvg(item, edits[item.id] ?? {}, FIGURE_SIZE)
      return markup`<figure>${new Markup(svg)}<figcaption><b>${item.title}.</b> ${item.caption}</figcaption></figure>`
    }
  }
}

function analysis({ name, note, remark, page, edits, command }: ReportedAnalysis): Markup {
  const shown = page?.selectors?.map(
    ({ label, value, choices }) => `${label}: ${choices.find((choice) => choice.value === value)?.label ?? value}`,
  )
  const body =
    page &&
    markup`<p class="headline">${page.headline}</p>
${page.warnings.map(({ message }) => markup`<aside class="caution"><p>${message}</p></aside>`)}
${shown?.length ? markup`<p class="faint">Shown for ${shown.join('; ')}.</p>` : null}
${page.blocks.map((item) => block(item, edits))}
${page.checks?.length ? markup`<h4>Checks</h4><ul>${page.checks.map(({ label, status, detail }) => markup`<li><b>${label}</b> (${status}). ${detail}</li>`)}</ul>` : null}`
  return markup`<article><h3>${name}</h3>${note && markup`<blockquote>${note}</blockquote>`}
${remark && markup`<aside class="caution"><p>${remark}</p></aside>`}${body}${command && markup`<pre>${command}</pre>`}</article>`
}

function provenance({ summary, note, sources, notices, definition }: ReportSection): Markup {
  const files = sources.map(
    ({ name, bytes, sha256 }) => markup`<li>${name}, ${count(bytes, 'byte')}, SHA-256 <code>${sha256}</code></li>`,
  )
  return markup`${summary && markup`<p>${summary}.</p>`}${note && markup`<blockquote>${note}</blockquote>`}
<ul>${files}${notices.map((notice) => markup`<li>${notice}</li>`)}</ul>
${definition && markup`<h4>${definition.title}</h4><pre>${definition.json}</pre>`}`
}

/** Analyses that were done in just the same way share a paragraph. */
function methods(sections: ReportSection[]): Markup {
  const users = new Map<string, string[]>()
  for (const section of sections) {
    for (const { name, page } of section.analyses) {
      if (page) users.set(page.methods, [...(users.get(page.methods) ?? []), `${name} (${section.title})`])
    }
  }
  const cited = sections.flatMap(({ analyses }) => analyses.flatMap(({ page }) => page?.references ?? []))
  const references = distinctReferences(cited).sort((a, b) => a.key.localeCompare(b.key, 'en'))
  return markup`<section><h2 id="methods">Methods</h2>${[...users].map(([text, names]) => markup`<p><b>${names.join('; ')}.</b> ${text}</p>`)}
<h3>References</h3><ul>${references.map((each) => markup`<li>${formatReference(each)}</li>`)}</ul>
<h3>BibTeX</h3><pre>${toBibtex(references)}</pre></section>`
}

export function renderReport({ title, sections }: Report, control: Control): string {
  const body = sections.map((section, i) => {
    const analyses = section.analyses.map((each) => {
      control.checkpoint(i / sections.length)
      return analysis(each)
    })
    return markup`<section><h2 id="part-${i}">${section.title}</h2>${provenance(section)}${analyses}</section>`
  })
  const contents = sections.map(
    (section, i) =>
      markup`<li><a href="#part-${i}">${section.title}</a>: ${section.analyses.map(({ name }) => name).join(', ') || 'no analyses'}</li>`,
  )
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${new Markup(REPORT_STYLE)}</style></head>
<body><main><h1>${title}</h1><p class="faint">Report by SpikeInfo ${VERSION}, ${new Date().toISOString().slice(0, 10)}</p>
<nav><ul>${contents}<li><a href="#methods">Methods and references</a></li></ul></nav>${body}${methods(sections)}</main></body></html>
`.text
}
