import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync, zstdCompressSync } from 'node:zlib'
import { unzipSync, zipSync } from 'fflate'
import { UNWATCHED } from '../../src/core/errors.ts'
import { Random } from '../../src/core/numeric/random.ts'
import { openBytes } from '../../src/formats/bytes.ts'
import type { ImportHints } from '../../src/formats/hints.ts'
import { inspect } from '../../src/formats/index.ts'
import { readParams } from '../../src/formats/readers/phy.ts'
import { arrow, nex, parquet } from '../../test/formats/readers/encode.ts'

export const fixture = (name: string) => join(import.meta.dirname, '../../test/formats/fixtures', name)
const fixtures = (...names: string[]) => names.map((name) => readFileSync(fixture(name)))
const texts = (...contents: string[]) => contents.map((text) => Buffer.from(text))
const fromR = (...names: string[]) => names.map((name) => readFileSync(fixture(`../readers/fixtures/${name}`)))

const TABLE = { stimulus: ['a', 'b', 'a', 'b'], n1: [3, 2, 7, 6], n2: [4.5, 5, 1, 0], n3: [1n, 2n, 0n, 4n] }
const SPIKES = { unit: ['a', 'b'], spike_times: [[0.1, 0.2], [0.3]], depth: [null, 2] }
const NEX = [
  { kind: 0, name: 'a', times: [10_100, 20_500, 30_100] },
  { kind: 0, name: 'b', times: [10_300, 40_200] },
  { kind: 6, name: 'trials', times: [10_000, 20_000, 30_000, 40_000], marks: { stimulus: ['0', '90', '0', '90'] } },
  { kind: 5, name: 'speed', times: [0], signal: { firsts: [0], values: [1, 2, 3], rate: 1, gain: 1 } },
]

/** The small valid files that each parser's inputs are mutated from. */
export const SAMPLES = {
  text: texts(
    'stimulus,contrast,n1,n2\n0,1,3,4\n0,1,2,5\n90,1,7,NA\n90,1,6,0\n',
    '\ufeffDay 2\r\n"";"Richtung";"n1";"n2"\r\n"1";22,5;3,0;4\r\n"2";45;1.234,5;5\r\n',
    'trial\tunit\tdirection\tcount\n1\ta\t0\t3\n1\tb\t0\t4\n2\ta\t90\t5\n2\tb\t90\t6\n',
    '# trial unit direction time\n1 1 0 0.1\n1 2 0 0.3\n2 1 90 0.2\n2 2 90 0.1\n',
    'stimulus,0,0,90,90\nn1,1,2,3,4\nn2,4,3,2,1\n',
  ),
  mat4: fixtures('v4.mat', 'v4-sparse.mat'),
  mat5: fixtures(
    'v6.mat',
    'sparse.mat',
    'trial-structs.mat',
    'condition-structs.mat',
    'spike-cells.mat',
    'spikes-by-trial.mat',
    'text-labels.mat',
    'table.mat',
  ),
  npy: fixtures('binned.npy', 'records.npy'),
  npz: fixtures('plain.npz', 'fortran-big-endian.npz', 'half-and-text.npz'),
  params: texts("dat_path = r'C:\\raw.bin'\nn_channels_dat = 385\nsample_rate = 30_000. # Hz\n"),
  xlsx: fixtures('workbook.xlsx'),
  hdf5: fixtures('gaps.nwb', 'plain.nwb', 'sessions.h5', 'v73.mat'),
  r: [
    ...fromR('version-2.rds', 'little-endian.rds', 'kinds.rds'),
    ...fromR('workspace.RData').map((data) => gunzipSync(data)),
  ],
  packed: [
    ...fromR('gzip.rda', 'bzip2.rda', 'xz.rda'),
    ...fromR('version-2.rds').map((data) => zstdCompressSync(data)),
  ],
  arrow: [arrow(TABLE), arrow(TABLE, { format: 'stream' }), arrow(SPIKES)],
  parquet: [parquet(TABLE), parquet(TABLE, { codec: 'UNCOMPRESSED', rowGroupSize: 2 }), parquet(SPIKES)],
  nex: [nex(NEX), nex(NEX, true)],
}
export type Parser = keyof typeof SAMPLES

/** Sizes at which arithmetic goes wrong, and text that means something in a table or a header. */
const SIZES = [0, 1, 2, 8, 14, 255, 2 ** 16, 2 ** 24, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1]
const TOKENS = texts(
  ',',
  ';',
  '\t',
  '\n',
  '"',
  '#',
  ' ',
  '.',
  '-',
  '(',
  "'",
  'NaN',
  '1e999',
  '9999999999',
  '__proto__',
  'stimulus',
)

const pick = <Item>(items: readonly Item[], random: Random) => items[random.integer(items.length)]

/** A copy with a bit, a byte or a word changed, at or just before `at`. */
function overwrite(data: Buffer, at: number, random: Random): Buffer {
  const copy = Buffer.from(data)
  const kind = random.integer(3)
  if (kind === 2) Buffer.from(Uint32Array.of(pick(SIZES, random)).buffer).copy(copy, at - (at % 4))
  else copy[at] = kind === 0 ? data[at] ^ (1 << random.integer(8)) : random.integer(256)
  return copy
}

function mutateAnywhere(data: Buffer, random: Random): Buffer {
  const at = random.integer(data.length)
  if (random.integer(2) === 0) return overwrite(data, at, random)
  const splice = (removed: number, added: Uint8Array) =>
    Buffer.concat([data.subarray(0, at), added, data.subarray(at + removed)])
  const token = pick(TOKENS, random)
  const edits = [
    () => splice(token.length, token),
    () => splice(0, token),
    () => splice(1 + random.integer(16), new Uint8Array()),
    () => splice(0, data.subarray(at, at + random.integer(64))),
    () => data.subarray(0, at + 1),
  ]
  return pick(edits, random)()
}

/** A file of offsets and padding is refused at once if its parts have moved. So bytes near those in use are overwritten. */
function mutateInPlace(data: Buffer, random: Random): Buffer {
  let at = random.integer(data.length)
  while (data[at] === 0) at = random.integer(data.length)
  return overwrite(data, Math.min(data.length - 1, at + random.integer(4)), random)
}

/** A changed archive fails its checksums, so most changes are made to a member, which is then packed again. */
function mutateMember(data: Buffer, random: Random): Buffer {
  const members: Record<string, Uint8Array> = unzipSync(data)
  const names = Object.keys(members).filter((name) => /workbook|worksheets|sharedStrings|styles/.test(name))
  const name = pick(names, random)
  members[name] = repeatedly(mutateAnywhere, Buffer.from(members[name]), random)
  return Buffer.from(zipSync(members, { level: 0, mtime: '2000-01-01' }))
}

function repeatedly(mutate: typeof mutateAnywhere, sample: Buffer, random: Random): Buffer {
  let data = sample
  for (let left = 1 + random.integer(3); left > 0 && data.length > 0; left--) data = mutate(data, random)
  return data
}

/** Input number `index` for a parser. It depends on nothing else, so a failure can be had again from its number. */
function mutatedInput(parser: Parser, index: number): Buffer {
  const random = new Random(0, parser, index)
  const sample = SAMPLES[parser][index % SAMPLES[parser].length]
  if (parser === 'xlsx' && random.integer(4) > 0) return mutateMember(sample, random)
  return repeatedly(
    ['hdf5', 'arrow', 'parquet', 'nex'].includes(parser) && random.integer(20) > 0 ? mutateInPlace : mutateAnywhere,
    sample,
    random,
  )
}

/** Some file systems wait for the disk when a file is overwritten, but not when it is made anew. */
export function writeInput(folder: string, data: Buffer | string): string {
  const path = join(folder, 'input')
  rmSync(path, { force: true })
  writeFileSync(path, data)
  return path
}

function hasSampleRate(path: string): boolean {
  const bytes = openBytes(path)
  try {
    return readParams(bytes).fields.has('sample_rate')
  } finally {
    bytes.close()
  }
}

/** Takes one input as far as it will go, from a file in `folder`, and says whether that was to the end. */
export async function readInput(parser: Parser, index: number, folder: string): Promise<boolean> {
  const path = writeInput(folder, mutatedInput(parser, index))
  if (parser === 'params') return hasSampleRate(path)
  const files = parser === 'npy' ? [path, fixture('stimulus.npy')] : [path]
  const hints: ImportHints = parser === 'nex' ? { window: [0, 0.5] } : {}
  return (await inspect({ files, hints }, UNWATCHED)).preview !== null
}
