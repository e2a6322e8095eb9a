import { call } from '../host/index.ts'
import { useFetched } from './fetched.ts'
import { useWorkspace } from './workspace.ts'

/** What can be chosen of a recording or model, asked again when it has been edited. */
export function useVocabulary(inputId: () => string | null | undefined) {
  const workspace = useWorkspace()
  const input = () => workspace.inputs.find(({ id }) => id === inputId())
  return useFetched(
    () => [input()?.id, input()?.edition],
    async () => {
      const id = input()?.id
      return id === undefined ? undefined : call('input.vocabulary', { id })
    },
  )
}
