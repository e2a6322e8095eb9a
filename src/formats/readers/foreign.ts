import { has } from '../bytes.ts'

// Formats that people bring and that are not read: what each is, and the way from it to one that is.

const CONVERT = 'convert it to NWB with NeuroConv or NWB GUIDE'
const sorted = (what: string, way: string) => `This is ${what}, which is not read. ${way}, or ${CONVERT}.`
const raw = (what: string) =>
  `This is ${what}, which holds voltages and no sorted spikes. Sort it, and import the Kilosort or phy folder.`
const movie = (what: string) =>
  `This is ${what}, which holds pictures and no traces. Extract the cells with suite2p or CaImAn, and import what that saves.`

const ZARR =
  'This is a Zarr store, which is not read. If it is NWB, export it to an .nwb file with PyNWB’s NWBHDF5IO.export. Otherwise save its arrays with numpy.savez.'
const PLEXON = sorted('a Plexon file', 'Export it from Offline Sorter or NeuroExplorer as .nex')
const NEURALYNX = sorted('Neuralynx data', 'Save the sorted units from NeuroExplorer or Offline Sorter as .nex')
const TDT = sorted('a TDT block', 'Read it with TDTbin2mat and save the spike times as .mat')
const SPIKE2 = sorted('a Spike2 file', 'In Spike2, export the sorted channels as .mat')
const OPEN_EPHYS = raw('an Open Ephys recording')
const SPIKEGLX = raw('a SpikeGLX recording')

type Signature = [signatures: string[], advice: string, at?: number]

const TEXT: Signature[] = [
  [['# Created by Octave'], 'This is Octave’s own text format. Save it with save -v7.'],
  [['version https://git-lfs'], 'This is a Git LFS pointer, not the data. Fetch the file with git lfs pull.'],
  [['RDA2\n', 'RDA3\n'], 'This is R data saved as text. Save it again without ascii = TRUE.'],
  [['######## Neuralynx'], NEURALYNX],
  [["header.format = 'Open Ephys"], OPEN_EPHYS],
  [['<Configuration>'], raw('a SpikeGadgets recording')],
]

/** A table's first heading could begin like one of these, so they count only in a file that is not text. */
const BINARY: Signature[] = [
  [['\xd0\xcf\x11\xe0'], 'This is an old or encrypted Excel file. Save it as .xlsx or CSV.'],
  [['FEA1'], 'This is a Feather file of version 1. Save it again with a current pandas or arrow.'],
  [['PARE'], 'This Parquet file is encrypted. Save it without encryption.'],
  [['SQLite format 3'], 'This is an SQLite database. Export its table as CSV. If it is a session, open it as one.'],
  [['PLEX'], PLEXON],
  [['PLEXON'], PLEXON, 10],
  [['NEURALEV', 'BREVENTS'], sorted('a Blackrock or Ripple event file', 'Save it from NeuroExplorer as .nex')],
  [['NEURALSG', 'NEURALCD', 'BRSMPGRP', 'NEUCDFLT'], raw('a Blackrock or Ripple recording')],
  [['(C) CED'], SPIKE2, 2],
  [['\x02\x27\x91\xc6', '\xac\x27\x91\xd6'], raw('an Intan recording')],
  [['ABF ', 'ABF2'], 'This is an Axon file, which is not read. Detect the spikes, and save their times as CSV.'],
  [['II*\0', 'MM\0*', 'II+\0'], movie('a TIFF file')],
]

/** Binary files that are known only by their names. */
const NAMES: [RegExp, string][] = [
  [/\.isxd$/i, sorted('an Inscopix file', 'In Inscopix’s software, export the cell traces as CSV')],
  [/\.(tsq|tev|sev)$/i, TDT],
  [/\.smrx$/i, SPIKE2],
  [/\.(ap|lf|nidq)\.c?bin$/i, SPIKEGLX],
  [/^continuous\.dat$/, OPEN_EPHYS],
  [/\.(avi|sbx)$/i, movie('a movie')],
]

const ZARR_FILE = /^(\.zarray|\.zgroup|\.zmetadata|zarr\.json)$/

/** Folders, by a file that each must have. */
const FOLDERS: [RegExp, string][] = [
  [ZARR_FILE, ZARR],
  [/\.tsq$/i, TDT],
  [/\.(ncs|ntt|nse|nst)$/i, NEURALYNX],
  [/^(structure\.oebin|Record Node \d+)$/, OPEN_EPHYS],
  [/\.ap\.meta$/i, SPIKEGLX],
]

export function adviceOnFile(name: string, head: Buffer): string | undefined {
  if (head[0] === 0x80 && head[1] <= 5)
    return 'This is a Python pickle, which is never opened, since it can run code. Save it with numpy.savez.'
  if (ZARR_FILE.test(name)) return ZARR
  const signed = (list: Signature[]) => list.find(([each, , at]) => each.some((start) => has(head, start, at)))?.[1]
  if (!head.includes(0)) return signed(TEXT)
  return signed([...TEXT, ...BINARY]) ?? NAMES.find(([pattern]) => pattern.test(name))?.[1]
}

/** From the names of the files in a folder or an archive. */
export function adviceOnFolder(names: readonly string[]): string | undefined {
  return FOLDERS.find(([pattern]) => names.some((name) => pattern.test(name)))?.[1]
}
