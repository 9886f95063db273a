// Random shapes, each with a sender that writes its groups. Unless it shuffles, its order is steady.
import fc from 'fast-check';
import { kind } from '../../src/index.js';

const TAGS = Array.from({ length: 40 }, (_, at) => `t${at}`);
export const kinds = Object.fromEntries(TAGS.map((tag) => [tag, kind.int]));

/** A shape, and a way to make up the tags of a group. `tag` gives the tag of each leaf. */
function planOf(roll, tag, depth, shuffles) {
  const some = (make) => Array.from({ length: 2 + roll(2) }, make);
  const inner = () => planOf(roll, tag, depth - 1 - roll(2), shuffles);
  const named = (s, parts) => Object.fromEntries(parts.map((one, at) => [`n${at}`, one.shape(s)]));
  const inTurn = (parts) => () => parts.flatMap((part) => part.make());
  const optional = (body) => ({
    shape: (s) => s.optional(body.shape(s)),
    make: () => (roll(3) ? body.make() : []),
  });
  function anyOrder(parts, options) {
    const first = roll(parts.length);
    const steady = inTurn([...parts.slice(first), ...parts.slice(0, first)]);
    const shuffled = () =>
      parts.reduce((all, part, at) => all.toSpliced(roll(at + 1), 0, part), []);
    const make = shuffles ? () => inTurn(shuffled())() : steady;
    return { shape: (s) => s.anyOrder(named(s, parts), options), make };
  }

  switch (depth > 0 ? roll(8) : -1) {
    case 0:
    case 1: {
      const parts = some(inner);
      return { shape: (s) => named(s, parts), make: inTurn(parts) };
    }
    case 2: {
      const parts = some(inner);
      return {
        shape: (s) => s.oneOf(named(s, parts)),
        make: () => parts[roll(parts.length)].make(),
      };
    }
    case 3:
      return optional(inner());
    case 4: {
      const [body, min] = [inner(), roll(3)];
      const max = Math.max(min + [0, 1, Infinity][roll(3)], 1);
      return {
        shape: (s) => s.many(body.shape(s), { min, max }),
        make: () => Array.from({ length: Math.min(min + roll(3), max) }, body.make).flat(),
      };
    }
    case 5:
    case 6:
      return anyOrder(some(inner));
    case 7: {
      const leaves = some(() => planOf(roll, tag, 0));
      const parts = leaves.map((leaf) => (roll(4) ? leaf : optional(leaf)));
      return anyOrder(parts, { repeats: 'replace' });
    }
    default: {
      const own = tag();
      return { shape: () => own, make: () => [own] };
    }
  }
}

/** A shape and its records. A record's value is 1,000 times its group's number, plus its index. */
export function senderOf(roll, groups, mayShareTags, shuffles) {
  let used = 0;
  const tag = () => TAGS[mayShareTags && used > 0 && roll(4) === 0 ? roll(used) : used++];
  const { shape, make } = planOf(roll, tag, 1 + roll(3), shuffles);
  const records = Array.from({ length: groups }, (_, group) =>
    make().map((tag, at) => ({ tag, value: group * 1000 + at })),
  ).flat();
  return { shape, records };
}

export const dice = fc
  .infiniteStream(fc.noBias(fc.nat()))
  .map((numbers) => (sides) => numbers.next().value % sides);

/** Each record's value in a group, with the way to it. */
export function leavesOf(value, path = []) {
  if (typeof value === 'number') return [[value, path]];
  if (value === null || typeof value !== 'object') return [];
  if ('tag' in value) return leavesOf(value.value, [...path, value.tag]);
  return Object.entries(value).flatMap(([key, inner]) => leavesOf(inner, [...path, key]));
}

export const numberOf = (value) => Math.floor(value / 1000);

/** Whether a group has just the undamaged records of a clean one, each in the part where it was. */
export function isTrueTo(clean, group, damaged) {
  const leaves = leavesOf(group);
  const wanted = leavesOf(clean[numberOf(leaves[0]?.[0])]).filter(([one]) => !damaged.has(one));
  // An index may change, but two records are in one item only if they were.
  const outline = (all) =>
    all.map(([value, path], at) => [
      value,
      path.map((key) => key.replace(/^\d+$/, '')),
      path.findIndex((key, depth) => key !== all[at - 1]?.[1][depth]),
    ]);
  return leaves.length > 0 && JSON.stringify(outline(leaves)) === JSON.stringify(outline(wanted));
}
