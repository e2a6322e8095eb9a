import { isDeepStrictEqual } from 'node:util'

/** Something that the user did, and can take back. */
export interface Step {
  /** What was done, to follow "Undo", such as "Rename Overview". */
  label: string
  /** What to show once it has been undone or redone. */
  item: string
  undo(): void
  redo(): void
}

/** A step that replaces one stored value by another. */
export interface Change<Value> extends Pick<Step, 'label' | 'item'> {
  before: Value
  after: Value
  write(value: Value): void
  /** Set for typing and dragging, where a run of changes with one label is one step. */
  gradual?: boolean
}

/** Every edit of an open session, in order. A step that throws stays where it was, to be tried again. */
export class History {
  private done: Step[] = []
  private undone: Step[] = []

  /** The labels of what Undo and Redo would do. */
  get next(): Record<'undo' | 'redo', string | null> {
    return { undo: this.done.at(-1)?.label ?? null, redo: this.undone.at(-1)?.label ?? null }
  }

  get steps(): readonly Step[] {
    return this.done
  }

  /** Notes a step that has been taken. */
  record(step: Step): void {
    this.done.push(step)
    this.undone = []
  }

  /** Makes a change, and notes it. */
  change<Value>(change: Change<Value>): void {
    const { label, item, before, after, gradual } = change
    const redo = () => change.write(after)
    redo()
    if (isDeepStrictEqual(before, after)) return
    const last = this.done.at(-1)
    if (gradual && last?.label === label && last.item === item && this.undone.length === 0) last.redo = redo
    else this.record({ label, item, undo: () => change.write(before), redo })
  }

  undo(): Step | undefined {
    return move(this.done, this.undone, 'undo')
  }

  redo(): Step | undefined {
    return move(this.undone, this.done, 'redo')
  }

  /** Undoes a step out of its turn, for good. */
  retract(step: Step): void {
    step.undo()
    this.done = this.done.filter((each) => each !== step)
    this.undone = []
  }
}

function move(from: Step[], to: Step[], way: 'undo' | 'redo'): Step | undefined {
  const step = from.at(-1)
  step?.[way]()
  to.push(...from.splice(-1))
  return step
}
