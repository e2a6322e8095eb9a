import { type BlockPlace, MOST_PANELS } from '../../figures/composition.ts'
import type { MenuItem } from '../controls/menu.ts'
import { call } from '../host/index.ts'
import { notify } from '../state/notices.ts'
import { useWorkspace } from '../state/workspace.ts'

/** The ways to make a figure of some page into a panel. The user stays on that page, to add more. */
export function addingMenu(place: BlockPlace): MenuItem[] {
  const workspace = useWorkspace()
  const announce = (id: string, name: string) =>
    notify(`Added to ${name}.`, { action: { label: 'Show', run: () => workspace.select(id) } })
  const existing = (workspace.session?.figures ?? []).map(({ id, name, composition }) => ({
    label: `Add to ${name}`,
    disabled: composition.panels.length >= MOST_PANELS,
    async run() {
      await call('figure.edit', { id, composition: { ...composition, panels: [...composition.panels, { place }] } })
      announce(id, name)
    },
  }))
  const create = async () => announce(await call('figure.create', { places: [place] }), 'a new manuscript figure')
  return [...existing, { label: 'Add to a New Manuscript Figure', run: create }]
}
