import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { Chain, kind } from '../../src/index.js';
import { DurableCollector } from '../../src/sqlite/index.js';
import { connect, drain, valuesOf } from '../support/database.js';
import { thrownBy } from '../support/helpers.js';
import { runs } from '../support/mode.js';
import { entries, everyKind } from '../support/values.js';

const before = { air: kind.record({ temp: kind.float }), note: kind.string };
const after = { air: kind.record({ celsius: kind.float }), note: kind.string };
const rename = ({ tag, value }) =>
  tag === 'air' && 'temp' in value ? { tag, value: { celsius: value.temp } } : { tag, value };
const linesIn = (db) => db.prepare('SELECT line FROM tagchain_packets').all();

/** A database in which two packets of the old kinds wait. */
async function waiting() {
  const db = connect(':memory:');
  const old = new DurableCollector(before, db);
  await old.put(new Chain(before).append('note', 'hall').append('air', { temp: 21 }));
  await old.put('note', 'next');
  return db;
}

const errorOf = async (kinds, options) =>
  drain(new DurableCollector(kinds, await waiting(), options)).catch((error) => error);

describe('upgrade', () => {
  test('reads old packets and new ones, and changes no stored line', async () => {
    const db = await waiting();
    const collector = new DurableCollector(after, db, { upgrade: rename });
    await collector.put('air', { celsius: NaN });
    const stored = linesIn(db);
    const loop = collector.deliveries();
    (await loop.next()).value.retry(0);
    expect(linesIn(db)).toEqual(stored);
    expect(valuesOf((await loop.next()).value.packets)).toEqual([
      ['hall', { celsius: 21 }],
      ['next'],
      [{ celsius: NaN }],
    ]);
  });

  test('gets fresh JSON at each reading, and may change that or the tag', async () => {
    const db = connect(':memory:');
    await new DurableCollector({ old: kind.list(kind.bigint) }, db).put('old', [2n ** 70n]);
    const seen = [];
    function upgrade(entry) {
      seen.push(structuredClone(entry));
      entry.value.push('1');
      return Object.assign(entry, { tag: 'ids' });
    }
    const collector = new DurableCollector({ ids: kind.list(kind.bigint) }, db, { upgrade });
    await collector.deliveries().next();
    expect(await drain(collector)).toEqual([[[[2n ** 70n, 1n]]]]);
    expect(seen).toEqual(Array(2).fill({ tag: 'old', value: ['1180591620717411303424'] }));
  });

  test('that changes nothing gives every value back', async () => {
    const db = connect(':memory:');
    await fc.assert(
      fc.asyncProperty(entries([...'a\0\n"é😀', '\ud800']), async (sent) => {
        const collector = new DurableCollector(everyKind, db, { upgrade: (entry) => entry });
        await collector.put(Chain.from(everyKind, sent));
        expect((await drain(collector)).flat(2)).toEqual(sent.map(({ value }) => value));
      }),
      { numRuns: runs(200) },
    );
  });

  test('serves asidePackets, and restore then brings them back', async () => {
    const db = await waiting();
    await drain(new DurableCollector(after, db), { onError() {} });
    const collector = new DurableCollector(after, db, { upgrade: rename });
    const [{ packet, line }] = collector.asidePackets();
    expect(packet.tail.value).toEqual({ celsius: 21 });
    expect(line).toContain('{"temp":21}');
    expect([collector.restore(), await drain(collector)]).toEqual([
      1,
      [[['hall', { celsius: 21 }]]],
    ]);
  });

  test('runs before a schema could strip the old field', async () => {
    const kinds = { ...after, air: kind.schema(z.object({ celsius: z.number().optional() })) };
    const read = async (options) =>
      (await drain(new DurableCollector(kinds, await waiting(), options)))[0][0][1];
    expect([await read(), await read({ upgrade: rename })]).toEqual([{}, { celsius: 21 }]);
  });

  test('that throws makes only that packet unreadable', async () => {
    // It must not be taken for a busy database.
    const cause = new Error('database is locked');
    function upgrade(entry) {
      if (entry.tag === 'air') throw cause;
      return entry;
    }
    const message = 'packet 1, entry 1, tag "air": upgrade threw: database is locked';
    expect(await errorOf(after, { upgrade })).toMatchObject({ code: 'PARSE', message, cause });
    const collector = new DurableCollector(after, await waiting(), { upgrade });
    expect(await drain(collector, { onError() {} })).toEqual([[['next']]]);
    expect([...collector.asidePackets()]).toMatchObject([{ id: 1, reason: message, packet: null }]);
  });

  test.each([
    [() => {}, /must return { tag, value }, got undefined/],
    [() => null, /must return { tag, value }/],
    [(entry) => [entry], /must return { tag, value }/],
    [(entry) => entry.value, /must return { tag, value }/],
    [(entry) => ({ ...entry, celsius: 1 }), /must return { tag, value }/],
    [() => Promise.reject(new Error('late')), /cannot be async/],
    [(entry) => entry, /field "temp" of "air": .* got 21\. Have upgrade return an entry that fits/],
    [({ value }) => ({ tag: 'gone', value }), /got "gone"\. Have upgrade return/],
  ])('%s is an error of the packet', async (upgrade, message) => {
    expect(await errorOf(after, { upgrade })).toMatchObject({
      code: 'PARSE',
      message: expect.stringMatching(message),
    });
  });

  test.each([{}, null, async (entry) => entry])('cannot be %s', (upgrade) => {
    const open = () => new DurableCollector(after, connect(':memory:'), { upgrade });
    expect(thrownBy(open).code).toBe('USAGE');
  });
});

describe('the error of a stored packet', () => {
  test.each([
    ['a renamed field', after.air],
    ['a field that is now refused', kind.record({}, { extra: 'refuse' })],
    ['a new field', kind.record({ temp: kind.float, at: kind.int })],
    ['another type', kind.record({ temp: kind.boolean })],
    ['a strict schema', kind.schema(z.strictObject({}))],
    ['an optional record', kind.optional(after.air)],
  ])('points to upgrade for %s, and advises no loss', async (_, air) => {
    const { message } = await errorOf({ ...after, air });
    expect(message).toMatch(/^packet 1, entry 1, .*\. If the kinds have changed .* option upgrade/);
    expect(message).not.toMatch(/extra|drop/);
  });

  test("keeps a schema's own message, and points to upgrade for a tag that is gone", async () => {
    const air = kind.schema(z.object({ temp: z.number().max(5, 'too hot') }));
    expect((await errorOf({ ...after, air })).message).toMatch(/too hot.* upgrade/);
    expect((await errorOf({ note: kind.string })).message).toMatch(/got "air"\. .* upgrade/);
  });

  test.each(['[{"tag":"note"', '[7]', '[{"tag":"note","value":"a","more":1}]', '[NaN]'])(
    'says that %s is damaged, and upgrade never sees it',
    async (line) => {
      for (const upgrade of [undefined, () => expect.unreachable()]) {
        const db = await waiting();
        db.prepare('UPDATE tagchain_packets SET line = ?').run(line);
        const error = await drain(new DurableCollector(after, db, { upgrade })).catch((one) => one);
        expect(error.message).toMatch(/^packet 1: the row is damaged: expected/);
      }
    },
  );
});
