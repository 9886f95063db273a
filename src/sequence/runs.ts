// The three ways to take an input through a grouper: whole, lazily, and as it arrives.
import { iterate, leavable } from '../helpers/iteration.js';
import { SourcePull } from '../helpers/source.js';
import { isAsyncIterable, isIterable } from '../helpers/objects.js';
import { misuse } from '../helpers/usage.js';
import type { Grouper } from './grouper.js';

export function parseAll<V>(grouper: Grouper<V>, input: unknown): unknown {
  const groups: unknown[] = [];
  for (const entry of grouper.open('parse', input)) {
    if (grouper.push(entry)) while (grouper.hasGroup()) groups.push(grouper.take());
  }
  grouper.end();
  while (grouper.hasGroup()) groups.push(grouper.take());
  return groups[0];
}

export function* eachGroup<V>(grouper: Grouper<V>, entries: Iterable<unknown>): Generator<unknown> {
  for (const entry of entries) {
    if (grouper.push(entry)) while (grouper.hasGroup()) yield grouper.take();
  }
  grouper.end();
  while (grouper.hasGroup()) yield grouper.take();
}

export function streamGroups<V>(
  grouper: Grouper<V>,
  source: unknown,
): AsyncIterableIterator<unknown> {
  if (!isAsyncIterable(source) && !isIterable(source)) {
    throw misuse('stream', 'an async iterable of chains', source);
  }
  const chains = iterate(new SourcePull(source));
  let open = true;
  const stop = (): void => {
    if (open) void chains.return?.();
    open = false;
  };

  async function next(): Promise<IteratorResult<unknown>> {
    try {
      return await chains.next();
    } catch (error) {
      // The nodes that were being gathered for an error are still reported.
      grouper.flush();
      grouper.hasGroup();
      throw error;
    }
  }

  async function* groups(): AsyncGenerator<unknown> {
    try {
      for (let step = await next(); open && !step.done; step = await next()) {
        if (!isIterable(step.value) || ArrayBuffer.isView(step.value)) {
          const hint =
            'Pass collector.packets(), or a socket wrapped in streamJsonLines or streamCsv.';
          throw misuse('stream', 'chains', step.value, hint);
        }
        for (const entry of grouper.open('stream', step.value)) {
          if (grouper.push(entry)) while (grouper.hasGroup()) yield grouper.take();
        }
      }
      if (!open) return;
      open = false;
      grouper.end();
      while (grouper.hasGroup()) yield grouper.take();
    } finally {
      stop();
    }
  }

  const generator = groups();
  return leavable(() => generator.next(), stop);
}
