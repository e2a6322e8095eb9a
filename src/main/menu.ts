import type { MenuItemConstructorOptions as Item } from 'electron'
import { ANALYSIS_MENU, type AppCommand, type CommandName, COMMANDS, EDIT_MENU, FILE_MENU } from '../bridge/commands.ts'

const LINE: Item = { type: 'separator' }
const CLIPBOARD: Item[] = [{ role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }]

export function applicationMenu(send: (command: CommandName) => void): Item[] {
  function item(id: CommandName): Item {
    const { label, key, shift }: AppCommand = COMMANDS[id]
    // The page handles the keys itself, as it must in a browser, so here they are only shown.
    const accelerator = key && `CmdOrCtrl+${shift ? 'Shift+' : ''}${key}`
    return { id, label, accelerator, registerAccelerator: false, click: () => send(id) }
  }
  const items = (groups: CommandName[][]) => groups.flatMap((group) => [LINE, ...group.map(item)]).slice(1)
  const isMac = process.platform === 'darwin'
  const application: Item[] = isMac ? [{ role: 'appMenu' }] : []
  return [
    ...application,
    { label: '&File', submenu: [...items(FILE_MENU), LINE, { role: isMac ? 'close' : 'quit' }] },
    { label: '&Edit', submenu: [...items(EDIT_MENU), LINE, ...CLIPBOARD] },
    { label: '&Analysis', submenu: items(ANALYSIS_MENU) },
    {
      label: '&View',
      submenu: [
        item('sidebar'),
        LINE,
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        LINE,
        { role: 'togglefullscreen' },
      ],
    },
    { role: 'help', submenu: [item('shortcuts'), { role: 'about' }] },
  ]
}
