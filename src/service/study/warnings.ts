import { count, formatNumber, listNames } from '../../analyses/kit/wording.ts'
import type { Remedy, Warning } from '../../core/errors.ts'
import type { Comparison } from '../../core/study/compare.ts'
import { directCapacity } from './census.ts'
import type { StudyResult } from './result.ts'
import type { Survey } from './survey.ts'
import { contributing, describeEffect, describeN, formatP } from './wording.ts'

const warning = (code: string, message: string, ...remedies: Remedy[]): Warning[] => [
  { code, message, ...(remedies.length > 0 && { remedies }) },
]

/** A remedy's options change the design. One that has none leads to the table. */
const EDIT_TABLE: Remedy = { label: 'Edit the table' }

/** The size at which the recordings that are too small would take part. */
function smallerSize({ members, request }: Survey): Remedy[] {
  const capacities = members.flatMap(({ included, census }) => {
    const offer = included ? census?.offer : null
    return offer ? [request?.kind === 'fisher' ? directCapacity(offer) : offer.neurons] : []
  })
  const size = Math.min(...capacities.filter((capacity) => capacity >= 1))
  return request && size < request.size ? [{ label: `Compare at ${count(size, 'neuron')}`, options: { size } }] : []
}

function replicationWarnings({ label, baseline, test, acrossRecordings }: Comparison, result: StudyResult): Warning[] {
  const sides = `${label} against ${baseline}`
  if (!test)
    return warning('too-few-recordings', `${sides} cannot be tested: that takes two recordings on each side. Add more.`)
  if (test.p === null)
    return warning(
      'no-variation',
      `${sides} cannot be tested, since the values do not vary. Check that no file is listed twice.`,
    )
  if (test.over === 'recording' && result.cluster === null)
    return warning(
      'animals-unknown',
      'Recordings of one animal are not independent, and the study does not know which animal each came from. Its test is about these recordings, and not about animals. Name the column of the table that gives the animal (--cluster).',
      EDIT_TABLE,
    )
  if (test.over === 'recording')
    return warning(
      'too-few-animals',
      `A test over animals needs two or more on each side, and ${sides} has fewer. So the test is about these recordings, and not about animals: other animals might differ as much with no effect of ${result.by ?? ''} at all.`,
    )
  const lacking = test.paired ? 'have only one of the two' : 'are on both sides'
  const unpaired =
    test.leftOut.length > 0
      ? warning(
          'animals-left-out',
          `The test of ${sides} leaves out the animals that ${lacking}: ${listNames(test.leftOut)}.`,
        )
      : []
  if (acrossRecordings?.p == null) return unpaired
  const { size, interval } = describeEffect(acrossRecordings, result)
  const across = `${size} (${interval}; ${formatP(acrossRecordings.p)}; ${describeN(acrossRecordings)})`
  return [
    ...unpaired,
    ...warning(
      'few-animals',
      `With so few animals, only a very large effect could be found. Across recordings, which speaks of these animals alone, ${label} is ${across}.`,
    ),
  ]
}

/** Information grows with the count window, and changes with the spacing of the stimuli. */
function likenessWarnings({ members }: Survey, { recordings }: StudyResult): Warning[] {
  const used = members.flatMap(({ census }, i) => (census && recordings[i].reason === null ? [census] : []))
  const differing = (values: (number | null | undefined)[]) => {
    const known = [...new Set(values.flatMap((value) => (value == null ? [] : [formatNumber(value, 2)])))]
    return known.length > 1 ? listNames(known) : null
  }
  const [windows, stimuli] = [
    differing(used.map(({ duration }) => duration)),
    differing(used.map(({ offer }) => offer?.stimuli)),
  ]
  return [
    ...(windows
      ? warning(
          'windows-differ',
          `The recordings were counted in windows of different lengths (${windows} s), and information grows with the window. Give them all the same one.`,
        )
      : []),
    ...(stimuli
      ? warning(
          'stimuli-differ',
          `The recordings have different numbers of stimuli (${stimuli}), so their values are not of the same thing. Choose a pair that all of them have (--pair).`,
        )
      : []),
  ]
}

/** What the analyses said of single recordings, once for each kind of thing. */
function passedOn(result: StudyResult): Warning[] {
  const all = contributing(result).flatMap(({ name, warnings }) => warnings.map((each) => ({ ...each, name })))
  const isRelevant = (code: string) => !/^(diag|shuffle)-/.test(code) || code.startsWith(result.measure)
  return [...new Set(all.map(({ code }) => code))].filter(isRelevant).map((code) => {
    const [first, ...others] = all.filter((each) => each.code === code)
    return {
      code,
      message: `In ${first.name}${others.length > 0 ? `, and likewise in ${count(others.length, 'other')}` : ''}: ${first.message}`,
    }
  })
}

export function studyWarnings(survey: Survey, result: StudyResult): Warning[] {
  const { recordings, pending, groups, comparisons, by, versions } = result
  if (pending > 0)
    return warning(
      'unfinished',
      `Nothing is compared until every recording is measured, and ${pending} ${pending === 1 ? 'is' : 'are'} not.`,
    )
  const { baseline, expected = 0 } = survey.design
  const left = recordings.filter(({ reason }, i) => reason !== null && survey.members[i].included)
  const reasons = left.slice(0, 3).map(({ name, reason }) => `${name}: ${reason ?? ''}`)
  const all = [
    ...(recordings.length < expected
      ? warning(
          'parts-missing',
          `The job array was written for ${count(expected, 'recording')}, and this session has ${recordings.length}. Unless you deleted the others, submit it again, and merge all its parts.`,
        )
      : []),
    ...comparisons.flatMap((each) => replicationWarnings(each, result)),
    ...(by !== null && groups.length === 1
      ? warning(
          'one-group',
          `Every recording that contributes has ${by} ${groups[0].label}, so there is nothing to compare.`,
        )
      : []),
    ...(baseline !== undefined && groups.length > 1 && groups[0].label !== baseline
      ? warning(
          'no-baseline',
          `No recording contributes to ${by ?? ''} ${baseline}, so the baseline is ${groups[0].label}.`,
        )
      : []),
    ...(left.length > 0
      ? warning(
          'recordings-left-out',
          `${left.length} of ${count(recordings.length, 'recording')} cannot contribute. ${reasons.join(' ')}${left.length > 3 ? ' The table of each recording’s value has the rest.' : ''}`,
          ...smallerSize(survey),
          EDIT_TABLE,
        )
      : []),
    ...likenessWarnings(survey, result),
    ...(versions.length > 1
      ? warning(
          'mixed-versions',
          `The recordings were measured by SpikeInfo ${listNames(versions)}, and may not be comparable. Run the study again into a new session.`,
        )
      : []),
    ...passedOn(result),
  ]
  return [...new Map(all.map((each) => [each.message, each])).values()]
}
