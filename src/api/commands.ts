/** Stands in for the options and the result of each command, whose declarations the build writes from their schemas. */
export type Commands = Record<string, { options: object; result: object }>
