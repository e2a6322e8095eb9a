// The posterior over stimuli after one response, with each picked neuron left out. The last pick is the whole population.
// The first `nodes` rows of the tables make up the ensemble; under jitter, they are the stimuli that the neurons may see.
// Slot 0 is the stimulus that was shown.
import { at, exp, greaterOf, log, setAt, setWholeAt, wholeAt } from './parts/elementary.as'
import { evaluate, full, own, pickBytes, rowOf, screen, setRow, sharesCovariance } from './parts/likelihood.as'

export { logLikelihoods, prepare, setCorrelation, setFactors, setPrecision, setTables, setWorkspace } from './parts/likelihood.as'

let nodes: i32, stride: i32, halvings: i32, logMass: usize, logWidth: usize
let reliefs: usize, matters: usize, taken: usize, peaks: usize, totals: usize, moments: usize, weights: usize
let members: i32, memberMass: usize, offsets: usize, sources: usize, chances: usize, mixed: usize, touched: usize

/** Scouts start `spacing`·2^`levels` nodes apart. `space` is zeroed, and holds 4·picks + 3·(count + 1) doubles. */
export function setEnsemble(count: i32, spacing: i32, levels: i32, masses: usize, widths: usize, space: usize): void {
  nodes = count; stride = spacing; halvings = levels; logMass = masses; logWidth = widths; members = 0
  peaks = space; totals = peaks + pickBytes; moments = totals + pickBytes; weights = moments + pickBytes
  reliefs = weights + pickBytes; matters = reliefs + (usize(count + 1) << 3); taken = matters + (usize(count + 1) << 3)
}

/**
 * Jitter. The ensemble has `count` members with these masses, and the widths given to `setEnsemble`. Node u is seen from
 * the stimuli that `from` lists between `starts[u]` and `starts[u + 1]`, with these `probabilities`. Stimuli past `count`
 * are only ever shown. `space` is zeroed, and holds (count + 1)·(picks + 1) doubles.
 */
export function setBlur(count: i32, masses: usize, starts: usize, from: usize, probabilities: usize, space: usize): void {
  members = count; memberMass = masses; offsets = starts; sources = from; chances = probabilities
  mixed = space; touched = mixed + usize(count + 1) * pickBytes
}

function logJoint(slot: i32): f64 { return at(full, slot) + at(logMass, rowOf(slot)) }
function mattering(slot: i32): bool { return load<bool>(matters + usize(slot)) }
function likeliest(slots: i32): i32 {
  let best = 1
  for (let slot = 2; slot < slots; slot++) if (logJoint(slot) > logJoint(best)) best = slot
  return best
}

/** As `evaluate` from slot 0, but a slot that could not come within `depth` nats of the likeliest gets only a likelihood of 0. */
function evaluateScreened(u: usize, slots: i32, depth: f64): void {
  for (let slot = 1; slot < slots; slot++) setAt(reliefs, slot, screen(u, slot))
  const least = logJoint(likeliest(slots)) - depth
  for (let slot = 0; slot < slots; slot++) {
    if (slot == 0 || logJoint(slot) + at(reliefs, slot) >= least) evaluate(u, slot, slot + 1)
    else setAt(full, slot, -Infinity)
  }
}

/** Marks the slots from 1 on that come within `depth` nats of the likeliest, with any pick left out. */
function markMattering(slots: i32, depth: f64): void {
  const best = likeliest(slots), reference = own + usize(best) * pickBytes
  for (let slot = 1; slot < slots; slot++) {
    const shortfall = logJoint(best) - logJoint(slot) - depth, terms = own + usize(slot) * pickBytes
    let relief = f64x2.splat(0)
    for (let i: usize = 0, end = shortfall > 0 && shortfall < Infinity ? pickBytes : 0; i < end; i += 16) {
      relief = f64x2.pmax(relief, f64x2.sub(v128.load(reference + i), v128.load(terms + i)))
    }
    store<bool>(matters + usize(slot), greaterOf(relief) >= shortfall)
  }
}

/** Gives a node the next slot, unless it has one. Returns the slots used. */
function take(node: i32, slots: i32): i32 {
  if (load<bool>(taken + usize(node))) return slots
  store<bool>(taken + usize(node), true)
  setRow(slots, node)
  return slots + 1
}

/**
 * Evaluates scouts, then nodes half as far apart on either side of those that matter, and from `stride` apart every node.
 * A peak rises at most `margin` above a scout at that spacing, and four times as much at twice it. Returns the slots used.
 */
function explore(response: usize, depth: f64, margin: f64): i32 {
  let slots = 1, gap = stride << halvings, rise = stride == 1 ? 0 : margin * f64(1 << (2 * halvings))
  memory.fill(taken, 0, usize(nodes))
  for (let node = 0; node < nodes; node += gap) slots = take(node, slots)
  slots = take(nodes - 1, slots)
  if (sharesCovariance()) evaluateScreened(response, slots, depth + rise)
  else evaluate(response, 0, slots)
  for (; gap > 1; rise /= 4) {
    const scouts = slots, finer = gap > stride ? gap >> 1 : 1
    markMattering(scouts, depth + rise)
    for (let slot = 1; slot < scouts; slot++) {
      if (!mattering(slot)) continue
      const row = rowOf(slot), first = (max(row - 1, 0) / gap) * gap
      for (let node = first + finer; node < min(row + gap, nodes); node += finer) slots = take(node, slots)
    }
    evaluate(response, scouts, slots)
    gap = finer
  }
  return slots
}

/** For each pick, the greatest log joint. */
function findPeaks(slots: i32): void {
  const end = pickBytes, top = peaks
  for (let i: usize = 0; i < end; i += 16) v128.store(top + i, f64x2.splat(-Infinity))
  for (let slot = 1; slot < slots; slot++) {
    if (!mattering(slot)) continue
    const joint = f64x2.splat(logJoint(slot)), terms = own + usize(slot) * end
    for (let i: usize = 0; i < end; i += 16) v128.store(top + i, f64x2.pmax(v128.load(top + i), f64x2.sub(joint, v128.load(terms + i))))
  }
}

/** For each pick, with x the log joint less its peak: Σeˣ and Σeˣ·(x − ln width), and ln p(r|s) on the same scale. */
function integrate(slots: i32, likelihoods: usize, posterior: usize): void {
  const end = pickBytes, top = peaks, total = totals, moment = moments, last = i32(end >> 3) - 1
  for (let slot = 1; slot < slots; slot++) {
    if (!mattering(slot)) continue
    const joint = f64x2.splat(logJoint(slot)), terms = own + usize(slot) * end, width = f64x2.splat(at(logWidth, rowOf(slot)))
    for (let i: usize = 0; i < end; i += 16) {
      const x = f64x2.sub(f64x2.sub(joint, v128.load(terms + i)), v128.load(top + i))
      const weight = inline.always(exp(x))
      v128.store(total + i, f64x2.add(v128.load(total + i), weight))
      v128.store(moment + i, f64x2.add(v128.load(moment + i), f64x2.mul(weight, f64x2.sub(x, width))))
    }
  }
  for (let p = 0; p <= last; p++) setAt(likelihoods, p, at(full, 0) - at(own, p) - at(top, p))
  for (let slot = 1; slot < slots; slot++) {
    if (mattering(slot)) setAt(posterior, rowOf(slot), at(posterior, rowOf(slot)) + Math.exp(logJoint(slot) - at(top, last)) / at(total, last))
  }
}

/** Adds a slot's likelihood to that of each stimulus from which its node may be seen. One that is only shown goes last. */
function spread(slot: i32, shown: i32): void {
  const end = pickBytes, joint = f64x2.splat(logJoint(slot)), terms = own + usize(slot) * end, weight = weights
  for (let i: usize = 0; i < end; i += 16) {
    v128.store(weight + i, inline.always(exp(f64x2.sub(f64x2.sub(joint, v128.load(terms + i)), v128.load(peaks + i)))))
  }
  for (let k = wholeAt(offsets, rowOf(slot)); k < wholeAt(offsets, rowOf(slot) + 1); k++) {
    const source = wholeAt(sources, k)
    if (source >= members && source != shown) continue
    const member = min(source, members), sum = mixed + usize(member) * end, chance = f64x2.splat(at(chances, k))
    setWholeAt(touched, member, 1)
    for (let i: usize = 0; i < end; i += 16) v128.store(sum + i, f64x2.add(v128.load(sum + i), f64x2.mul(chance, v128.load(weight + i))))
  }
}

/** `integrate`, for the likelihood convolved with the jitter. */
function integrateBlurred(slots: i32, shown: i32, likelihoods: usize, posterior: usize): void {
  const end = pickBytes, total = totals, moment = moments, last = i32(end >> 3) - 1
  for (let slot = 1; slot < slots; slot++) if (mattering(slot)) spread(slot, shown)
  for (let member = 0; member < members; member++) {
    if (!wholeAt(touched, member)) continue
    const sum = mixed + usize(member) * end, mass = f64x2.splat(at(memberMass, member)), width = f64x2.splat(at(logWidth, member))
    for (let i: usize = 0; i < end; i += 16) {
      const weight = f64x2.mul(mass, v128.load(sum + i))
      v128.store(total + i, f64x2.add(v128.load(total + i), weight))
      v128.store(moment + i, f64x2.add(v128.load(moment + i), f64x2.mul(weight, f64x2.sub(inline.always(log(weight)), width))))
    }
  }
  const atShown = mixed + usize(min(shown, members)) * end
  for (let i: usize = 0; i < end; i += 16) v128.store(likelihoods + i, inline.always(log(v128.load(atShown + i))))
  for (let member = 0; member <= members; member++) {
    if (!wholeAt(touched, member)) continue
    const sum = mixed + usize(member) * end
    if (member < members) setAt(posterior, member, at(posterior, member) + (at(memberMass, member) * at(sum, last)) / at(total, last))
    memory.fill(sum, 0, end)
    setWholeAt(touched, member, 0)
  }
}

/**
 * With each pick left out, writes the posterior's entropy and ln p(r|s)/p(r), where s is stimulus `shown`. Adds the whole
 * population's posterior to `posterior`.
 */
export function measure(response: usize, shown: i32, depth: f64, margin: f64, entropies: usize, surprises: usize, posterior: usize): void {
  setRow(0, members > 0 ? 0 : shown)
  const slots = explore(response, depth, margin)
  markMattering(slots, depth)
  findPeaks(slots)
  memory.fill(totals, 0, 2 * pickBytes)
  if (members > 0) integrateBlurred(slots, shown, surprises, posterior)
  else integrate(slots, surprises, posterior)
  for (let i: usize = 0; i < pickBytes; i += 16) {
    const total = v128.load(totals + i), logTotal = inline.always(log(total))
    v128.store(entropies + i, f64x2.sub(logTotal, f64x2.div(v128.load(moments + i), total)))
    v128.store(surprises + i, f64x2.sub(v128.load(surprises + i), logTotal))
  }
}
