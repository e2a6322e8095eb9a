<script setup lang="ts">
import { ArrowDown, ArrowUp } from '@lucide/vue'
import { computed, ref, shallowRef, watch } from 'vue'
import type { Candidate } from '../../service/report/selection.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import ModalDialog from '../controls/ModalDialog.vue'
import { call, save } from '../host/index.ts'
import { useFetched } from '../state/fetched.ts'
import { messageOf, notify } from '../state/notices.ts'

const KINDS = { figure: 'manuscript figure', batch: 'study', analysis: '' }

const emit = defineEmits<{ close: [] }>()

const { value: choices, error } = useFetched(
  () => null,
  () => call('report.choices', {}),
)
const listed = shallowRef<Candidate[]>([])
const ticked = ref<string[]>([])
const details = ref(false)

// What was picked last time comes first, in its order.
watch(choices, (now) => {
  const { candidates = [], saved } = now ?? {}
  const picked =
    saved?.ids.flatMap((id) => candidates.filter((each) => each.id === id)) ??
    candidates.filter(({ isUsual }) => isUsual)
  listed.value = [...picked, ...candidates.filter((each) => !picked.includes(each))]
  ticked.value = picked.map(({ id }) => id)
  details.value = saved?.details ?? false
})

const hasAll = computed(() => ticked.value.length === listed.value.length)
const swap = (at: number) => (listed.value = listed.value.toSpliced(at, 2, listed.value[at + 1], listed.value[at]))

async function submit(): Promise<void> {
  const selection = {
    ids: listed.value.map(({ id }) => id).filter((id) => ticked.value.includes(id)),
    details: details.value,
  }
  const report = await call('export.report', { selection })
  // A session that cannot be written to still gives its report.
  await call('report.choose', { selection }).catch((fault: unknown) =>
    notify(`The choice is not kept. ${messageOf(fault)}`),
  )
  emit('close')
  await save(report)
}
</script>

<template>
  <ModalDialog
    title="Report"
    description="One file with the findings of what you pick, in this order, then their figures, and one methods section."
    :width="640"
    @close="emit('close')"
    @submit="submit"
  >
    <CalloutBox v-if="error" tone="error">{{ error }}</CalloutBox>
    <p v-else-if="choices && listed.length === 0" class="faint">
      There is nothing to report yet. Run an analysis first.
    </p>
    <label v-if="listed.length > 1" class="check"
      ><input
        type="checkbox"
        :checked="hasAll"
        @change="ticked = hasAll ? [] : listed.map(({ id }) => id)"
      />Everything</label
    >
    <div class="list">
      <div v-for="({ id, name, subject, owner }, i) in listed" :key="id" class="row">
        <label class="check grow"
          ><input v-model="ticked" type="checkbox" :value="id" />{{ name
          }}<span class="faint small clip">{{ subject ?? KINDS[owner] }}</span></label
        >
        <button
          type="button"
          class="button icon"
          :aria-label="`Move ${name} up`"
          :disabled="i === 0"
          @click="swap(i - 1)"
        >
          <ArrowUp />
        </button>
        <button
          type="button"
          class="button icon"
          :aria-label="`Move ${name} down`"
          :disabled="i === listed.length - 1"
          @click="swap(i)"
        >
          <ArrowDown />
        </button>
      </div>
    </div>
    <label class="check"
      ><input v-model="details" type="checkbox" />Add all their other tables and figures, as an appendix</label
    >
    <template #actions><button class="button primary" :disabled="ticked.length === 0">Save…</button></template>
  </ModalDialog>
</template>

<style scoped>
.list {
  max-height: 46vh;
  padding: 4px 8px;
  overflow-y: auto;
  border: 1px solid var(--line);
  border-radius: var(--radius);

  > .row {
    gap: 0;
  }
}
</style>
