// The inputs. They are seeded, so that every process builds the same ones.
import { Readable } from 'node:stream';
import { Chain, kind } from '../dist/index.js';

function* randoms(count) {
  let state = 73;
  for (let n = 0; n < count; n++) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    yield state / 2 ** 32;
  }
}

/** `count` entries with tags in random order. `makers` gives each tag's value from a number. */
export function randomEntries(count, makers) {
  const choices = Object.entries(makers);
  return Array.from(randoms(count), (random, n) => {
    const [tag, make] = choices[Math.floor(random * choices.length)];
    return { tag, value: make(n % 1000) };
  });
}

export const kinds = {
  int: kind.int,
  float: kind.float,
  string: kind.string,
  boolean: kind.boolean,
};

const WORDS = ['hall', 'kitchen', 'roof terrace'];

export const entries = (count) =>
  randomEntries(count, {
    int: (n) => n,
    float: (n) => n + 0.25,
    string: (n) => WORDS[n % 3],
    boolean: (n) => n % 2 === 0,
  });

export const chainOf = (all) => Chain.from(kinds, all);

/** The right answer for every contender that adds up the entries. */
export const total = (all) =>
  [...all].reduce((sum, { value }) => sum + (value.length ?? +value), 0);

export function sumBySwitch(nodes) {
  let sum = 0;
  for (const node of nodes) {
    switch (node.tag) {
      case 'int':
        sum += node.value;
        break;
      case 'float':
        sum += node.value;
        break;
      case 'string':
        sum += node.value.length;
        break;
      case 'boolean':
        sum += node.value ? 1 : 0;
    }
  }
  return sum;
}

/** A stream of this text or these bytes, in the chunks of a socket. */
export function socketOf(whole) {
  function* chunks() {
    for (let at = 0; at < whole.length; at += 65_536) yield whole.slice(at, at + 65_536);
  }
  return Readable.from(chunks(), { objectMode: typeof whole === 'string' });
}

export const heapUsed = () => (globalThis.gc(), process.memoryUsage().heapUsed);
