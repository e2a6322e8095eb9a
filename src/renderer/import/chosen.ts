import type { FileRef } from '../../service/grants.ts'

/** What each of the files that were chosen together is taken for. */
export interface Chosen {
  /** Files of responses. With more than one, the user is asked what they are to each other. */
  mains: FileRef[]
  /** Files that describe the trials of them all. */
  companions: FileRef[]
  /** A file of trials for each of `mains`. */
  paired: FileRef[]
}

const RESPONSES = /spike|count|resp|trace|dff/i
const TRIALS = /stim|event|trial|label|cond|onset/i

const rank = ({ name }: FileRef) => (RESPONSES.test(name) ? 0 : TRIALS.test(name) ? 2 : 1)
const ending = ({ name }: FileRef) => /\.\w+(\.(gz|bz2|xz|zst))?$/.exec(name.toLowerCase())?.[0] ?? ''
const alike = (a: FileRef, b: FileRef) => rank(a) === rank(b) && ending(a) === ending(b)
const inOrder = (files: FileRef[]) => files.toSorted((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
const numbersIn = ({ name }: FileRef) =>
  String(
    name
      .replace(/\.\w+$/, '')
      .match(/\d+/g)
      ?.map(Number),
  )

/** Adds files that describe trials. As many of one kind as there are files of responses, numbered as those are, go one with each. */
export function withCompanions(chosen: Chosen, added: FileRef[]): Chosen {
  const { mains, companions } = chosen
  const arePaired =
    mains.length > 1 &&
    added.length === mains.length &&
    inOrder(added).every((file, i) => alike(file, added[0]) && numbersIn(file) === numbersIn(mains[i]))
  return arePaired ? { ...chosen, paired: inOrder(added) } : { ...chosen, companions: [...companions, ...added] }
}

/** The likeliest file of responses and those of its kind come first. One that is named like a table of trials comes last. */
export function sortOut(files: FileRef[]): Chosen {
  const sorted = files.toSorted((a, b) => rank(a) - rank(b))
  const mains = inOrder(sorted.filter((file) => alike(file, sorted[0])))
  return withCompanions(
    { mains, companions: [], paired: [] },
    sorted.filter((file) => !mains.includes(file)),
  )
}

export function without({ mains, companions, paired }: Chosen, file: FileRef): Chosen {
  return { mains, companions: companions.filter((each) => each !== file), paired: paired.includes(file) ? [] : paired }
}

/** Makes one file the only one of responses, and all the others its companions. Files in pairs change places. */
export function promoted({ mains, companions, paired }: Chosen, file: FileRef): Chosen {
  if (paired.includes(file)) return { mains: paired, companions, paired: mains }
  return { mains: [file], companions: [...mains, ...companions].filter((each) => each !== file), paired: [] }
}

/** A name for the recording: that of the file, or what the names of several share. */
export function nameOf({ mains }: Chosen): string {
  const stems = mains.map((file) => file.name.slice(0, file.name.length - ending(file).length) || file.name)
  if (stems.length === 1) return stems[0].slice(0, 200)
  let shared = 0
  while (shared < stems[0].length && stems.every((stem) => stem[shared] === stems[0][shared])) shared++
  const start = stems[0].slice(0, shared).replace(/[\s_.-]+\d*$/, '')
  return (start.length >= 3 ? start : `${stems[0]} and others`).slice(0, 200)
}
