import { type InjectionKey, reactive, ref, watch } from 'vue'

export interface Fold {
  isOpen(): boolean
  toggle(): void
}

/** Given by a page to each card that can be folded down to its heading. */
export const FOLD: InjectionKey<Fold> = Symbol('fold')

/** The parts that the user has opened or closed, by page and block, for as long as the window is open. */
export const chosenFolds = reactive(new Map<string, boolean>())

/** For those who would rather scroll than click. */
export const unfoldsAll = ref(localStorage.getItem('unfold') === 'all')

watch(unfoldsAll, (all) => {
  chosenFolds.clear()
  localStorage.setItem('unfold', all ? 'all' : 'answer')
})
