import { type Control, InputError } from '../../core/errors.ts'
import { type Bytes, has, headOf } from '../bytes.ts'
import { checkLimit } from '../limits.ts'
import type { TextOptions } from '../recipe.ts'
import type { Source } from '../tree/entries.ts'
import { group, type Group, withoutProgress } from '../tree/node.ts'
import { adviceOnFile, adviceOnFolder } from './foreign.ts'
import { isMat4, readMat4 } from './mat/v4.ts'
import { isPacked, unpacked } from './packed.ts'
import { unicodeEncoding } from './text/decode.ts'

export interface Reading {
  text: TextOptions
  /** Whether the start of a large text file is enough. */
  quick: boolean
  control: Control
  /** Takes what must be done once the import is over. */
  defer: (close: () => void) => void
}

/** A format is known by its content, whatever the file is called. Its code is loaded only when it is met. */
interface Format {
  recognises(head: Buffer, bytes: Bytes): boolean
  read(bytes: Bytes, reading: Reading): Omit<Source, 'name'> | Promise<Omit<Source, 'name'>>
}

const HDF5 = '\x89HDF\r\n\x1a\n'
const source = (format: string, root: Group, separator: Source['separator'] = '.') => ({ format, root, separator })
const isMat5 = (head: Buffer) => has(head, '\0\x01IM', 124) || has(head, '\x01\0MI', 124)

/** The signature may follow a block of the user's own, of 512 bytes or any power of two above. */
function isHdf5(head: Buffer, bytes: Bytes): boolean {
  return has(head, HDF5) || [512, 1024, 2048, 4096].some((at) => at + 8 <= bytes.size && has(head, HDF5, at))
}

async function readHdf5(bytes: Bytes, { control, defer }: Reading) {
  const file = (await import('./hdf5/library.ts')).openHdf5(bytes)
  defer(() => file.close())
  if (has(headOf(bytes, 6), 'MATLAB')) {
    return source('MATLAB v7.3', (await import('./mat/v73.ts')).readMat73(bytes, file.root, control))
  }
  const root = (await import('./hdf5/groups.ts')).readGroups(bytes, file.root, control)
  return source(root.role === 'nwb' ? 'NWB' : 'HDF5', root, '/')
}

async function readZip(bytes: Bytes, { text, control }: Reading) {
  const members = (await import('./zip.ts')).listMembers(bytes, withoutProgress(control))
  if (members.some(({ name }) => name === 'xl/workbook.xml')) {
    return source('Excel', await (await import('./xlsx.ts')).readXlsx(bytes, members, text))
  }
  if (members.some(({ name }) => name.endsWith('.npy')))
    return source('NumPy archive', (await import('./numpy.ts')).readNpz(members))
  const advice =
    adviceOnFolder(members.map(({ name }) => name.slice(name.lastIndexOf('/') + 1))) ??
    'This archive is neither .npz nor .xlsx. Unpack it, or save it as one of those.'
  throw new InputError('unknown-format', `${bytes.name}: ${advice}`)
}

const FORMATS: Format[] = [
  { recognises: isHdf5, read: readHdf5 },
  { recognises: (head) => has(head, 'PK\x03\x04') || has(head, 'PK\x05\x06'), read: readZip },
  {
    recognises: (head) => has(head, '\x93NUMPY'),
    async read(bytes) {
      return source('NumPy', group([['array', (await import('./numpy.ts')).readNpy(bytes)]]))
    },
  },
  {
    recognises: (head) => isMat5(head) || /^MATLAB \d\.\d MAT-file/.test(head.toString('latin1', 0, 20)),
    async read(bytes, { control }) {
      // A version 7.3 file that comes this far lacks its HDF5 part.
      if (!isMat5(bytes.read(0, 128))) bytes.read(0, 520)
      return source('MATLAB v5 to v7', (await import('./mat/v5.ts')).readMat5(bytes, control))
    },
  },
  {
    recognises: (head) => /^(RD[XB][23]\n)?(X\n\0\0\0|B\n.\0\0\0)/.test(head.toString('latin1', 0, 12)),
    read: async (bytes, { control }) => source('R data', (await import('./r/tree.ts')).readR(bytes, control)),
  },
  {
    recognises: (head) => has(head, 'ARROW1\0') || (has(head, '\xff\xff\xff\xff') && has(head, '\0\0\0', 9)),
    read: async (bytes, { control }) =>
      source('Feather/Arrow', (await import('./columnar/arrow.ts')).readArrow(bytes, control)),
  },
  {
    recognises: (head) => has(head, 'PAR1\x15'),
    read: async (bytes, { control }) =>
      source('Parquet', await (await import('./columnar/parquet.ts')).readParquet(bytes, control)),
  },
  {
    recognises: (head) => (has(head, 'NEX1') || has(head, 'NEX5')) && has(head, '\0\0', 6),
    read: async (bytes) => source('NeuroExplorer', (await import('./nex.ts')).readNex(bytes), '/'),
  },
  { recognises: isMat4, read: (bytes) => source('MATLAB v4', readMat4(bytes)) },
  {
    recognises: (head) => !head.includes(0) || unicodeEncoding(head) !== null,
    async read(bytes, { text, quick, control }) {
      const grid = await (await import('./text/delimited.ts')).readDelimited(bytes, text, quick, control)
      return source('Text table', group([['table', { kind: 'sheet', grid }]]))
    },
  },
]

export async function readFile(bytes: Bytes, reading: Reading, depth = 0): Promise<Source> {
  const { name } = bytes
  if (bytes.size === 0) throw new InputError('empty-file', `${name}: The file is empty. Copy or save it again.`)
  const head = headOf(bytes, 4104)
  if (isPacked(head)) {
    checkLimit('packings', depth + 1)
    const content = await unpacked(bytes, head, withoutProgress(reading.control))
    return { ...(await readFile(content, reading, depth + 1)), name }
  }
  const advice = adviceOnFile(name, head)
  const format = advice === undefined && FORMATS.find((each) => each.recognises(head, bytes))
  if (format) return { ...(await format.read(bytes, reading)), name }
  const known =
    'It is in no format that is known, and its zero bytes show that it is not text. Save the data as CSV, .xlsx, .mat, .npy, .npz, .rds, Parquet, HDF5 or NWB.'
  throw new InputError('unknown-format', `${name}: ${advice ?? known}`)
}
