import { dirname, join } from 'node:path'
import { zipSync } from 'fflate'
import * as h5 from 'h5wasm/node'
import { expect, it } from 'vitest'
import { readFolder } from '../../../src/formats/readers/folders.ts'
import { COUNTS, csv, expectRecording, expectRefusal, scratch, STIMULI, write } from '../support.ts'

const binary = (start) => Buffer.from(start.padEnd(300, '\0'), 'latin1')

it.each([
  ['a.plx', binary('PLEX'), /Plexon file.*as \.nex/],
  ['a.nev', binary('NEURALEV'), /Blackrock.*NWB/],
  ['a.ntt', binary('######## Neuralynx Data File Header'), /Neuralynx.*as \.nex/],
  ['a.smr', binary('\x06\0(C) CED 87'), /Spike2.*as \.mat/],
  ['a.tif', binary('II*\0'), /pictures and no traces.*suite2p/],
  ['a.isxd', binary('\x01'), /Inscopix.*as CSV/],
  ['a.imec0.ap.bin', binary('\x01'), /SpikeGLX.*Sort it/],
  ['a.zarr.zip', zipSync({ 'a/.zgroup': new Uint8Array(2) }), /Zarr store.*export/],
])('names what %s is, and the way from it', (name, content, message) =>
  expectRefusal(write(name, content), {}, message),
)

it.each([
  ['a.nwb.zarr/.zgroup', /Zarr store/],
  ['b.zarr/zarr.json', /Zarr store/],
  ['block/a.tsq', /TDT block/],
])('names the folder of %s', (name, message) =>
  expect(readFolder(dirname(write(name, '{}')), {})).rejects.toThrow(message),
)

it.each(['PLEXON_1', 'PAR1', 'NEX1', 'ABF 1', 'BZh9'])('reads a table whose first heading is %s', (heading) => {
  const rows = COUNTS.map((counts, trial) => [...counts, STIMULI[trial]])
  return expectRecording(write('table.csv', csv([[heading, 'b', 'c', 'd', 'e', 'stimulus'], ...rows])))
})

it('names the file that an HDF5 link leads to', async () => {
  await h5.ready
  const path = join(scratch, 'linked.h5')
  const file = new h5.File(path, 'w')
  file.create_external_link('day1.h5', '/counts', 'counts')
  file.close()
  await expectRefusal(path, {}, /link to another file, day1\.h5 \(\/counts\).*open that file/)
})
