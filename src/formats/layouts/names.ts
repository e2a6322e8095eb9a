import type { TimeUnit } from '../recipe.ts'

// What the names that labs give their variables and columns suggest. Names only rank guesses: a hint overrides them all.

/** `StimOnset_ms` as `stim onset ms`. */
function spaced(name: string): string {
  return name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim()
    .toLowerCase()
}

const matching = (pattern: RegExp) => (named: { name: string }) => pattern.test(spaced(named.name))
const ID = '( ?(ids?|idx|index|no|nr|num|number|seq|names?|labels?))?'
const UNIT = '( (in )?(s|sec|seconds|ms|msec|us|usec|µs|samples?))?'

export const isNumbered = ({ name }: { name: string }) => /\d/.test(name) && !/\S\(\d+\)$/.test(name)

export const isCalledStimulus = matching(/^stimulus$/)

export const namesStimulus = matching(
  /\b(stim|stimulus|stimuli|cond|conds|conditions?|dirs?|directions?|oris?|orientations?|angles?|theta|targets?|labels?|images?|grats?|gratings?|heading|frequency|odou?r|category|class)(\b|\d)/,
)

/** These words are used of neurons as often as of trials. */
const namesAnyKind = matching(/\b(labels?|category|class)(\b|\d)/)

export const surelyNamesStimulus = (named: { name: string }) =>
  namesStimulus(named) && !namesAnyKind(named) && !namesNeuronFact(named)

export const namesTrialFact = matching(
  /\b(trials?|contrast|sf|tf|phase|speed|size|coherence|block|session|run|date|subject|animal|mouse|monkey|choice|correct|outcome|reward|rt|reaction|pupil|running|laser|opto|attention|duration|element)(\b|\d)/,
)

const namesRowNumbers = matching(
  new RegExp(`^(((trial|row|sweep)s?|rep|repeat|repetition)${ID}|index|idx|id|unnamed[ \\d]+|level \\d|)$`),
)

/** A column that only counts rows, such as the index that pandas or R writes, and renames each time that it is read back. */
export const namesCounter = (named: { name: string }) => namesRowNumbers(named) || /^(X|\.\.)\.\d$/.test(named.name)

export const namesTrialId = matching(new RegExp(`^(trial|sweep)s?${ID}$`))

export const namesNeuronId = matching(
  new RegExp(
    `^((spike )?(neuron|unit|cell|cluster|clu|channel|roi|template)s?${ID}|sort( ?code)?|columns|ids|variable)$`,
  ),
)

/** A place on a probe, within which units may be numbered afresh. */
export const namesSite = matching(new RegExp(`^(channel|chan|ch|electrode|elec|tetrode|tt|shank|probe)s?${ID}$`))

export const namesNeuronFact = matching(
  /\b(neurons?|units?|cells?|clusters?|channels?|rois?|tetrodes?|electrodes?|depths?|areas?|regions?|layers?|quality|contamination|snr|columns|pref|preferred|tuning)\b/,
)

export const namesResponse = matching(
  /^((spike |n |num |firing )?(counts?|rates?|spikes)|responses?|resp|value|activity|fr|dff|nspikes)( hz)?$/,
)

export const namesSpikeTimes = matching(
  new RegExp(`^((spike|spk)s? ?(times?|time ?stamps?|trains?)|times?|time ?stamps?|st|ts|t)${UNIT}$`),
)

export const mentionsSpikes = matching(/spike|spk/)

export const surelyNamesSpikeTimes = matching(/(spike|spk)s? ?time/)

export const mentionsResponses = matching(/spike|spk|count|resp|raster|psth|\b(rates?|activity|fr|dff)\b/)

export const mentionsEvents = matching(/event|trig|ttl|onset|stim|cond|trial|lick/)

export const namesBinTimes = matching(
  new RegExp(
    `^(t|tt|taxis|edges|times?|time ?(axis|stamps|points|bins?|vec|vector)|bins?|bin ?(times|cent(er|re)s|edges))${UNIT}$`,
  ),
)

export const namesOnset = matching(
  new RegExp(`onsets?\\b|\\b(start|stim ?on|t ?on|trigger)|^(event |stim |stimulus )?(times?|time ?stamps?)${UNIT}$`),
)

export const namesStimulusOnset = matching(/\bstim(ulus)? ?(on|onsets?|start|times?)\b/)

/** A column of frame numbers. */
export const namesFrames = matching(new RegExp(`(^| )frames?${ID}$`))

export const namesFrameTimes = (named: { name: string }) =>
  namesBinTimes(named) || matching(new RegExp(`(^| )(times?|time ?stamps?|ts|clock)${UNIT}( cell status)?$`))(named)

export const namesFrameRate = matching(/^(fs|fr|fps|(frame|sample|sampling|imaging) ?(rate|freq|frequency))( hz)?$/)

export const mentionsTraces = matching(
  /\b(f|c|df ?(o|over)? ?f0?|traces?|fluo\w*|calcium|ca|deconv\w*|spks?|spikes|activity)\b/,
)

/** A stretch of a session whose clock may start from zero. */
export const namesSegment = matching(
  new RegExp(`^(segment|seg|block|session|run|file|epoch|part|recording|day)s?${ID}$`),
)

/** What the animal did, as against what it was shown. */
export const namesBehaviour = matching(
  /\b(choice|correct|outcome|reward|rewarded|rt|reaction|response|report|licks?|pupil|running|hit)(\b|\d)/,
)

export const namesEnd = matching(/\b(stop|end)\b|offsets?\b|\bstim ?off/)

/** Any column of event times. */
export const namesTime = (named: { name: string }) =>
  namesOnset(named) || namesEnd(named) || matching(/\b(times?|time ?stamps?)\b|^t$/)(named)

/** The unit that a name such as `onset_ms` states. */
export function unitIn({ name }: { name: string }): TimeUnit | undefined {
  const last = spaced(name).split(' ').slice(1).at(-1) ?? ''
  if (/^(s|sec|secs|seconds)$/.test(last)) return 's'
  if (/^(ms|msec|milliseconds)$/.test(last)) return 'ms'
  if (/^(us|usec|[µμ]s|microseconds)$/.test(last)) return 'us'
  return /^samples?$/.test(last) ? 'samples' : undefined
}
