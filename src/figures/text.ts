// Measuring, fitting and placing the words of a figure. Lengths are in pixels.
import { format } from 'echarts/core'
import type { Theme } from './theme.ts'

export interface Size {
  width: number
  height: number
}

/** Exports are laid out with Arial's widths, and the font that PDF and PNG embed is a little wider. */
const PRINT_ALLOWANCE = 1.08

export const lineHeight = ({ fontSize }: Theme) => Math.round(fontSize * 12) / 10

export function textWidth(text: string, { fontSize, fontFamily, print }: Theme): number {
  const font = `${fontSize}px ${fontFamily}`
  if (!print) return format.getTextRect(text, font).width
  // With no canvas, ECharts takes all but ASCII to be an em wide, so the narrow signs are measured by stand-ins.
  const plain = text.replace(/[°′⁻¹²³₂]/g, '*').replace(/[α-ω]/g, 'o')
  return format.getTextRect(plain, font).width * PRINT_ALLOWANCE
}

export function widest(texts: string[], theme: Theme): number {
  return texts.reduce((most, text) => Math.max(most, textWidth(text, theme)), 0)
}

/** Cuts from the middle, since names often differ only at their ends. */
export function shortened(text: string, room: number, theme: Theme): string {
  const width = textWidth(text, theme)
  if (width <= room) return text
  const letters = Array.from(text)
  for (let kept = Math.min(letters.length - 1, Math.ceil((letters.length * room) / width)); kept > 0; kept--) {
    const tail = Math.floor(kept / 3)
    const short = [...letters.slice(0, kept - tail), '…', ...letters.slice(letters.length - tail)].join('')
    if (textWidth(short, theme) <= room) return short
  }
  return '…'
}

/** Breaks a text at spaces and after hyphens. A word that is longer than the room has a line to itself. */
export function linesOf(text: string, room: number, theme: Theme): string[] {
  const lines: string[] = []
  for (const word of text.split(/(?<=\s|\p{L}-(?=\p{L}))/u)) {
    const joined = lines.length > 0 && textWidth((lines[lines.length - 1] + word).trim(), theme) <= room
    if (joined) lines[lines.length - 1] += word
    else lines.push(word)
  }
  return lines.map((line) => line.trim()).filter(Boolean)
}

/** At most `most` lines that fit the room, shortened if they must be. */
export function wrapped(text: string, room: number, most: number, theme: Theme): string[] {
  const lines = linesOf(text, room, theme)
  const kept = lines.length > most ? [...lines.slice(0, most - 1), lines.slice(most - 1).join(' ')] : lines
  return kept.map((line) => shortened(line, room, theme))
}

export interface Lettering {
  x: number
  y: number
  colour: string
  align?: 'left' | 'center' | 'right'
  /** Reads from the bottom up. */
  upright?: boolean
  backing?: string
}

/** An ECharts graphic: lines of text whose middle is at `y` or, if they are upright, at `x`. */
export function lettering(
  lines: string[],
  { x, y, colour, align = 'center', upright, backing }: Lettering,
  theme: Theme,
) {
  const { fontSize, fontFamily } = theme
  const look = { fill: colour, fontSize, fontFamily, lineHeight: lineHeight(theme), backgroundColor: backing }
  const style = { ...look, text: lines.join('\n'), align, verticalAlign: 'middle' as const }
  return { type: 'text' as const, x, y, rotation: upright ? Math.PI / 2 : 0, silent: true, z: 10, style }
}
