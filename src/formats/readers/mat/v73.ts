import * as h5 from 'h5wasm'
import type { Control } from '../../../core/errors.ts'
import { type Bytes, damaged } from '../../bytes.ts'
import { checkLimit } from '../../limits.ts'
import {
  group,
  type Group,
  type List,
  type Node,
  type Numbers,
  numbers,
  once,
  sizeOf,
  unreadable,
} from '../../tree/node.ts'
import { transposed } from '../../tree/tiles.ts'
import { elementsOf, numberArray, obstacleIn, TYPE } from '../hdf5/datasets.ts'
import { childOf } from '../hdf5/groups.ts'
import { attributeOf, checkpoint, guarded, identityOf } from '../hdf5/library.ts'
import { type ObjectReader, objectReader } from './objects.ts'
import { charRows, COMPLEX, matlabObject, sparseArray } from './values.ts'

// MATLAB writes arrays in column order, so HDF5 shows their axes reversed. The elements of cells and of struct arrays are
// references to objects in the group #refs#.

type Entity = h5.Group | h5.Dataset

const NUMERIC = /^(double|single|logical|u?int(8|16|32|64))$/

const shapeOf = (dataset: h5.Dataset) => (dataset.shape ?? [0]).toReversed()

function lazyList(shape: number[], brackets: List['brackets'], read: (index: number) => Node): List {
  checkLimit('items', sizeOf({ shape }))
  const known: (Node | undefined)[] = []
  return { kind: 'list', shape, brackets, at: (i) => (known[i] ??= read(i)) }
}

class Reader {
  private readonly file: Bytes
  private readonly control: Control
  /** The library finds a reference's target by searching the whole file, so we index them once. */
  private readonly targets: () => Map<string, Entity>
  private readonly readObject: ObjectReader
  private items = 0

  constructor(file: Bytes, root: h5.Group, control: Control) {
    this.file = file
    this.control = control
    this.readObject = objectReader(file, () => {
      const cells = childOf(root, '#subsystem#/MCOS')
      if (!(cells instanceof h5.Dataset)) return undefined
      return guarded(file, () => lazyList(shapeOf(cells), '{}', this.references(cells, 0)))
    })
    this.targets = once(() => {
      const refs = childOf(root, '#refs#')
      const entities = refs instanceof h5.Group ? refs.keys().flatMap((name) => childOf(refs, name) ?? []) : []
      return new Map(entities.map((entity) => [identityOf(entity.create_reference()), entity]))
    })
  }

  read(entity: Entity | null, depth: number): Node {
    checkLimit('depth', depth)
    checkLimit('items', ++this.items)
    checkpoint(this.control)
    if (entity === null) return unreadable('a link that is not followed')
    return guarded(this.file, () => {
      const className = String(attributeOf(entity, 'MATLAB_class') ?? '')
      if (entity instanceof h5.Dataset) return this.readDataset(entity, className, depth)
      const height = attributeOf(entity, 'MATLAB_sparse')
      if (height !== null) return this.readSparse(entity, Number(height))
      return className === 'struct' ? this.readStruct(entity, depth) : matlabObject(className)
    })
  }

  private values(entity: Entity | null): Numbers {
    if (!(entity instanceof h5.Dataset)) return new Float64Array(0)
    const array = numberArray(this.file, entity)
    return array.read(0, sizeOf(array))
  }

  private references(dataset: h5.Dataset, depth: number): (index: number) => Node {
    const elements = elementsOf(this.file, dataset)
    return (i) => {
      const reference = elements().at(i)
      const target = reference instanceof h5.Reference && guarded(this.file, this.targets).get(identityOf(reference))
      if (!target) throw damaged(this.file, 'a cell refers to nothing')
      return this.read(target, depth + 1)
    }
  }

  private readDataset(dataset: h5.Dataset, className: string, depth: number): Node {
    const shape = shapeOf(dataset)
    const obstacle = obstacleIn(dataset)
    if (obstacle) return unreadable(obstacle)
    // An empty array holds its own dimensions.
    if (attributeOf(dataset, 'MATLAB_empty')) return numbers(new Float64Array(0), [0, 0])
    if (className === 'cell') return lazyList(shape, '{}', this.references(dataset, depth))
    if (className === 'char') return charRows(shape, () => this.values(dataset))
    if (NUMERIC.test(className)) return this.readNumbers(dataset)
    return this.readObject(className, () => this.readNumbers(dataset))
  }

  private readNumbers(dataset: h5.Dataset): Node {
    if (dataset.metadata.type > TYPE.float) return COMPLEX
    return transposed(numberArray(this.file, dataset))
  }

  private readSparse(source: h5.Group, height: number): Node {
    const [rows, starts, values] = ['ir', 'jc', 'data'].map((name) => childOf(source, name))
    if (!(starts instanceof h5.Dataset) || !Number.isSafeInteger(height))
      throw damaged(this.file, 'a sparse matrix is not valid')
    if (values instanceof h5.Dataset && values.metadata.type === TYPE.compound) return COMPLEX
    const shape = [height, Math.max(0, sizeOf({ shape: shapeOf(starts) }) - 1)]
    return sparseArray(this.file, shape, () => ({
      rows: this.values(rows),
      starts: this.values(starts),
      values: this.values(values),
    }))
  }

  /** In a struct array each field is an array of references with no class of its own. */
  private readStruct(source: h5.Group, depth: number): Node {
    const fields = source.keys().map((name) => [name, childOf(source, name)] as const)
    const columns = fields.flatMap(([name, field]) => {
      const gathered = field instanceof h5.Dataset && field.metadata.type === TYPE.reference
      if (!gathered || attributeOf(field, 'MATLAB_class') !== null) return []
      return [{ name, shape: shapeOf(field), at: this.references(field, depth) }]
    })
    if (columns.length === 0) return group(fields.map(([name, field]) => [name, this.read(field, depth + 1)]))
    const element = (i: number) => group(columns.map(({ name, at }) => [name, at(i)]))
    return sizeOf(columns[0]) === 1 ? element(0) : lazyList(columns[0].shape, '()', element)
  }
}

export function readMat73(file: Bytes, root: h5.Group, control: Control): Group {
  const reader = new Reader(file, root, control)
  const names = guarded(file, () => root.keys()).filter((name) => !name.startsWith('#'))
  return group(names.map((name) => [name, reader.read(childOf(root, name), 0)]))
}
