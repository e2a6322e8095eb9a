import type { Axis, Ink, Plot, Series } from '../../analyses/kit/page.ts'
import { count } from '../../analyses/kit/wording.ts'
import { MEASURES } from '../../analyses/shared/studies/measures.ts'
import type { Reading } from '../../core/study/compare.ts'
import { recordingAxis } from '../batch/labels.ts'
import type { StudyResult } from './result.ts'
import { contributing } from './wording.ts'

type Spot = Reading & { x: number; name: string }

/** The middle and the width of each lane in a category. The units that are tested come last, where lines can leave them. */
const LANES = { mean: [-0.34, 0], recordings: [-0.12, 0.24], animals: [0.18, 0.24] }
const LANES_WITHOUT_ANIMALS = { mean: [-0.3, 0], recordings: [0.06, 0.46], animals: [0, 0] }

function points(name: string, ink: Ink, spots: Spot[], slight = false): Series {
  return {
    name,
    draw: 'points',
    ink,
    slight,
    x: spots.map(({ x }) => x),
    y: spots.map(({ value }) => value),
    low: spots.map(({ ci95 }) => ci95?.[0] ?? null),
    high: spots.map(({ ci95 }) => ci95?.[1] ?? null),
    labels: spots.map((spot) => spot.name),
  }
}

/** A line through the spots of each unit that has several. */
function joins(name: string, ink: Ink, units: Spot[][]): Series[] {
  const path = units
    .filter(({ length }) => length > 1)
    .flatMap((spots) => [...spots.toSorted((a, b) => a.x - b.x), null])
  const x = path.map((spot, i) => (spot ?? path[i - 1])?.x ?? 0)
  return path.length > 0
    ? [{ name, draw: 'line', ink, slight: true, x, y: path.map((spot) => spot?.value ?? null) }]
    : []
}

function valueAxis({ measure, unit }: StudyResult): Axis {
  return { label: MEASURES[measure].label, unit, ...(measure === 'accuracy' && { unit: 'fraction correct', max: 1 }) }
}

/** Every recording and animal, the lines that pair them, and the mean that is tested. */
export function summaryPlot(result: StudyResult): Plot {
  const { groups, over, scale, size, by, within } = result
  const labels = groups.map(({ label }) => label)
  const animals = over === 'animal' ? result.animals : []
  const lanes = animals.length > 0 ? LANES : LANES_WITHOUT_ANIMALS
  const isPaired = result.comparisons.some(({ test }) => test?.paired)
  /** Two paired categories face each other, so that the lines between them cross nothing else. */
  const middleOf = (place: number, [middle]: number[]) =>
    place + (isPaired && labels.length === 2 && place === 1 ? -middle : middle)
  // A unit keeps its place in the lane from one category to the next, so that the lines' slopes can be compared.
  const spotsOf = (units: { name: string; values: (Reading & { label: string })[] }[], lane: number[]) =>
    units.map((unit) => {
      const peers = units.filter(({ values }) => values.some((a) => unit.values.some((b) => a.label === b.label)))
      const offset = lane[1] * ((peers.indexOf(unit) + 0.5) / peers.length - 0.5)
      return unit.values.map((each): Spot => ({
        ...each,
        name: unit.name,
        x: middleOf(labels.indexOf(each.label), lane) + offset,
      }))
    })
  const ofRecordings = spotsOf(contributing(result), lanes.recordings)
  const names = [...new Set(animals.map(({ name }) => name))]
  const ofAnimals = spotsOf(
    names.map((name) => ({ name, values: animals.filter((each) => each.name === name) })),
    lanes.animals,
  )
  const means = groups.map((group, i): Spot => ({ ...group, name: count(group.n, over), x: middleOf(i, lanes.mean) }))
  const lines = animals.length > 0 ? joins('Animals', 0, ofAnimals) : joins('Recordings', 'muted', ofRecordings)
  const centre = scale === 'ratio' ? 'Geometric mean' : 'Mean'
  return {
    type: 'plot',
    id: 'study',
    title: `${MEASURES[result.measure].label} at ${count(size ?? 0, 'neuron')}${by === null ? '' : `, by ${by}`}`,
    caption: [
      `Grey: each recording${animals.length > 0 ? '; blue: the mean of each animal’s recordings' : ''}. Their bars are 95% intervals for trial noise.`,
      lines.length > 0 ? `Lines join the values of one ${over}${within ? '' : ' in different groups'}.` : '',
      `Beside them is the ${centre.toLowerCase()} over ${over}s, with its 95% interval.`,
    ]
      .filter(Boolean)
      .join(' '),
    x: { label: by ?? '', categories: labels.map((label) => label || 'All recordings') },
    y: valueAxis(result),
    series: [
      points('Recordings', 'muted', ofRecordings.flat(), true),
      ...(animals.length > 0 ? [points('Animals', 0, ofAnimals.flat())] : []),
      ...lines,
      points(centre, 'truth', means),
    ],
  }
}

export function recordingsPlot(result: StudyResult): Plot {
  const used = contributing(result)
  const series = result.groups.map(({ label }, ink) => {
    const spots = used.flatMap(({ name, values }, x) =>
      values.filter((each) => each.label === label).map((each) => ({ ...each, name, x })),
    )
    return points(result.by === null ? 'Recordings' : `${result.by} ${label}`, ink, spots)
  })
  return {
    type: 'plot',
    id: 'study-recordings',
    title: `Each recording at ${count(result.size ?? 0, 'neuron')}`,
    caption: 'Bars are 95% intervals for trial noise.',
    x: recordingAxis(used.map(({ name }) => name)),
    y: valueAxis(result),
    series,
  }
}
