import { axisUnit, type Level, type StimulusSpace } from '../../core/recording/recording.ts'
import type { Cell, Estimate } from './page.ts'

export { count, listNames } from '../../core/words.ts'

const minus = (text: string) =>
  text
    .replace(/^-(?=.*[1-9])/, '−')
    .replace(/^-/, '')
    .replace('e-', 'e−')

/** A number to a few significant digits. Whole numbers keep all theirs. */
export function formatNumber(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'undefined' : minus(value > 0 ? '∞' : '−∞')
  const size = Math.abs(value)
  if (size >= 1e9 || (size < 1e-5 && size > 0)) return minus(value.toExponential(digits - 1))
  if (Number.isInteger(value) || size >= 10 ** digits) return minus(value.toFixed(0))
  return minus(Number(value.toPrecision(digits)).toString())
}

/** Rounds to the second significant digit of `error`: the digits stop where the error starts. */
export function formatToError(value: number, error: number): string {
  const decimals = 1 - Math.floor(Math.log10(error))
  if (!Number.isFinite(decimals) || decimals > 8 || Math.abs(value) >= 1e9) return formatNumber(value)
  if (decimals >= 0) return minus(value.toFixed(decimals))
  return minus((Math.round(value / 10 ** -decimals) * 10 ** -decimals).toFixed(0))
}

/** `0.0562 ± 0.0051`, `0.0562 [0.0471, 0.0670]`, or both. */
export function formatEstimate({ value, error, interval }: Estimate): string {
  const [low, high] = interval ?? [null, null]
  // Of a skewed interval, the nearer end sets the digits, so that a small value is not rounded away.
  const reaches = [low, high].flatMap((end) => (end === null || end === value ? [] : [Math.abs(end - value) / 2]))
  const spread = error ?? (reaches.length > 0 ? Math.min(...reaches) : 0)
  const show = (number: number) => formatToError(number, spread)
  const parts = [show(value)]
  if (error !== undefined) parts.push(`± ${show(error)}`)
  if (interval) parts.push(`[${low === null ? '−∞' : show(low)}, ${high === null ? '∞' : show(high)}]`)
  return parts.join(' ')
}

export function formatPercent(fraction: number): string {
  // Rounding must not turn "nearly always" into "always".
  if (fraction < 1 && fraction >= 0.9995) return '>99.9%'
  return `${minus((100 * fraction).toFixed(1))}%`
}

/** Keeps trailing zeros, so that a column reads 0.0740 under 0.0686. A short exact value such as 0.5 gets none. */
function formatMeasured(value: number): string {
  const isRounded = Number(value.toPrecision(3)) !== value && Math.abs(value) >= 1e-5 && Math.abs(value) < 999
  return isRounded ? minus(value.toPrecision(3)) : formatNumber(value)
}

export function formatCell(cell: Cell, percent = false): string {
  if (cell === null) return '–'
  if (typeof cell === 'string') return cell
  if (typeof cell === 'number') return percent ? formatPercent(cell) : formatMeasured(cell)
  if ('reason' in cell) return cell.reason
  if (!percent) return formatEstimate(cell)
  const scale = (end: number | null) => (end === null ? null : 100 * end)
  const error = cell.error === undefined ? undefined : 100 * cell.error
  const interval: Estimate['interval'] = cell.interval && [scale(cell.interval[0]), scale(cell.interval[1])]
  return `${formatEstimate({ value: 100 * cell.value, error, interval })}%`
}

/** `30°`, `2.5 cm` or `7`. */
export function withUnit(text: string, unit: string): string {
  if (unit === 'deg') return `${text}°`
  return unit ? `${text} ${unit}` : text
}

export function formatLevel(level: Level, { unit, kind }: StimulusSpace): string {
  if (typeof level === 'string') return level
  return withUnit(formatNumber(level, 6), kind === 'categorical' ? '' : unit)
}

/** `0° vs 30°`. */
export function formatPair(stimuli: readonly [Level, Level], space: StimulusSpace): string {
  return stimuli.map((level) => formatLevel(level, space)).join(' vs ')
}

/** The unit of Fisher information: `deg⁻²`, or `d′²` for categories. */
export function informationUnit(space: StimulusSpace): string {
  if (space.kind === 'categorical') return 'd′²'
  const unit = axisUnit(space)
  return /^\p{L}*$/u.test(unit) ? `${unit || 'unit'}⁻²` : `(${unit})⁻²`
}
