// Undo belongs to a text field while it holds typing that has not been entered, and otherwise to the session.
import { isTextField } from './gestures.ts'

export function isTyping(): boolean {
  const field = document.activeElement
  return isTextField(field) && !field.hasAttribute('data-committed')
}

export function stepTyping(way: 'undo' | 'redo'): void {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Nothing else reaches a field's own history.
  document.execCommand(way)
}
