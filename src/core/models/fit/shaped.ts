// Fitting the curves that have a preferred stimulus.
import { argmax, dot, mean } from '../../numeric/vector.ts'
import { signedDifference } from '../../recording/pairs.ts'
import { MODEL_LIMITS } from '../limits.ts'
import { extentOf, type Space, wrap } from '../space.ts'
import { bump, featureWidth, rateAt, shapeAt, type ShapedSpec } from '../tuning.ts'
import { evaluate, improve, type Observations, type Problem, type Solution } from './scoring.ts'

/** What is common to every neuron of a recording. */
export interface Setting {
  space: Space
  /** The usual gap between the stimuli presented. */
  spacing: number
  /** Whether levels pool a continuous stimulus, and so have few trials each. */
  pooled?: boolean
}

/** The parameters are the background, the height, the preferred stimulus, the log width and any second peak. */
function shapedCurve(family: ShapedSpec['family'], parameters: number[], space: Space): ShapedSpec {
  const [background, amplitude, preferred, logWidth, opposite] = parameters
  const width = Math.exp(logWidth)
  // A sigmoid's height is the rate on its far plateau, which may be the lower one.
  if (family === 'sigmoid') return { family, preferred, background, amplitude: amplitude - background, width }
  if (family === 'two-peaked') return { family, preferred, background, amplitude, width, opposite }
  if (family !== 'rectified-cosine') return { family, preferred, background, amplitude, width }
  // The cosine reaches zero two widths from its peak.
  return { family, preferred, background, amplitude, threshold: Math.cos((4 * Math.PI * width) / extentOf(space)) }
}

function parametersOf(curve: ShapedSpec, space: Space): number[] {
  const { background, amplitude, preferred } = curve
  const height = curve.family === 'sigmoid' ? background + amplitude : amplitude
  return [
    background,
    height,
    preferred,
    Math.log(featureWidth(curve, space)),
    ...('opposite' in curve ? [curve.opposite] : []),
  ]
}

/** The derivative of a bell exp(−k/σ²) with respect to ln σ, from its value. */
const widening = (bell: number) => (bell > 0 ? -2 * bell * Math.log(bell) : 0)

/** For each parameter, the derivative of the rate at each stimulus. */
function shapedDerivatives(curve: ShapedSpec, stimuli: number[], { period }: Space): number[][] {
  const [byBackground, byHeight, byPlace, byWidth, bySecond]: number[][] = [[], [], [], [], []]
  for (const stimulus of stimuli) {
    const offset = stimulus - curve.preferred
    const { value, slope } = shapeAt(curve, offset, period)
    byBackground.push(curve.family === 'sigmoid' ? 1 - value : 1)
    byHeight.push(value)
    byPlace.push(-curve.amplitude * slope)
    if (curve.family === 'two-peaked') {
      const far = bump(offset + (period ?? 0) / 2, curve.width, period).value
      byWidth.push(curve.amplitude * (widening(value - curve.opposite * far) + curve.opposite * widening(far)))
      bySecond.push(curve.amplitude * far)
    } else if (curve.family === 'rectified-cosine') {
      const reach = Math.acos(curve.threshold)
      byWidth.push(value > 0 ? (curve.amplitude * (1 - value) * reach) / Math.tan(reach / 2) : 0)
    } else {
      byWidth.push(curve.amplitude * (curve.family === 'sigmoid' ? -offset * slope : widening(value)))
    }
  }
  return [byBackground, byHeight, byPlace, byWidth, ...(curve.family === 'two-peaked' ? [bySecond] : [])]
}

export function shapedProblem(family: ShapedSpec['family'], data: Observations, { space, spacing }: Setting): Problem {
  const predict = (parameters: number[]) => {
    const curve = shapedCurve(family, parameters, space)
    return data.stimuli.map((stimulus) => rateAt(curve, space, stimulus).value)
  }
  const [least, most] = [Math.min(...data.rates), Math.max(...data.rates)]
  const span = most - least || 1
  const floor = data.constantVariance ? least - 2 * span : data.floor
  const [first, last] = space.period === null ? [space.min, space.max] : [-Infinity, Infinity]
  const widest = extentOf(space) / (family === 'rectified-cosine' ? 4 : 1)
  const finest = extentOf(space) / MODEL_LIMITS.widthsInRange
  const narrowest = Math.min(widest, Math.max(finest, spacing / (family === 'sigmoid' ? 4 : 2)))
  return {
    predict,
    derivatives: (parameters) => shapedDerivatives(shapedCurve(family, parameters, space), data.stimuli, space),
    lower: [floor, family === 'sigmoid' ? floor : 0, first, Math.log(narrowest), 0],
    upper: [most, family === 'sigmoid' ? most + 2 * span : 3 * span, last, Math.log(widest), 1],
  }
}

/** Where a bell may sit: at the highest level, at the highest elsewhere, and along the axis of the responses. */
function likelyPeaks(family: ShapedSpec['family'], { stimuli, rates }: Observations, space: Space): number[] {
  const top = stimuli[argmax(rates)]
  const apart = (stimulus: number) => Math.abs(signedDifference(top, stimulus, space.period))
  const rival = stimuli[argmax(rates.map((rate, l) => (apart(stimuli[l]) > extentOf(space) / 6 ? rate : -Infinity)))]
  if (space.period === null) return [top, rival]
  const turn = family === 'two-peaked' ? space.period / 2 : space.period
  const centred = rates.map((rate) => rate - mean(rates))
  const [y, x] = [Math.sin, Math.cos].map((wave) =>
    dot(
      centred,
      stimuli.map((each) => wave((2 * Math.PI * each) / turn)),
    ),
  )
  const axis = (turn * Math.atan2(y, x)) / (2 * Math.PI)
  return family === 'two-peaked' ? [top, axis, axis + turn] : [top, rival, axis]
}

/** For each of a few places, starts with a few widths. A sigmoid starts at each quarter of the range. */
function shapedStarts(family: ShapedSpec['family'], data: Observations, { space, spacing }: Setting): number[][][] {
  const { rates } = data
  const logWidths = [0.7 * spacing, extentOf(space) / 12, extentOf(space) / 5].map(Math.log)
  if (family === 'sigmoid') {
    const midpoints = [0.25, 0.5, 0.75].map((share) => space.min + share * extentOf(space))
    return midpoints.map((at) => logWidths.map((logWidth) => [rates[0], rates[rates.length - 1], at, logWidth - 1]))
  }
  const [least, most] = [Math.min(...rates), Math.max(...rates)]
  const second = family === 'two-peaked' ? [0.6] : []
  return likelyPeaks(family, data, space).map((at) =>
    logWidths.map((logWidth) => [least, most - least, at, logWidth, ...second]),
  )
}

/** From `near` alone if that is given, and else from several starts. */
export function fitShaped(
  family: ShapedSpec['family'],
  data: Observations,
  setting: Setting,
  near?: ShapedSpec,
): ShapedSpec {
  const problem = shapedProblem(family, data, setting)
  const best = (solutions: Solution[]) => solutions[argmax(solutions.map(({ cost }) => -cost))]
  const apart = (a: number, b: number) => Math.abs(signedDifference(a, b, setting.space.period))
  const groups = near ? [[parametersOf(near, setting.space)]] : shapedStarts(family, data, setting)
  const starts = groups.map((group) => best(group.map((each) => evaluate(problem, data, each))))
  const distinct = starts
    .sort((a, b) => a.cost - b.cost)
    .filter(({ parameters }, k) =>
      starts.slice(0, k).every((better) => apart(better.parameters[2], parameters[2]) > setting.spacing),
    )
  const { parameters } = best(distinct.map((start) => improve(problem, data, start)))
  return shapedCurve(family, parameters.with(2, wrap(parameters[2], setting.space)), setting.space)
}
