import { type Control, InputError, type Warning } from '../core/errors.ts'
import type { Dataset } from '../core/recording/dataset.ts'
import { prepare } from '../core/recording/prepare.ts'
import { outline, select } from '../core/recording/selection.ts'
import { type Choices, choicesOf, summarise, type Summary } from '../core/recording/summary.ts'
import { type Draft, draft, suggest } from './draft.ts'
import { type Guess, type Question, Unanswered } from './guess.ts'
import { type ImportHints, recipeFrom } from './hints.ts'
import { type ImportRequest, withFiles } from './load.ts'
import { type Occupancy, occupancyOf } from './occupancy.ts'
import { pictureResponse, type ResponsePicture } from './picture.ts'
import type { Recipe } from './recipe.ts'
import { type Contents, listContents } from './tree/contents.ts'
import { stage } from './tree/node.ts'

/** What some files hold, and how they would be read. Plain JSON. */
export interface Inspection {
  files: Contents[]
  /** The given recipe and hints, completed. While there are questions, it assumes their first candidates. */
  recipe: Recipe | null
  /** The settings that were reached, even if no recipe was, and the values that each could take. */
  settings: ImportHints
  options: Guess['options']
  questions: Question[]
  /** Settings for the user to confirm, such as a unit and a period. `load` does not assume them. */
  suggested: ImportHints
  choices: Choices | null
  preview: Summary | null
  /** Whether the preview saw everything. That of a large file leaves the responses, or most rows, unread. */
  complete: boolean
  /** Why the files cannot be imported as they are. */
  problem: Warning | null
  warnings: Warning[]
  /** The names of the files of responses, of which the first is in `files`. */
  members: string[]
  /** Only for a person who will see them. */
  picture?: ResponsePicture | null
  occupancy?: Occupancy | null
}

const NOTHING_FOUND = {
  recipe: null,
  suggested: {},
  choices: null,
  preview: null,
  complete: false,
  problem: null,
  warnings: [],
}
/** A preview reads the responses if there are at most this many values or spikes. */
const MOST_PREVIEWED = 25e6
/** Beyond that, the picture of the response is of the first of them. */
const SAMPLED_NEURONS = 50

function wholeOf({ plan, description }: Draft, control: Control): Dataset {
  const warnings = [...description.warnings]
  return { ...description, activity: plan.read(stage(control, 0.3, 0.9), warnings), warnings, simulation: null }
}

/** Fills in the preview. The picture comes first, since it is the way to mend a window that gives no recording. */
function preview(found: Inspection, drafted: Draft, isSeen: boolean, control: Control): void {
  const {
    plan,
    description,
    recipe: { preparation },
  } = drafted
  const dataset = found.complete ? wholeOf(drafted, control) : null
  if (isSeen && dataset) found.picture = pictureResponse(dataset, preparation, control)
  else if (isSeen && plan.sample) {
    const some = { ...description, activity: plan.sample(SAMPLED_NEURONS, control), simulation: null }
    found.picture = pictureResponse(some, preparation, control, SAMPLED_NEURONS)
  }
  const recording = dataset
    ? prepare(dataset, preparation, stage(control, 0.9, 1))
    : outline(description, preparation, select(description, preparation))
  found.preview = summarise(recording)
  if (isSeen) found.occupancy = occupancyOf(recording.stimulus, description.track?.bin)
}

const isPartial = ({ entries }: Guess) => entries.some(({ node }) => node.kind === 'sheet' && node.grid.partial)

function examine(guess: Guess, suggesting: boolean, control: Control): Inspection {
  const { sources, entries, hints, settled, options, questions } = guess
  const found: Inspection = {
    ...NOTHING_FOUND,
    files: listContents(sources, entries),
    settings: settled,
    options,
    questions,
    members: guess.members.map(({ name }) => name),
  }
  try {
    const drafted = draft(guess, control)
    const { plan, description } = drafted
    found.suggested = suggest(drafted, guess)
    if (suggesting) Object.assign(settled, found.suggested)
    found.recipe = recipeFrom({ ...hints, ...settled })
    found.choices = choicesOf(description, plan.timing, found.recipe.preparation)
    found.complete = plan.size <= MOST_PREVIEWED && !isPartial(guess)
    preview(found, { ...drafted, recipe: found.recipe }, suggesting, control)
  } catch (error) {
    if (error instanceof InputError) found.problem = { code: error.code, message: error.message }
    else if (!(error instanceof Unanswered)) throw error
  }
  return { ...found, warnings: found.preview?.warnings ?? guess.warnings }
}

/**
 * Throws only for a file that cannot be opened. Whatever else stands in the way is in `questions` or `problem`.
 * With `suggesting`, the recipe and the preview take up what is suggested, for a person who will see it and confirm it.
 */
export async function inspect(
  request: ImportRequest & { suggesting?: boolean },
  control: Control,
): Promise<Inspection> {
  const look = (quick: boolean) =>
    withFiles(request, quick, control, (guess) => ({
      partial: isPartial(guess),
      found: examine(guess, request.suggesting ?? false, control),
    }))
  const { partial, found } = await look(true)
  // The start of a text file can seem to lack rows, or to disagree with another file, when the whole does not.
  const misleading = partial && (found.problem !== null || found.settings.layout === 'long')
  return misleading ? (await look(false)).found : found
}
