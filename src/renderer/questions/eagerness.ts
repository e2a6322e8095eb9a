// Which questions answer themselves. Those of a recording that has been worked on before wait for a click, so that
// looking through a session neither changes it nor sets the computer to work.
import { reactive } from 'vue'

export const dueAnswers = reactive(new Set<string>())

export const dueKey = (inputId: string, question: string) => `${inputId}/${question}`

const seen = new Set<string>()

/** Whether this is the first time that the window has shown the recording. */
export function isFirstSight(inputId: string): boolean {
  return !seen.has(inputId) && Boolean(seen.add(inputId))
}
