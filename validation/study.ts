/** One seeded simulation, reported as a section of docs/validation.md. */
export interface Study {
  title: string
  /** What was simulated and how, in a Markdown paragraph or two. */
  method: string
  run(): Findings | Promise<Findings>
}

export interface Findings {
  columns: string[]
  /** `holds: false` fails the run. Leave it out of a row that only reports, such as a claim that does not reproduce. */
  rows: { cells: string[]; holds?: boolean }[]
  remarks?: string
}

/** Simulations that measure how often some intervals cover the truth, or some verdicts are false. */
export interface Calibration {
  /** Words by which `npm run validate` can choose it. */
  title: string
  run(): Rate[] | Promise<Rate[]>
}

/** One row of the table of intervals and tests. */
export interface Rate {
  /** The interval or the verdict, as in "`fisher`: I_shuffle". With `design`, it identifies the row. */
  subject: string
  /** What was simulated, in a few words. */
  design: string
  measure: 'coverage' | 'false alarms' | 'detections'
  /** A fraction of `runs`. */
  rate: number
  runs: number
  /** `false` fails the run. Leave it out where the design breaks the method's assumptions, and the row only reports. */
  holds?: boolean
}
