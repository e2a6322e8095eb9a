<script setup lang="ts">
import { shallowRef } from 'vue'
import type { BlockPlace } from '../../figures/composition.ts'
import CalloutBox from '../controls/CalloutBox.vue'
import ModalDialog from '../controls/ModalDialog.vue'
import { call } from '../host/index.ts'
import { useFetched } from '../state/fetched.ts'

/** `room` is how many more panels the figure can take. */
const { room } = defineProps<{ room: number }>()
const emit = defineEmits<{ close: []; add: [places: BlockPlace[]] }>()

const { value: pages, error } = useFetched(
  () => null,
  () => call('figure.candidates', {}),
)
const chosen = shallowRef<BlockPlace[]>([])

function toggle(place: BlockPlace): void {
  chosen.value = chosen.value.includes(place) ? chosen.value.filter((each) => each !== place) : [...chosen.value, place]
}

function submit(): void {
  emit('add', chosen.value)
  emit('close')
}
</script>

<template>
  <ModalDialog
    title="Add panels"
    description="They are added in the order that you tick them. For another neuron or pair, choose it on its page, and add the figure from its own menu there."
    :width="640"
    @close="emit('close')"
    @submit="submit"
  >
    <CalloutBox v-if="error" tone="error">{{ error }}</CalloutBox>
    <p v-else-if="pages?.length === 0" class="faint">
      The session has no figures yet. Run an analysis or a study first.
    </p>
    <div v-for="({ name, subject, figures }, i) in pages" :key="i" role="group" :aria-label="name">
      <h3>
        {{ name }} <span class="faint small">{{ subject }}</span>
      </h3>
      <label v-for="{ title, place } in figures" :key="place.block" class="check">
        <input
          type="checkbox"
          :checked="chosen.includes(place)"
          :disabled="chosen.length >= room && !chosen.includes(place)"
          @change="toggle(place)"
        />{{ title }}
      </label>
    </div>
    <template #actions><button class="button primary" :disabled="chosen.length === 0">Add</button></template>
  </ModalDialog>
</template>

<style scoped>
.check {
  display: flex;
}
</style>
