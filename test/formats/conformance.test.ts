import { readdirSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { UNWATCHED } from '../../src/core/errors.ts'
import { range } from '../../src/core/numeric/vector.ts'
import { openMembers } from '../../src/formats/open.ts'
import { sizeOf } from '../../src/formats/tree/node.ts'
import { tablesOf } from '../../src/formats/tree/table.ts'
import { hasReference, referencePath } from '../support/reference.ts'
import { expectRefusal, look, read } from './support.ts'

const pathOf = (...parts) => referencePath('data', 'conformance', ...parts)
const filesIn = (folder) => (hasReference ? readdirSync(pathOf(folder)) : [])

function plain(node) {
  if (node.kind === 'unreadable') return node.reason
  if (node.kind === 'group') return Object.fromEntries([...node.fields].map(([name, field]) => [name, plain(field)]))
  if (node.kind === 'sheet')
    return Object.fromEntries(tablesOf(node)[0].columns.map((each) => [each.name, each.values()]))
  if (node.kind === 'labels') return node.read()
  if (sizeOf(node) === 0) return []
  return node.kind === 'list'
    ? range(sizeOf(node)).map((i) => plain(node.at(i)))
    : array(node.shape, node.read(0, sizeOf(node)))
}

async function contentOf(...parts) {
  const closers = []
  const reading = { text: {}, quick: false, control: UNWATCHED, defer: (close) => closers.push(close) }
  const content = plain((await openMembers({ files: [pathOf(...parts)] }, {}, reading))[0].sources[0].root)
  for (const close of closers.reverse()) close()
  return content
}

const array = (shape, values) => ({ shape, values: [...values] })
const vector = (...values) => array([1, values.length], values)
const theta = vector(...range(9).map((i) => (Math.PI / 4) * i))
const matrix = array([3, 5], [1, 2, 3, 2, 0, 0, 3, 0, 0, 4, 0, 0, 5, 0, 0])
const COMPLEX = 'complex numbers'

/** The values that SciPy's own tests expect of these files. */
const SCIPY = {
  test3dmatrix: array(
    [2, 3, 4],
    range(24).map((i) => i + 1),
  ),
  testcell: [
    ['This cell contains this string and 3 arrays of increasing length'],
    vector(1),
    vector(1, 2),
    vector(1, 2, 3),
  ],
  testcellnest: [vector(1), [vector(2), vector(3), [vector(4), vector(5)]]],
  testcomplex: COMPLEX,
  testdouble: theta,
  testemptycell: [vector(1), vector(2), [], [], vector(3)],
  testfunc: 'a MATLAB function handle',
  testmatrix: matrix,
  testminus: vector(-1),
  testobject: 'a MATLAB inline object',
  testonechar: ['r'],
  testscalarcell: [vector(1)],
  testsparse: matrix,
  testsparsecomplex: COMPLEX,
  testsparsefloat: vector(1, 0, 2, 0, -3.5, 0),
  teststring: ['"Do nine men interpret?" "Nine men," I nod.'],
  teststringarray: ['one', 'two', 'three'],
  teststruct: {
    stringfield: ['Rats live on no evil star.'],
    doublefield: vector(Math.SQRT2, expect.closeTo(Math.E, 14), Math.PI),
    complexfield: COMPLEX,
  },
  teststructarr: [
    { one: vector(1), two: vector(2) },
    { one: ['number 1'], two: ['number 2'] },
  ],
  teststructnest: { one: vector(1), two: { three: ['number 3'] } },
  testunicode: [expect.stringMatching(/^Japanese: \nすべての人間は.*ならない。$/s)],
  a: matrix,
  theta,
  testbools: array([2, 1], [1, 0]),
  floats: array([2, 2], [2, 3, 3, 4]),
  strings: [['hello'], ['world']],
  sp_log_5_4: array([5, 4], [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0]),
  fit_params: array([2, 1], [expect.closeTo(1.27661364061704e9, 3), expect.closeTo(7.51130255826677e-3, 15)]),
  xdot_filt: array([2, 1], [expect.closeTo(8.11154474752301e-13, 25), expect.closeTo(1.28504039006994e-11, 24)]),
  matstring1: ['Hello!'],
  matstring2: ['Goodbye!'],
}

describe.skipIf(!hasReference)('other projects’ test files', () => {
  it('reads SciPy’s MAT files of every version and byte order as SciPy does', async () => {
    for (const name of filesIn('scipy')) {
      const variables = Object.entries(await contentOf('scipy', name))
      expect(variables.length, name).toBeGreaterThan(0)
      for (const [variable, value] of variables) expect(value, name).toEqual(SCIPY[variable])
    }
  })

  it('reads v6, v7 and v7.3 alike', async () => {
    for (const name of filesIn('matjl/v7')) {
      const versions = ['v6', 'v7.3'].filter((version) => filesIn(`matjl/${version}`).includes(name))
      for (const version of versions)
        expect(await contentOf('matjl', version, name), `${version}/${name}`).toEqual(
          await contentOf('matjl', 'v7', name),
        )
    }
  })

  it('reads a table that MATLAB wrote, with its strings and categories', async () => {
    const { testTable } = (await contentOf('matjl', 'v7', 'struct_table_datetime.mat')).s
    expect(testTable).toMatchObject({
      FlightNum: array([3, 1], [1261, 547, 3489]),
      Customer: ['Jones', 'Brown', 'Smith'],
      Date: 'a MATLAB datetime',
      Rating: ['Good', 'Poor', 'Fair'],
    })
  })

  it('takes neurons’ names and areas from a table beside the counts', async () => {
    const { names, recording } = await read(
      referencePath('data', 'recordings', 'allen-natscenes', 'abi_742951821_natscenes.mat'),
    )
    expect([recording.stimulus.name, new Set(names).size]).toEqual(['trial_x_full', 437])
    expect(recording.neuronColumns.find(({ name }) => name === 'ecephys_structure_acronym').values).toContain('VISp')
  })

  it('finds the tables in workbooks', async () => {
    const { mtcars, quakes } = await contentOf('xlsx', 'datasets.xlsx')
    expect([mtcars.mpg.length, mtcars.mpg[2], quakes.stations.length]).toEqual([32, 22.8, 1000])
    const { arts, other } = await contentOf('xlsx', 'deaths.xlsx')
    expect([arts.Name[0], arts.Age[0], arts.Name.length, other.Name.length]).toEqual(['David Bowie', 69, 10, 10])
  })

  it('reads pynapple’s arrays', async () => {
    const { d, type } = await contentOf('npz', 'tsdtensor2.npz')
    expect([d.shape, type]).toEqual([[100, 3, 2], ['TsdTensor']])
  })

  it('says what an NWB file lacks', async () => {
    for (const name of filesIn('nwb')) {
      await expectRefusal(
        pathOf('nwb', name),
        {},
        name.startsWith('A8604') ? /has units, but no trials/ : /has no units table/,
      )
    }
  })

  it('lists the contents of each, and imports none, since none is a recording', async () => {
    for (const folder of ['scipy', 'matjl/v6', 'matjl/v7', 'matjl/v7.3', 'npz', 'xlsx']) {
      for (const name of filesIn(folder)) {
        expect((await look(pathOf(folder, name))).files[0].items.length, name).toBeGreaterThan(0)
        await expectRefusal(pathOf(folder, name), {}, name)
      }
    }
  })
})
