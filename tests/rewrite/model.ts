// What `rewrite` means, with no thought for speed. A step is 'start', 'end', or { fits, min?, while? }.

export class Ambiguous extends Error {}
export class Endless extends Error {}

/** The tuple of a rule's run at this index. No stretch goes back past `floor`. */
function runAt(items, index, steps, { floor, isStart }) {
  const tuple = [];
  let at = index;
  for (const [n, step] of steps.entries()) {
    if (step === 'start' || step === 'end') {
      if (step === 'start' ? !isStart : at < items.length) return undefined;
      continue;
    }
    const fitsAt = (place) => place < items.length && step.fits(items[place]);
    if (step.min === undefined) {
      if (!fitsAt(at)) return undefined;
      tuple.push(items[at++]);
      continue;
    }
    const joinsAt = (place) =>
      fitsAt(place - 1) && fitsAt(place) && (step.while?.(items[place - 1], items[place]) ?? true);
    if (n === 0 && at > floor && joinsAt(at)) return undefined;
    const taken = [];
    while (taken.length === 0 ? fitsAt(at) : joinsAt(at)) {
      for (const later of steps.slice(n + 1)) {
        if (later.fits?.(items[at])) throw new Ambiguous();
        if (later.min !== 0) break;
      }
      taken.push(items[at++]);
    }
    if (taken.length < step.min) return undefined;
    tuple.push(taken);
  }
  return tuple;
}

function firstAt(items, index, rules, place) {
  for (const { steps, guard, handler } of rules) {
    const tuple = runAt(items, index, steps, place);
    if (tuple && (guard?.(tuple) ?? true)) return { tuple, handler, length: tuple.flat().length };
  }
}

/** The leftmost place, the first rule there, and again from the start. */
export function untilSettled(given, rules, maxRewrites) {
  const items = [...given];
  for (let index = 0, count = 0; index < items.length; index++) {
    const found = firstAt(items, index, rules, { floor: 0, isStart: index === 0 });
    if (!found) continue;
    if (++count > maxRewrites) throw new Endless();
    items.splice(index, found.length, ...[found.handler(found.tuple)].flat());
    index = -1;
  }
  return items;
}

export function inOnePass(items, rules) {
  const written = [];
  for (let index = 0, floor = 0; index < items.length;) {
    const found = firstAt(items, index, rules, { floor, isStart: index === 0 });
    if (found) {
      written.push(...[found.handler(found.tuple)].flat());
      floor = index += found.length;
    } else written.push(items[index++]);
  }
  return written;
}
