import type { Control } from '../../../core/errors.ts'
import { range } from '../../../core/numeric/vector.ts'
import { type Bytes, damaged, has, headOf } from '../../bytes.ts'
import { checkLimit } from '../../limits.ts'
import { group, type Group, labels, type Node, type NumberArray, sizeOf, unreadable } from '../../tree/node.ts'
import { columnName, uniqueNames } from '../../tree/table.ts'
import { sparseArray } from '../mat/values.ts'
import { firstString, ObjectReader, type RObject, type Tagged } from './objects.ts'
import { attribute, converted, isOfClass, labelsFrom, Vectors } from './vectors.ts'

type Field = [name: string, node: Node]

/** The units of a `difftime`. */
const SECONDS: Partial<Record<string, number>> = { mins: 60, hours: 3600, days: 86_400, weeks: 604_800 }

function columnsOf(matrix: NumberArray, name: (place: number) => string): Field[] {
  const [rows, columns] = matrix.shape
  checkLimit('neurons', columns)
  return range(columns).map((j) => [
    name(j),
    { ...matrix, shape: [rows], read: (from, to) => matrix.read(j * rows + from, j * rows + to) },
  ])
}

function groupOf(fields: Field[], role?: Group['role']): Group {
  const names = uniqueNames(fields.map(([name], j) => name || columnName(j)))
  return group(
    fields.map(([, node], j) => [names[j], node]),
    role,
  )
}

/** Gives vectors the meaning of their attributes: shapes, names, levels and classes. */
class Converter extends Vectors {
  private shapeOf(object: RObject, length: number): number[] {
    const shape = Array.from(this.values(attribute(object, 'dim')))
    if (shape.length === 0) return [length]
    if (shape.length > 32 || sizeOf({ shape }) !== length || !shape.every((n) => Number.isInteger(n) && n >= 0))
      throw damaged(this.file, 'the dimensions of an array do not fit its values')
    return shape
  }

  private dimnames(object: RObject, axis: number): string[] {
    const names = attribute(object, 'dimnames')
    return this.texts(names?.type === 'list' ? names.items.at(axis) : undefined)
  }

  /** A matrix in a data frame is further columns, as R prints it. Row names come first, as `write.csv` puts them. */
  private frame(object: RObject, items: Tagged, depth: number): Group {
    const columns = items.flatMap(([name, item]): Field[] => {
      const node = this.node(item, depth)
      if (node.kind !== 'numbers' || node.shape.length !== 2) return [[name, node]]
      const names = this.dimnames(item, 1)
      return columnsOf(node, (j) => (node.shape[1] === 1 ? name : `${name}.${names.at(j) ?? j + 1}`))
    })
    const rows = this.texts(attribute(object, 'row.names'))
    return groupOf(rows.length > 0 ? [['', labels(rows)], ...columns] : columns, 'table')
  }

  /** The names along a matrix's axes stand beside it, where a MATLAB or NumPy file would have them. */
  fields(items: Tagged, depth: number): Group {
    const withNames = ([name, item]: Tagged[number]): Field[] => [
      [name, this.node(item, depth)],
      ...['rownames', 'colnames'].flatMap((suffix, axis): Field[] => {
        const names = this.dimnames(item, axis)
        return names.length > 0 ? [[`${name}_${suffix}`, labels(names)]] : []
      }),
    ]
    return groupOf(items.flatMap(withNames))
  }

  /** A matrix with named columns and nothing beside it is a table. */
  alone([name, object]: Tagged[number]): Group {
    const [node, names] = [this.node(object, 0), this.dimnames(object, 1)]
    if (node.kind !== 'numbers' || node.shape.length !== 2 || names.length !== node.shape[1])
      return this.fields([[name, object]], 0)
    const rows = this.dimnames(object, 0)
    const first: Field[] = rows.length > 0 ? [['', labels(rows)]] : []
    return group([[name, groupOf([...first, ...columnsOf(node, (j) => names[j])], 'table')]])
  }

  private s4(object: RObject, depth: number): Node {
    if (firstString(attribute(object, 'class')) !== 'dgCMatrix')
      return this.fields(object.attributes?.filter(([name]) => name !== 'class') ?? [], depth)
    const [shape, rows, starts, values] = ['Dim', 'i', 'p', 'x'].map((name) => this.values(attribute(object, name)))
    if (shape.length !== 2 || !shape.every((n) => n >= 0)) throw damaged(this.file, 'a sparse matrix is not valid')
    return sparseArray(this.file, [...shape], () => ({ rows, starts, values }))
  }

  private node(object: RObject, outer: number): Node {
    const depth = outer + 1
    checkLimit('depth', depth)
    if (object.type === 'pairs') return this.fields(object.items, depth)
    if (object.type === 's4') return this.s4(object, depth)
    if (object.type === 'list') {
      const names = this.texts(attribute(object, 'names'))
      const tagged = object.items.map((item, i): Tagged[number] => [names.at(i) ?? '', item])
      if (isOfClass(object, 'data.frame')) return this.frame(object, tagged, depth)
      const shape = this.shapeOf(object, tagged.length)
      if (shape.length === 1 && names.some((name) => name !== '')) return this.fields(tagged, depth)
      const nodes = object.items.map((item) => this.node(item, depth))
      return { kind: 'list', shape, brackets: '{}', at: (i) => nodes[i] }
    }
    const vector = this.vector(object)
    if (vector.kind === 'labels' && this.shapeOf(object, vector.length).filter((n) => n > 1).length > 1)
      return unreadable('a matrix of text; convert it with type.convert(as.data.frame(…))')
    if (vector.kind !== 'numbers') return vector
    if (isOfClass(object, 'factor')) {
      const levels = this.texts(attribute(object, 'levels'))
      return labelsFrom(vector, (code) => levels[code - 1] || null)
    }
    const scale = isOfClass(object, 'difftime') ? SECONDS[firstString(attribute(object, 'units'))] : undefined
    const array = { ...vector, shape: this.shapeOf(object, sizeOf(vector)) }
    return typeof scale === 'number' ? converted(array, (value) => value * scale) : array
  }
}

/** The objects of an .rda or .RData file, or the one of an .rds file, which is called `data`. */
export function readR(bytes: Bytes, control: Control): Group {
  const isWorkspace = has(headOf(bytes, 2), 'RD')
  const reader = new ObjectReader(bytes, isWorkspace ? 5 : 0, control)
  const [top, converter] = [reader.read(), new Converter(bytes, reader.littleEndian)]
  const saved: Tagged = isWorkspace ? (top.type === 'pairs' ? top.items : []) : [['data', top]]
  // R hides the names that start with a dot, such as .Random.seed.
  const items = saved.filter(([name]) => !name.startsWith('.'))
  return items.length === 1 ? converter.alone(items[0]) : converter.fields(items, 0)
}
