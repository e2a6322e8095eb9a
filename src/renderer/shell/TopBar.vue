<script setup lang="ts">
import { ChevronDown, FileText, Import, Moon, PanelLeft, Redo2, Search, Sun, Undo2 } from '@lucide/vue'
import { COMMANDS, FILE_MENU } from '../../bridge/commands.ts'
import icon from '../../../resources/icon.svg'
import MenuButton from '../controls/MenuButton.vue'
import { menuItem, runCommand, shortcutOf } from '../state/commands.ts'
import { isDark, toggleTheme } from '../state/theme.ts'
import { useWorkspace } from '../state/workspace.ts'

const workspace = useWorkspace()
const STEPS = [
  { way: 'undo', label: 'Undo', symbol: Undo2 },
  { way: 'redo', label: 'Redo', symbol: Redo2 },
] as const
</script>

<template>
  <header class="row bar">
    <img :src="icon" alt="" width="22" height="22" />
    <MenuButton
      class="quiet name"
      align="start"
      :groups="[...FILE_MENU, ['shortcuts' as const]].map((group) => group.map(menuItem))"
    >
      <span class="clip">{{ workspace.session?.name ?? 'SpikeInfo' }}</span>
      <ChevronDown />
    </MenuButton>
    <button v-if="workspace.session?.isDraft" class="button" @click="runCommand('saveAs')">Save As…</button>
    <template v-if="workspace.session && !workspace.screen">
      <button
        class="button icon"
        aria-label="Sidebar"
        :aria-pressed="workspace.showsSidebar"
        :title="COMMANDS.sidebar.label"
        @click="runCommand('sidebar')"
      >
        <PanelLeft />
      </button>
      <button
        v-for="{ way, label, symbol } in STEPS"
        :key="way"
        class="button icon"
        :aria-label="`${label} the last edit`"
        :title="`${label}: ${workspace.session.history[way] ?? 'nothing'}`"
        :disabled="workspace.session.history[way] === null"
        @click="runCommand(way)"
      >
        <component :is="symbol" />
      </button>
    </template>
    <span class="grow" />
    <button v-if="!workspace.screen" class="button find" @click="runCommand('palette')">
      <Search /><span class="grow clip">Find an analysis, option or recording</span>
      <span class="small" aria-hidden="true">{{ shortcutOf(COMMANDS.palette) }}</span>
    </button>
    <span class="grow" />
    <template v-if="workspace.selected">
      <button class="button quiet" @click="runCommand('importFile')"><Import />Import</button>
      <button class="button quiet" @click="runCommand('report')"><FileText />Report</button>
    </template>
    <button
      class="button icon"
      :aria-label="isDark ? 'Use the light theme' : 'Use the dark theme'"
      @click="toggleTheme"
    >
      <component :is="isDark ? Sun : Moon" />
    </button>
  </header>
</template>

<style scoped>
.bar {
  flex: none;
  gap: 4px;
  height: 42px;
  padding: 0 8px 0 12px;
  border-bottom: 1px solid var(--line);
  background: var(--paper);

  :deep(.name) {
    max-width: min(420px, 24vw);
    font-weight: 600;
  }
}

.find {
  flex: 0 1 360px;
  min-width: 120px;
  border-color: var(--line);
  background: var(--page);
  color: var(--faint);
  font-weight: 400;
}
</style>
