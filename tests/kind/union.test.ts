import { type } from 'arktype';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { formatCsv, parseCsv } from '../../src/formats/csv/index.js';
import { formatJsonLines, parseJsonLines } from '../../src/formats/jsonl/index.js';
import { Chain, kindsOf } from '../../src/index.js';
import { pairs, thrownBy } from '../support/helpers.js';

const zodMembers = [
  z.object({ type: z.enum(['add', 'remove']), sku: z.string() }),
  z.object({ type: z.literal('coupon'), id: z.bigint(), until: z.date() }),
  z.object({ type: z.literal('clear') }),
];

const UNIONS = {
  'z.discriminatedUnion': z.discriminatedUnion('type', zodMembers),
  'z.union': z.union(zodMembers),
  'v.variant': v.variant('type', [
    v.object({ type: v.picklist(['add', 'remove']), sku: v.string() }),
    v.object({ type: v.literal('coupon'), id: v.bigint(), until: v.date() }),
    v.object({ type: v.literal('clear') }),
  ]),
  ArkType: type({ type: "'add' | 'remove'", sku: 'string' })
    .or({ type: "'coupon'", id: 'bigint', until: 'Date' })
    .or({ type: "'clear'" }),
};

const events = [
  { type: 'remove', sku: 'a' },
  { type: 'coupon', id: 9007199254740993n, until: new Date(0) },
  { type: 'add', sku: '2026-01-01' },
  { type: 'clear' },
];
const tagged = events.map((event) => [event.type, event]);

describe.each(Object.entries(UNIONS))('%s', (_, Event) => {
  const kinds = kindsOf(Event, 'type', ['add', 'remove', 'coupon', 'clear']);
  const chain = new Chain(kinds).add(...events);

  test('in place of the kinds, it is refused with a word on kindsOf', () => {
    expect(() => new Chain(Event)).toThrow('use kindsOf(schema, key, tags)');
  });

  test('add gives each value its own tag', () => {
    expect(pairs(chain)).toEqual(tagged);
  });

  test.each([
    ['add', events[0]],
    ['clear', events[0]],
    ['add', { type: 'coupon' }],
  ])('under %s, a value of another member is refused', (tag, value) => {
    const error = thrownBy(() => new Chain(kinds).append(tag, value));
    expect(error).toMatchObject({ tag, path: ['type'], received: `"${value.type}"` });
  });

  test('the error is about the member that was meant', () => {
    const bad = { ...events[1], until: 5 };
    expect(thrownBy(() => chain.append('coupon', bad)).path).toEqual(['until']);
    expect(() => chain.add(bad)).toThrow('field "until" of "coupon"');
    expect(() => chain.add({ type: 'remove' })).toThrow('field "sku" of "remove"');
    for (const other of [null, 7, { type: 'other' }]) {
      expect(() => chain.add(other)).toThrow('one of the tags');
    }
  });

  test('dates and long integers round-trip', () => {
    const options = { tagField: 'type' };
    expect(pairs(parseJsonLines(kinds, formatJsonLines(chain)))).toEqual(tagged);
    expect(pairs(parseCsv(kinds, formatCsv(chain)))).toEqual(tagged);
    const bare = formatJsonLines(chain, options).replace(/"(\d+)"/, '$1');
    expect(pairs(parseJsonLines(kinds, bare, options))).toEqual(tagged);
  });
});

test('a key that the schema fills in decides too', () => {
  const Event = z.union([
    z.object({ type: z.literal('a').default('a') }),
    z.object({ type: z.literal('b') }),
  ]);
  const chain = new Chain(kindsOf(Event, 'type', ['b', 'a'])).add({});
  expect(pairs(chain)).toEqual([['a', { type: 'a' }]]);
  expect(() => chain.append('b', {})).toThrow('Under this tag it must be "b"');
});

test('a number or a boolean gives the tag of its text', () => {
  const Reply = z.object({ ok: z.literal([true, 404, '__proto__']) });
  const chain = new Chain(kindsOf(Reply, 'ok', [true, 404, '__proto__']));
  chain.add({ ok: 404 }, { ok: true }, { ok: '__proto__' });
  expect(chain.map(({ tag }) => tag)).toEqual(['404', 'true', '__proto__']);
  const options = { tagField: 'ok' };
  expect(parseJsonLines(chain.kinds, formatJsonLines(chain, options), options)).toEqual(chain);
});

test.each([
  [{}, 'type', ['a']],
  [zodMembers[0], undefined, ['a']],
  [zodMembers[0], 'type', []],
  [zodMembers[0], 'type', 'add'],
  [zodMembers[0], 'type', [1, '1']],
  [zodMembers[0], 'type', [null]],
])('wrong arguments %# are a usage error', (...parameters) => {
  expect(thrownBy(() => kindsOf(...parameters)).code).toBe('USAGE');
});
