import { randomUUID } from 'node:crypto'
import { isDeepStrictEqual } from 'node:util'
import type { Input, Product, RecordingInput } from '../../analyses/kit/analysis.ts'
import { InputError } from '../../core/errors.ts'
import { type ModelFile, parseModelFile } from '../../core/models/model-file.ts'
import { type Preparation, preparationSchema } from '../../core/recording/preparation.ts'
import type { Job } from '../pool/job.ts'
import { finishDataset, readDataset, type Source, sourcesOf, writeDataset } from '../store/datasets.ts'
import { definitionOf, findInput, insertInput, listInputs, recipeOf, type StoredRecipe } from '../store/inputs.ts'
import type { Store } from '../store/store.ts'
import { tasks } from '../tasks/inputs.ts'

/** Recordings stay in memory, most recently used first, up to these. The last one used always stays. */
const KEPT_BYTES = 2 ** 29
const KEPT_RECORDINGS = 8

export interface NewRecording extends Pick<RecordingInput, 'dataset' | 'recording'> {
  name: string
  recipe: StoredRecipe
  sources: Source[]
}

/** The recordings and models of a session: adds them to the file, and brings them into memory. */
export class Library {
  private readonly store: Store
  private readonly loaded = new Map<string, RecordingInput>()

  constructor(store: Store) {
    this.store = store
  }

  async input(job: Job, id: string | null): Promise<Input> {
    if (id === null) return { type: 'nothing' }
    return findInput(this.store, id).type === 'model'
      ? { type: 'model', model: this.model(id) }
      : this.recording(job, id)
  }

  model(id: string): ModelFile {
    const { name } = findInput(this.store, id)
    const json = this.store.parse(
      definitionOf(this.store, id),
      { safeParse: (data) => ({ success: true, data }) },
      name,
    )
    return parseModelFile(json, name)
  }

  async recording(job: Job, id: string): Promise<RecordingInput> {
    const { datasetId, name } = findInput(this.store, id)
    if (datasetId === null) throw new InputError('wrong-input', `${name} is a model. Choose a recording.`)
    const { preparation } = recipeOf(this.store, id)
    let input = this.loaded.get(id)
    if (!input || !isDeepStrictEqual(input.preparation, preparation)) {
      const stage = { label: 'Opening the recording', span: [0, 0] as [number, number] }
      const read = () => readDataset(this.store, datasetId, () => job.report(stage.label, 0))
      const dataset = input?.dataset ?? (await job.run(tasks.unpack, await read(), stage))
      const recording = await job.run(tasks.prepare, { dataset, preparation }, stage)
      input = { type: 'recording', dataset, preparation, recording }
    }
    this.keep(id, input)
    return input
  }

  provenanceOf(id: string): { sources: Source[]; recipe: StoredRecipe } {
    return {
      sources: sourcesOf(this.store, findInput(this.store, id).datasetId ?? ''),
      recipe: recipeOf(this.store, id),
    }
  }

  /** `alongside` runs in the transaction that adds the recording. */
  async addRecording(job: Job, added: NewRecording, alongside?: (id: string) => void): Promise<string> {
    const packed = await job.run(tasks.pack, added.dataset, { label: 'Saving' })
    const datasetId = randomUUID()
    try {
      await writeDataset(this.store, { id: datasetId, sources: added.sources, ...packed }, (fraction) =>
        job.report('Saving', fraction),
      )
    } catch (error) {
      // Unmarked, the part that was written is swept up when the session closes.
      if (job.isCancelled && this.store.isOpen) finishDataset(this.store, datasetId)
      throw error
    }
    return this.insertRecording(job, datasetId, added, alongside)
  }

  /** Like `addRecording`, unless the session already has the same files read by the same recipe. */
  async findOrAddRecording(job: Job, added: NewRecording): Promise<string> {
    const same = listInputs(this.store).find(
      ({ id, datasetId }) =>
        datasetId !== null &&
        added.sources.length > 0 &&
        isDeepStrictEqual(sourcesOf(this.store, datasetId), added.sources) &&
        definitionOf(this.store, id) === JSON.stringify(added.recipe),
    )
    if (!same) return this.addRecording(job, added)
    this.keep(same.id, {
      type: 'recording',
      dataset: added.dataset,
      recording: added.recording,
      preparation: added.recipe.preparation,
    })
    return same.id
  }

  /** Adds a recording made from the same data by other choices. The original stays as it is. */
  async adjust(job: Job, id: string, name: string, preparation: Preparation): Promise<string> {
    const { dataset } = await this.recording(job, id)
    const recording = await job.run(tasks.prepare, { dataset, preparation })
    const recipe = { ...recipeOf(this.store, id), preparation }
    return this.insertRecording(job, findInput(this.store, id).datasetId, { name, dataset, recording, recipe })
  }

  addModel(name: string, model: ModelFile): string {
    const id = randomUUID()
    insertInput(this.store, { id, type: 'model', name, datasetId: null, summary: 'Encoding model' }, model)
    return id
  }

  /** Like `addModel`, unless the session already has this very model. */
  findOrAddModel(name: string, model: ModelFile): string {
    const same = listInputs(this.store).find(({ id }) => definitionOf(this.store, id) === JSON.stringify(model))
    return same?.id ?? this.addModel(name, model)
  }

  async addProduct(job: Job, product: Product): Promise<string> {
    if (product.type === 'model') return this.addModel(product.name, product.model)
    const { name, dataset } = product
    const preparation = preparationSchema.parse(product.preparation)
    const recording = await job.run(tasks.prepare, { dataset, preparation })
    return this.addRecording(job, {
      name,
      dataset,
      recording,
      recipe: { version: 1, layout: null, preparation },
      sources: [],
    })
  }

  private async insertRecording(
    job: Job,
    datasetId: string | null,
    { name, dataset, recording, recipe }: Omit<NewRecording, 'sources'>,
    alongside?: (id: string) => void,
  ): Promise<string> {
    const id = randomUUID()
    const summary = (await job.run(tasks.summarise, recording)).text
    this.store.transaction(() => {
      insertInput(this.store, { id, type: 'recording', name, datasetId, summary }, recipe)
      if (datasetId !== null) finishDataset(this.store, datasetId)
      alongside?.(id)
    })
    this.keep(id, { type: 'recording', dataset, recording, preparation: recipe.preparation })
    return id
  }

  private keep(id: string, input: RecordingInput): void {
    this.loaded.delete(id)
    let bytes = input.recording.responses.data.byteLength
    for (const [age, [other, { recording }]] of [...this.loaded].reverse().entries()) {
      bytes += recording.responses.data.byteLength
      if (bytes > KEPT_BYTES || age + 1 >= KEPT_RECORDINGS) this.loaded.delete(other)
    }
    this.loaded.set(id, input)
  }
}
