import { strToU8, zipSync } from 'fflate'

/** A .npy file, of one dimension unless a shape is given. */
export function npy(descr, values, shape = [values.length]) {
  const header = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${shape.join(', ')},), }`.padEnd(117) + '\n'
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\0\x76\0${header}`, 'latin1'), new Uint8Array(values.buffer)])
}

function sheetXml(rows) {
  const cell = (value, row, column) => {
    const place = `r="${String.fromCharCode(65 + column)}${row + 1}"`
    if (value === null) return ''
    return typeof value === 'number'
      ? `<c ${place}><v>${value}</v></c>`
      : `<c ${place} t="inlineStr"><is><t>${value}</t></is></c>`
  }
  const body = rows.map(
    (values, i) => `<row r="${i + 1}">${values.map((value, j) => cell(value, i, j)).join('')}</row>`,
  )
  return `<worksheet><sheetData>${body.join('')}</sheetData></worksheet>`
}

/** A workbook from each sheet's rows, or its XML. */
export function xlsx(sheets, level = 6) {
  const names = Object.keys(sheets)
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'
  const each = (write) => names.map((name, i) => write(name, i + 1)).join('')
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="${type}"><sheets>${each((name, i) => `<sheet name="${name}" sheetId="${i}" r:id="r${i}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, i) => `<Relationship Id="r${i}" Type="${type}/worksheet" Target="worksheets/sheet${i}.xml"/>`)}</Relationships>`,
  }
  Object.values(sheets).forEach((rows, i) => {
    parts[`xl/worksheets/sheet${i + 1}.xml`] = typeof rows === 'string' ? rows : sheetXml(rows)
  })
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), {
    level,
    mtime: '2000-01-01',
  })
}
