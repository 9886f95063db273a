// Random shapes, each with a regular expression over the tags.
import fc from 'fast-check';
import { kind, sequence } from '../../src/index.js';

export const TAGS = [...'abcdefg'];
export const kinds = Object.fromEntries(TAGS.map((tag) => [tag, kind.int]));
export const entriesOf = (tags) => Array.from(tags, (tag, value) => ({ tag, value }));
const numbered = (parts) => Object.fromEntries(parts.map((part, at) => [`n${at}`, part]));

/** Each plan has its shape, its pattern, and a way to make up a string that fits. */
const { plan } = fc.letrec((tie) => ({
  plan: fc.oneof(
    { maxDepth: 3, depthSize: 'large' },
    fc.constantFrom(...TAGS).map((tag) => ({ shape: () => tag, source: tag, make: () => tag })),
    fc.array(tie('plan'), { minLength: 1, maxLength: 3 }).map((parts) => ({
      shape: (s) => numbered(parts.map((part) => part.shape(s))),
      source: parts.map(({ source }) => source).join(''),
      make: (roll) => parts.map((part) => part.make(roll)).join(''),
    })),
    fc.array(tie('plan'), { minLength: 2, maxLength: 2 }).map((parts) => ({
      shape: (s) => s.oneOf(numbered(parts.map((part) => part.shape(s)))),
      source: `(?:${parts.map(({ source }) => source).join('|')})`,
      make: (roll) => parts[roll(2)].make(roll),
    })),
    tie('plan').map((body) => ({
      shape: (s) => s.optional(body.shape(s)),
      source: `(?:${body.source})?`,
      make: (roll) => (roll(2) ? body.make(roll) : ''),
    })),
    fc.tuple(tie('plan'), fc.nat(2), fc.constantFrom(0, 1, Infinity)).map(([body, min, more]) => {
      const max = Math.max(min + more, 1);
      return {
        shape: (s) => s.many(body.shape(s), { min, max }),
        source: `(?:${body.source}){${min},${max === Infinity ? '' : max}}`,
        make: (roll) =>
          Array.from({ length: Math.min(min + roll(3), max) }, () => body.make(roll)).join(''),
      };
    }),
  ),
}));

export function defined({ shape }, over = kinds) {
  try {
    return sequence(over, shape);
  } catch (error) {
    if (error.code !== 'USAGE') throw error;
  }
}

const edits = fc.array(fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom('', ...TAGS)), {
  maxLength: 2,
});

/** A sequence, its pattern, and `count` groups for it that are perhaps damaged. */
export const cases = (count) =>
  fc
    .tuple(
      plan.filter((one) => defined(one)),
      fc.infiniteStream(fc.nat()),
      edits,
    )
    .map(([chosen, dice, changes]) => {
      const roll = (sides) => dice.next().value % sides;
      const tags = [...Array.from({ length: count }, () => chosen.make(roll)).join('')];
      for (const [at, cut, tag] of changes) tags.splice(at % (tags.length + 1), cut, ...tag);
      return { own: defined(chosen), source: chosen.source, tags: tags.join('') };
    });

export const valuesIn = (value) =>
  typeof value === 'number'
    ? [value]
    : typeof value === 'object'
      ? Object.values(value ?? {}).flatMap(valuesIn)
      : [];
