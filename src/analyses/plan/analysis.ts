import { z } from 'zod'
import { discrimination } from '../../core/fisher/derived.ts'
import { CONTINUOUS, driftInflation, fewestTrialsEach, trialsForPrecision } from '../../core/fisher/planning.ts'
import { defineAnalysis } from '../kit/analysis.ts'
import { field } from '../kit/fields.ts'
import { present } from './page.ts'
import type { PlanResult } from './result.ts'

const options = z.object({
  neurons: field
    .number({ label: 'Neurons', help: 'How many you expect to record at once.', integer: true, min: 1, max: 1e6 })
    .default(100),
  gap: field
    .number({
      label: 'Gap',
      help: 'The full difference between the two stimuli or, for a continuous one, the full width over which a cubic can follow the tuning.',
      min: 1e-9,
      max: 1e9,
    })
    .default(10),
  information: field
    .number({
      label: 'Expected information',
      help: 'A guess at I, in (unit)⁻². For a threshold θ it is 1/θ².',
      min: 1e-18,
      max: 1e18,
    })
    .default(0.05),
  precision: field
    .number({ label: 'Precision', help: 'The wanted SD of the estimate, as a fraction of I.', min: 0.001, max: 1 })
    .default(0.1),
  unit: field.text({ label: 'Unit', help: 'The unit of the stimulus.' }).default('deg'),
  continuous: field
    .flag({ label: 'Continuous stimulus', help: 'Every trial has its own value, spread evenly over the gap.' })
    .default(false),
  block: field
    .number({
      label: 'Block length',
      help: 'How many trials or moments pass before the stimulus changes. 1 is interleaved.',
      integer: true,
      min: 1,
      max: 10_000,
    })
    .default(1),
  slowShare: field
    .number({
      label: 'Slow share of the noise',
      help: 'The share of the variance that drifts. Fisher information reports it for a pilot recording.',
      min: 0,
      max: 0.999,
    })
    .default(0),
  timescale: field
    .number({ label: 'Its timescale', help: 'How many trials the drift lasts.', unit: 'trials', min: 0.1, max: 1e6 })
    .default(100),
  covariates: field
    .number({
      label: 'Covariates',
      help: 'How many will be held fixed. They are taken to be unrelated to the stimulus.',
      integer: true,
      min: 0,
      max: 1000,
      advanced: true,
    })
    .default(0),
})

export const analysis = defineAnalysis({
  takes: 'nothing',
  pace: 'live',
  options,
  run(_context, chosen): Promise<PlanResult> {
    const { continuous, block, slowShare, timescale, covariates } = chosen
    const drifting = slowShare > 0 ? driftInflation({ share: slowShare, timescale }, block) : 1
    const costs = {
      inflation: drifting * (continuous ? CONTINUOUS.inflation : 1),
      terms: covariates + (continuous ? CONTINUOUS.terms : 0),
    }
    const trials = trialsForPrecision({ ...chosen, ...costs }, chosen.precision)
    const message =
      'That precision would take over a billion trials. Widen the gap, or check the unit of the information.'
    return Promise.resolve({
      ...chosen,
      ...costs,
      dPrime: discrimination(chosen.information, chosen.gap).dPrime,
      trials,
      fewestTrials: fewestTrialsEach({ ...chosen, ...costs }),
      warnings: trials === null ? [{ code: 'out-of-reach', message }] : [],
    })
  },
  present,
  tidy: (result) =>
    (['trials', 'fewestTrials'] as const).map((measure) => ({ item: '', measure, value: result[measure] })),
})
