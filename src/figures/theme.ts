import type { Ink } from '../analyses/kit/page.ts'

export interface Theme {
  dark: boolean
  fontFamily: string
  fontSize: number
  /** The style of a journal: black axes, no ruling, and thin lines. */
  print?: boolean
  /** On screen, a heat map is drawn this many cells at a time. Otherwise it is drawn whole. */
  cellsAFrame?: number
}

/** CSS pixels, in which figures are laid out. */
const PIXELS_A_POINT = 96 / 72
export const pixelsIn = (millimetres: number) => Number(((millimetres * 96) / 25.4).toFixed(3))

export function printTheme(points: number): Theme {
  const fontSize = Number((points * PIXELS_A_POINT).toFixed(2))
  return { dark: false, print: true, fontFamily: 'Arial, Helvetica, DejaVu Sans Condensed, sans-serif', fontSize }
}

export const PRINT_THEME = printTheme(7)

/** Scales lines and symbols. In print a curve is 0.75 pt thick, and the slightest line 0.4 pt. */
export function weightOf({ print }: Theme, slight = false): number {
  return (print ? 0.56 : 1) * (slight ? 0.6 : 1)
}

/** Each as [on light, on dark]. The hues are those of Okabe and Ito and of Paul Tol, made for colour-blind readers. */
const BLUE = ['#0072b2', '#56b4e9']
const VERMILION = ['#d55e00', '#f58a4b']
const GREEN = ['#009e73', '#3ecfa4']
const AMBER = ['#e69f00', '#f2bd4d']
const PINK = ['#cc79a7', '#e59cc4']
const INDIGO = ['#332288', '#a79cf0']
const SKY = ['#56b4e9', '#b3e0fa']
const OLIVE = ['#8a8a2b', '#c4c45c']
const WINE = ['#882255', '#e0628f']
const BROWN = ['#8c5a2b', '#c99a6b']
const GREY = ['#8a919c', '#89919d']
const BLACK = ['#1b1f27', '#e8ebf0']

const PALETTE = [BLUE, VERMILION, GREEN, AMBER, PINK, INDIGO, SKY, OLIVE, WINE, BROWN]

const INKS: Record<Exclude<Ink, number>, string[]> = {
  naive: GREY,
  'bias-corrected': BLUE,
  shuffle: GREEN,
  diag: AMBER,
  extrapolated: SKY,
  'early-stopping': VERMILION,
  ridge: PINK,
  'variational-logistic': BROWN,
  lda: INDIGO,
  diagonal: OLIVE,
  ddr: WINE,
  ssi: BLUE,
  single: GREEN,
  marginal: VERMILION,
  surprise: PINK,
  fisher: INDIGO,
  tuning: GREY,
  truth: BLACK,
  muted: GREY,
}

export function colourOf(ink: Ink, dark: boolean): string {
  const pair =
    typeof ink === 'number' ? PALETTE.at(ink % PALETTE.length) : Object.hasOwn(INKS, ink) ? INKS[ink] : undefined
  return (pair ?? GREY)[dark ? 1 : 0]
}

/** The colours of everything that is not data. */
export function chromeOf({ dark, print }: Pick<Theme, 'dark' | 'print'>) {
  if (print) return { text: '#000000', faint: '#000000', axis: '#000000', grid: '#ebedf1', paper: '#ffffff' }
  return dark
    ? { text: '#dfe3ea', faint: '#9aa3b0', axis: '#6b7482', grid: '#2a303a', paper: '#1a1e25' }
    : { text: '#1b1f27', faint: '#586170', axis: '#79818e', grid: '#ebedf1', paper: '#ffffff' }
}

/** Viridis. */
export const SEQUENTIAL = ['#440154', '#46327e', '#365c8d', '#277f8e', '#1fa187', '#4ac16d', '#a0da39', '#fde725']
export const DIVERGING = ['#2166ac', '#67a9cf', '#d1e5f0', '#f7f7f7', '#fddbc7', '#ef8a62', '#b2182b']
