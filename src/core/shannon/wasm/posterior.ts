import { Kernel } from '../../numeric/wasm/kernel.ts'
import binary from './posterior.wasm.ts'

/** Documented in posterior.as.ts and parts/likelihood.as.ts. */
export interface PosteriorExports {
  setTables(form: number, lanes: number, gainShape: number, ...tables: number[]): void
  setCorrelation(halfVariances: number, space: number): void
  setPrecision(precision: number, space: number): void
  setFactors(diagonal: number, basis: number, rank: number, space: number): void
  setWorkspace(slots: number, picks: number, picked: number, space: number): void
  setEnsemble(
    nodes: number,
    stride: number,
    halvings: number,
    logMasses: number,
    logWidths: number,
    space: number,
  ): void
  setBlur(members: number, masses: number, starts: number, sources: number, chances: number, space: number): void
  prepare(block: number, count: number): void
  logLikelihoods(response: number, first: number, count: number, total: number, out: number): void
  measure(
    response: number,
    shown: number,
    depth: number,
    margin: number,
    entropies: number,
    surprises: number,
    posterior: number,
  ): void
}

export const posteriorKernel = new Kernel<PosteriorExports>(binary)
