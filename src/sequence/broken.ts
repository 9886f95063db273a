// Why a group breaks, and the error that says so.
import { MOST_SKIPS } from '../chain/origin.js';
import { SequenceError } from '../errors.js';
import { printable, show } from '../helpers/show.js';
import { Gap, type Expectation, type Tagged, type GroupKey } from './draft.js';

/** What came, and a sentence about it. `wanted` lists what could have come. */
export interface Cause {
  readonly item?: Tagged;
  readonly received: string;
  readonly reason: (wanted: string) => string;
}

/** A node that is refused for this reason. */
export const refusal = (item: Tagged, reason: string): Cause => ({
  ...misfit(item),
  reason: () => reason,
});

export const misfit = (item: Tagged): Cause => ({
  item,
  received: `the tag ${show(item.tag)}`,
  reason: (wanted) => `expected ${wanted}, got ${show(item.tag)}.`,
});

/** A group that is cut off, though none of its nodes is at fault. */
const cutOff = (received: string, why: string): Cause => ({
  received,
  reason: (wanted) => `expected ${wanted}, but ${why}`,
});

export const ENDED = cutOff('the end of the input', 'the input ended. Was it cut short?');

export const FAILED = cutOff('an error', 'the input failed.');

export const SKIPPED = cutOff(
  'a bad record',
  "the reader skipped a bad record, which may have been this group's. To go on with the group, pass onSkip: 'pass'.",
);

export const SKIPPED_END = cutOff(
  'a bad record',
  'the reader skipped a bad record, after which this group cannot go on.',
);

export const SKIPPED_PART = cutOff('a bad record', 'the reader skipped it as a bad record.');

export const SKIPPED_MANY = cutOff(
  'a bad record',
  `the reader skipped more than ${MOST_SKIPS} bad records in a row.`,
);

export const idle = (idleMs: number): Cause =>
  cutOff('nothing', `nothing came for ${idleMs} ms. To wait longer, raise idleMs.`);

export const tooManyKeys = (maxKeys: number): Cause =>
  cutOff(
    'another key',
    `more than ${maxKeys} groups are open, and this one has been idle longest. If so many are meant to be, raise maxKeys.`,
  );

export const tooManyNodes = (maxNodes: number, keyed: boolean): string =>
  keyed
    ? `the open groups have more than ${maxNodes} nodes together. If they are meant to, raise maxNodes.`
    : `the group has more than ${maxNodes} nodes. If it is meant to, raise maxNodes.`;

/** What could have come, and where in the shape. */
export type Expected = Pick<Expectation, 'tags' | 'path'>;

/** Where in the input a group broke. */
export interface Position {
  readonly index: number;
  readonly line: number | undefined;
  readonly key: GroupKey | undefined;
}

/** An issue, and the nodes that it has cost so far. */
export class BrokenGroup {
  nodes: Tagged[] = [];

  constructor(
    private readonly cause: Cause,
    private readonly expectation: Expected,
    private readonly position: Position,
  ) {}

  toError(): SequenceError {
    const { item, received, reason } = this.cause;
    const { tags, path = [] } = this.expectation;
    const { index, line, key } = this.position;
    const names = [...tags].map((tag) => show(tag));
    const last = names.pop() ?? 'the end of the input';
    const expected = names.length > 0 ? `${names.join(', ')} or ${last}` : last;

    const places = [line === undefined ? `node ${index}` : `line ${line}`];
    if (key !== undefined) places.push(`key ${show(key)}`);
    if (path.length > 0) places.push(path.join('.'));
    const tag = typeof item?.tag === 'string' ? item.tag : undefined;
    const entries = this.nodes
      .filter((node) => !(node instanceof Gap))
      .map((node) => ({ tag: String(node.tag), value: node.value }));
    const details = { tag, path, expected, received, index, line, key, entries };
    return new SequenceError(printable(`${places.join(', ')}: ${reason(expected)}`), details);
  }
}
