import { expect, it } from 'vitest'
import { parseStudyTable } from '../../src/service/study/table-file.ts'

it.each([
  ['commas', 'file,animal\n"a, b.csv",007\n'],
  ['semicolons, as Excel saves them in Europe', 'sep=;\nFile;animal\na, b.csv;007\n;\n'],
  ['a title above its header', 'Cohort 1,\nfile,animal\n"a, b.csv",007\n'],
  ['tabs, a comment and a row index', '# cohort 1\n\tfile\tanimal\n0\ta, b.csv\t 007 \n'],
])('a study’s table with %s keeps its cells as typed', (_name, text) => {
  expect(parseStudyTable('t.csv', text)).toEqual([{ file: 'a, b.csv', labels: { animal: '007' } }])
})

it('takes R’s NA for an empty cell, and not for an animal', () => {
  expect(parseStudyTable('t.csv', 'file,animal\na.csv,NA')[0].labels).toEqual({ animal: '' })
})

it.each([
  ['', 'It is empty'],
  ['path,animal\na.csv,1', 'Its columns are path'],
  ['file,animal\n', 'lists no recording'],
  ['file,animal\na.csv,1\n,2', 'names no file in row 2'],
  ['file,day,day\na.csv,1,2', 'two columns called "day"'],
  ['file,animal\na.csv,1,2', 'more cells than columns in row 1'],
])('%j is refused', (text, cause) => expect(() => parseStudyTable('t.csv', text)).toThrow(cause))
