// A chain can be looked ahead in, so a good group in one is read by plain descent, which is faster than
// the machine. This knows nothing of errors: what does not fit is left to the machine.
import { blankRecord } from '../kind/fields.js';
import type { Branch, Grammar } from './grammar.js';

interface Link {
  readonly tag: unknown;
  readonly value: unknown;
  readonly next: Link | null;
}

/** A place in a chain. */
export interface Position {
  node: Link | null;
  /** Turns false at a node that does not fit. What is read from then on has no meaning. */
  fits: boolean;
}

/** Gives the value of the nodes at a position, and moves it past them. */
export type DirectReader = (at: Position) => unknown;

function misfit(at: Position): null {
  at.fits = false;
  // With no node left, every reader ends at once.
  at.node = null;
  return null;
}

/** Whether there is a node, with one of these tags. For so few, a loop beats `includes`. */
export function isAmong(node: Link | null, tags: readonly string[]): node is Link {
  if (node === null) return false;
  for (let at = 0; at < tags.length; at++) if (tags[at] === node.tag) return true;
  return false;
}

export function directReader(grammar: Grammar): DirectReader {
  const { first } = grammar;
  switch (grammar.sort) {
    case 'tag': {
      const { tag } = grammar;
      return (at) => {
        const { node } = at;
        if (node === null || node.tag !== tag) return misfit(at);
        at.node = node.next;
        return node.value;
      };
    }
    case 'sequence':
      return directReader(grammar.body);
    case 'optional': {
      const read = directReader(grammar.body);
      return (at) => (isAmong(at.node, first) ? read(at) : null);
    }
    case 'many':
      return manyReader(grammar);
    case 'fields':
      return fieldsReader(grammar.branches);
    case 'choice':
      return choiceReader(grammar.branches);
  }
}

function manyReader({ body, first, min, max }: Grammar & { sort: 'many' }): DirectReader {
  const read = directReader(body);
  return (at) => {
    const items: unknown[] = [];
    while (isAmong(at.node, first) && items.length < max) items.push(read(at));
    return items.length < min ? misfit(at) : items;
  };
}

function fieldsReader(branches: readonly Branch[]): DirectReader {
  const fields = branches.map(([name, part]) => ({ name, read: directReader(part) }));
  const blank = blankRecord(fields);
  // As in `fold`, the first four have a call and a store of their own, which the engine can inline.
  const [a, b, c, d, ...others] = fields;
  return (at) => {
    const record = { ...blank };
    if (a) record[a.name] = a.read(at);
    if (b) record[b.name] = b.read(at);
    if (c) record[c.name] = c.read(at);
    if (d) record[d.name] = d.read(at);
    for (const { name, read } of others) record[name] = read(at);
    return record;
  };
}

function choiceReader(branches: readonly Branch[]): DirectReader {
  const ways = branches.map(([tag, way]) => ({ tag, first: way.first, read: directReader(way) }));
  const otherwise = ways[branches.findIndex(([, { mayBeEmpty }]) => mayBeEmpty)];
  return (at) => {
    for (const { tag, first, read } of ways) {
      if (isAmong(at.node, first)) return { tag, value: read(at) };
    }
    return otherwise ? { tag: otherwise.tag, value: otherwise.read(at) } : misfit(at);
  };
}
