import { InputError } from '../../core/errors.ts'
import { shellCommand, shellWord } from '../shell.ts'
import type { Plan } from '../store/batches.ts'
import type { Design } from '../study/design.ts'
import type { Member } from './members.ts'
import { batchIdOf } from './run.ts'

/** Slurm's own default for MaxArraySize. Task numbers must be below it. */
export const USUAL_ARRAY_SIZE = 1001

function wordsFor({ files: [file, ...companions], member, stem, labels }: Member): string[] {
  return [
    file,
    ...(member < 0 ? [] : ['--member', String(member)]),
    `--name=${stem}`,
    ...(Object.keys(labels).length > 0 ? ['--labels', JSON.stringify(labels)] : []),
    ...companions.flatMap((companion) => ['--companion', companion]),
  ]
}

/**
 * A job-array script with a task for each recording or, if the cluster allows fewer, for every few. Each task writes its
 * own session, so none waits for another.
 */
export function slurmScript(plan: Plan, members: Member[], design?: Design, arraySize = USUAL_ARRAY_SIZE): string {
  if (members.length === 0)
    throw new InputError('nothing-to-run', 'There is no file left for a cluster to read. Add some.')
  const parts = `parts-${batchIdOf(plan).slice(0, 8)}`
  const tasks = Math.min(members.length, arraySize)
  const cases = members.map((member, place) => `    ${place}) recording=(${shellCommand(wordsFor(member))}) ;;`)
  return `#!/bin/bash
#SBATCH --job-name=spikeinfo
#SBATCH --array=0-${tasks - 1}
#SBATCH --cpus-per-task=1
#SBATCH --output=spikeinfo-%A_%a.log
#
# Submit this with sbatch, adding your cluster's --time, --mem and --partition. Submitting it again resumes.
# If spikeinfo is not on the nodes' PATH, set SPIKEINFO to its full path. When all tasks have ended, run:
#
#   spikeinfo merge ${parts}/*.spikeinfo --session batch.spikeinfo --out batch.csv
#
# If Slurm refuses the array as too large, lower both --array and "tasks" to suit its MaxArraySize.

set -euo pipefail

tasks=${tasks}
plan=${shellWord(JSON.stringify({ ...plan, design: design && { ...design, expected: members.length } }))}

mkdir -p ${parts}
status=0
for ((place = SLURM_ARRAY_TASK_ID; place < ${members.length}; place += tasks)); do
  case "$place" in
${cases.join('\n')}
  esac
  "\${SPIKEINFO:-spikeinfo}" batch "\${recording[@]}" --plan - --threads "\${SLURM_CPUS_PER_TASK:-1}" \\
    --session "${parts}/part-$SLURM_ARRAY_TASK_ID.spikeinfo" <<<"$plan" || status=$?
done
exit "$status"
`
}
