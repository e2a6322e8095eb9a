// Reruns the simulations behind docs/validation.md.
//   npm run validate -- [--write] [words in a study's title]
import { readFileSync, writeFileSync } from 'node:fs'
import { parseArgs } from 'node:util'
import { format, resolveConfig } from 'prettier'
import { areas } from './areas.ts'
import { RATES_TITLE, ratesSection, rowsOf, section } from './page.ts'

const PAGE = 'docs/validation.md'
const INTRODUCTION = `# Validation

Every figure here is from a seeded simulation whose answer is known from a paper or a closed form. \`npm run validate\`
reruns them all, and fails if a checked row (✓) stops holding. Words after \`--\` choose by title, and \`--write\` updates
this page.
`

function storedSection(title: string): string {
  const sections = readFileSync(PAGE, { encoding: 'utf8', flag: 'a+' }).split(/^(?=## )/m)
  return sections.find((text) => text.startsWith(`## ${title}\n`)) ?? ''
}

const { values, positionals } = parseArgs({ options: { write: { type: 'boolean' } }, allowPositionals: true })
const isWanted = ({ title }: { title: string }) => title.toLowerCase().includes(positionals.join(' ').toLowerCase())
const show = async (text: string) => console.log(await format(text, { parser: 'markdown' }))
const { studies, calibrations } = await areas()
const verdicts: (boolean | undefined)[] = []

const rates: string[][] = []
for (const calibration of calibrations.filter(isWanted)) {
  const found = await calibration.run()
  await show(ratesSection(rowsOf(found), { bare: true }))
  rates.push(...rowsOf(found))
  verdicts.push(...found.map(({ holds }) => holds))
}
const earlier = calibrations.every(isWanted) ? '' : storedSection(RATES_TITLE)
const sections = [INTRODUCTION, ratesSection(rates, { earlier })]

for (const study of studies) {
  if (!isWanted(study)) {
    sections.push(storedSection(study.title))
    continue
  }
  const findings = await study.run()
  await show(section(study, findings))
  sections.push(section(study, findings))
  verdicts.push(...findings.rows.map(({ holds }) => holds))
}
if (values.write)
  writeFileSync(PAGE, await format(sections.join('\n\n'), { ...(await resolveConfig(PAGE)), filepath: PAGE }))
const tally = (verdict: boolean) => verdicts.filter((holds) => holds === verdict).length
console.log(`${tally(true)} passed, ${tally(false)} failed`)
process.exitCode = tally(false) > 0 || verdicts.length === 0 ? 1 : 0
