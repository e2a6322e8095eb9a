import { onBeforeUnmount, onMounted, type Ref, watch } from 'vue'
import { useWorkspace } from '../state/workspace.ts'

const CONTROLS = 'input, select, textarea'

/** Takes the user to the option that the palette was asked for, by its label, once the column has drawn it. */
export function useSeeking(column: Readonly<Ref<HTMLElement | null>>): void {
  const workspace = useWorkspace()

  function seek(): void {
    const { sought } = workspace
    if (sought === null || !column.value) return
    const labels = [...column.value.querySelectorAll<HTMLElement>('label, h2, .heading > span')]
    const label = labels.find(({ textContent }) => textContent.trim().replace(/ \(.*\)$/, '') === sought)
    if (!label) return
    workspace.sought = null
    label.closest('details')?.setAttribute('open', '')
    const follows = (control: Element) => label.compareDocumentPosition(control) & Node.DOCUMENT_POSITION_FOLLOWING
    ;[...column.value.querySelectorAll<HTMLElement>(CONTROLS)].find(follows)?.focus({ preventScroll: true })
    label.scrollIntoView({ block: 'center' })
  }

  const observer = new MutationObserver(seek)
  onMounted(() => {
    if (column.value) observer.observe(column.value, { childList: true, subtree: true })
    seek()
  })
  onBeforeUnmount(() => observer.disconnect())
  watch(() => workspace.sought, seek, { flush: 'post' })
}
