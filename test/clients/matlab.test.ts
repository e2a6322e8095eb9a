import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { toMatlabJson } from '../../src/cli/call/matlab.ts'
import { OCTAVE, ROOT } from '../support/abilities.ts'
import { run } from '../support/cli.ts'
import { hasReference } from '../support/reference.ts'
import { COUNTS, NAIVE, STIMULUS, userProject, V1, V1_INFORMATION } from './support.ts'

async function octave(script) {
  const { at, settings } = userProject()
  writeFileSync(at('script.m'), script)
  const { code, stdout, stderr } = await run(
    OCTAVE,
    ['--norc', '--path', join(ROOT, 'clients/matlab'), 'script.m'],
    settings,
  )
  expect(code, stdout + stderr).toBe(0)
  return stdout
}

it.skipIf(!OCTAVE || !hasReference)('gives the published value for V1', async () => {
  const printed = await octave(`load('${V1}');
    counts = trial_y_full; stimulus = round(trial_x_full * 180 / pi);
    r = spikeinfo('fisher', counts, stimulus, 'pair', [0 30]);
    fprintf('value %.12f', r.pairs(1).biasCorrected)`)
  expect(Number(printed.split('value').at(-1))).toBeCloseTo(V1_INFORMATION, 10)
})

it.skipIf(!OCTAVE)('takes arrays and structs, adds to a session, and raises its own warnings and errors', async () => {
  await octave(`counts = [${COUNTS.join(';')}; 90 90; NaN 1]; stimulus = [${STIMULUS} 2 2];
    trials.state = [repmat({'éveillé'}, 1, 10), {'asleep', 'éveillé'}];
    r = spikeinfo('fisher', counts, stimulus, 'trial_table', trials, 'Where', struct('state', 'éveillé'), ...
      'missing', 'drop-trials', 'session', 'it''s a.spikeinfo', 'period', []);
    assert(r.pairs(1).naive, ${NAIVE}, 1e-12);
    [message, id] = lastwarn;
    assert({message, id}, {r.warnings(end).message, ['spikeinfo:' strrep(r.warnings(end).code, '-', '_')]});
    shown = spikeinfo('show', 'it''s a.spikeinfo');
    assert(shown.analyses(1).result.pairs(1).naive, r.pairs(1).naive);
    try
      spikeinfo('fisher', counts', stimulus);
      error('It was not refused.');
    catch fault
      assert(fault.identifier, 'spikeinfo:bad_arrays');
      assert(~isempty(strfind(fault.message, 'Transpose')));
    end`)
})

it('gives the objects of a list the same fields, and NaN for what is undefined', () => {
  const value = {
    pairs: [
      { a: 1, ci: [0, null] },
      { b: 'null', a: null },
    ],
    none: [],
  }
  expect(toMatlabJson(value)).toBe('{"pairs":[{"a":1,"ci":[0,NaN],"b":NaN},{"a":NaN,"ci":NaN,"b":"null"}],"none":[]}')
})
