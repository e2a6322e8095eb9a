import type { Axis, Figure, Gallery, Series } from '../analyses/kit/page.ts'
import type { AxisEdit, FigureEdit } from './edits.ts'
import { axisTitle } from './labels.ts'
import { withGreek } from './typeset.ts'

export function axesOf(figure: Figure | Gallery): { x: Axis; y: Axis; right?: Axis } {
  const right = figure.type === 'heatmap' ? figure.scale : figure.type === 'plot' ? figure.right : undefined
  return { x: figure.x, y: figure.y, right }
}

/**
 * The edits that still hold. A selector or an option can put another neuron or measure in the same figure, and what was
 * typed for the last one would mislabel it.
 */
export function editsThatHold(figure: Figure | Gallery, edit: FigureEdit): FigureEdit {
  const axes = axesOf(figure)
  function held(name: keyof typeof axes): AxisEdit | undefined {
    const [axis, replaces] = [axes[name], edit[name]?.replaces]
    return replaces === undefined || (axis && replaces === axisTitle(axis)) ? edit[name] : undefined
  }
  const title = (edit.replaces ?? figure.title) === figure.title ? edit.title : undefined
  return { ...edit, title, x: held('x'), y: held('y'), right: held('right') }
}

/** A label that the user typed replaces the unit too, so that the axis reads exactly as typed. */
export function editedAxis<Kind extends Axis>(axis: Kind, edit: AxisEdit = {}): Kind {
  const changes = Object.fromEntries(Object.entries<unknown>(edit).filter(([, value]) => value !== undefined))
  const isBackwards = (edit.min ?? -Infinity) >= (edit.max ?? Infinity)
  return {
    ...axis,
    ...changes,
    ...(isBackwards && { min: axis.min, max: axis.max }),
    ...(edit.label !== undefined && { label: withGreek(edit.label), unit: undefined }),
  }
}

/** What the user called a series, if anything. */
export function nameOf(series: string, { names = {} }: FigureEdit): string | undefined {
  return Object.hasOwn(names, series) ? names[series] : undefined
}

function shownName(series: string, edit: FigureEdit): string {
  const typed = nameOf(series, edit)
  return typed === undefined ? series : withGreek(typed)
}

export function shownSeries(series: Series[], edit: FigureEdit): Series[] {
  return series
    .filter(({ name }) => !edit.hidden?.includes(name))
    .map((each) => ({ ...each, name: shownName(each.name, edit) }))
}

export function edited(figure: Figure, edit: FigureEdit): Figure {
  if (figure.type === 'heatmap') {
    return {
      ...figure,
      x: editedAxis(figure.x, edit.x),
      y: editedAxis(figure.y, edit.y),
      scale: editedAxis(figure.scale, edit.right),
    }
  }
  const series = shownSeries(figure.series, edit)
  const right = figure.right && series.some((each) => each.right) ? editedAxis(figure.right, edit.right) : undefined
  // An x axis may name the series, in place of a legend.
  const categories = figure.x.categories?.map((name) => shownName(name, edit))
  return {
    ...figure,
    x: editedAxis({ ...figure.x, categories }, edit.x),
    y: editedAxis(figure.y, edit.y),
    right,
    series,
  }
}
