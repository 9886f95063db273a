// Defaults, and the marks that stand for no value, through every reader.
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { formatCsv, parseCsv } from '../../src/formats/csv/index.js';
import { formatJsonLines, parseJson, parseJsonLines } from '../../src/formats/jsonl/index.js';
import { parseObjects } from '../../src/formats/objects/index.js';
import { parseXml } from '../../src/formats/xml/index.js';
import { Chain, kind } from '../../src/index.js';
import { DurableCollector } from '../../src/sqlite/index.js';
import Database from 'libsql';
import { thrownBy } from '../support/helpers.js';

const over = (count) => ({ up: kind.record({ port: kind.int, count }) });
const kinds = over(kind.withDefault(kind.int, 7));
const values = (chain) => [...chain.values('up')];

describe('kind.withDefault', () => {
  test.each([
    () => values(parseJson(kinds, '{"t":"up","port":1}', { tagField: 't' }))[0],
    () => parseJson(kinds, '{"up":{"port":1}}', { tagKeys: true }).head.value,
    () => parseJson(kinds, '{"tag":"up","value":{"port":1}}').head.value,
    () => parseObjects(kinds, [{ tag: 'up', value: { port: 1, count: undefined } }]).head.value,
    () => Chain.fromJSON(kinds, [{ tag: 'up', value: { port: 1 } }]).head.value,
    () => parseCsv(kinds, 'up,1,2\nup,1\n').tail.value,
    () => parseCsv(kinds, 'tag,port\nup,2\nup,3\nup,1\n', { header: true }).tail.value,
    () => parseXml(kinds, '<r><a type="up"><port>1</port></a></r>').head.value.value,
    () => kinds.up.parse('{"port":1}'),
    () => kinds.up['~standard'].validate({ port: 1 }).value,
  ])('%s fills in what is absent', (read) => expect(read()).toEqual({ port: 1, count: 7 }));

  test.each([
    () => parseJson(kinds, '{"t":"up","port":1,"count":null}', { tagField: 't' }),
    () => parseCsv(kinds, 'up,1,\n'),
    () => parseCsv(kinds, 'port,count\n1,\n', { header: true }),
    () => new Chain(kinds).append('up', { port: 1 }),
  ])('%s is an error', (read) => expect(read).toThrow(/field "count".*expected a safe integer/));

  test('with an optional, null stays null and absent is the default, either way round', () => {
    for (const count of [
      kind.withDefault(kind.optional(kind.int), 7),
      kind.optional(kind.withDefault(kind.int, 7)),
    ]) {
      const chain = parseCsv(over(count), 'up,1,\nup,1\nup,1,\n');
      expect(values(chain).map((one) => one.count)).toEqual([null, 7, null]);
      expect(parseCsv(chain.kinds, formatCsv(chain))).toEqual(chain);
      expect(parseJsonLines(chain.kinds, formatJsonLines(chain))).toEqual(chain);
    }
  });

  test('an absent valueField is the default of its tag', () => {
    const chain = parseObjects({ n: kind.withDefault(kind.int, 7) }, [{ t: 'n' }], {
      tagField: 't',
      valueField: 'v',
    });
    expect(chain.head.value).toBe(7);
  });

  test.each([
    [
      kind.list(kind.record({ at: kind.date })),
      () => [{ at: new Date(5) }],
      (all) => all[0].at.setTime(9),
    ],
    [kind.bytes, () => Uint8Array.of(1), (bytes) => bytes.fill(2)],
    [kind.schema(z.any()), () => ({ all: [] }), ({ all }) => all.push(1)],
    [kind.instanceOf(Map), () => new Map([[1, 2]]), (map) => map.clear()],
  ])('each record gets a copy of its own (row %#)', (inner, make, change) => {
    const given = make();
    const { up } = over(kind.withDefault(inner, given));
    change(given);
    change(up.decode({ port: 1 }).count);
    expect(up.decode({ port: 1 }).count).toEqual(make());
  });

  test('a default that does not fit, or cannot be copied, is refused at once', () => {
    expect(() => kind.withDefault(kind.int, 1.5)).toThrow(
      'kind.withDefault: expected a safe integer',
    );
    class Point {
      x = 1;
    }
    expect(thrownBy(() => kind.withDefault(kind.instanceOf(Point), new Point())).code).toBe(
      'USAGE',
    );
  });

  test('packets that were stored before the field was added still open', async () => {
    const db = new Database(':memory:');
    await new DurableCollector({ up: kind.record({ port: kind.int }) }, db).put('up', { port: 1 });
    const { value } = await new DurableCollector(kinds, db).deliveries().next();
    expect(values(value.packets[0])).toEqual([{ port: 1, count: 7 }]);
  });
});

describe('a number among the missing marks', () => {
  const marked = (inner, ...missing) => ({ v: kind.optional(inner, { missing }) });
  const float = marked(kind.float, -127, -999.9, NaN, '--');
  const decoded = (own, v) => parseObjects(own, [{ v }], { tagKeys: true }).head.value;

  test.each(['-127', '-127.00', '-1.27e2', '-999.90', '-999.9000244140625', 'nan', '--'])(
    'matches the text %s',
    (text) => {
      expect(float.v.parse(text)).toBe(null);
      expect(parseCsv(float, `v,${text}`).head.value).toBe(null);
      expect(parseCsv(float, `v;${text.replace('.', ',')}`, { decimal: ',' }).head.value).toBe(
        null,
      );
      expect(parseXml(float, `<r><a type="v"> ${text} </a></r>`).head.value.value).toBe(null);
      expect(decoded(float, text)).toBe(null);
    },
  );

  test.each([-127, -127n, Math.fround(-999.9), NaN, { low: -127, high: -1, unsigned: false }])(
    'matches the value %o',
    (value) => expect(decoded(float, value)).toBe(null),
  );

  test('matches before the kind can refuse or convert it', () => {
    const range = kind.schema(z.number().min(-55));
    for (const inner of [kind.int, kind.string, kind.epoch('s'), range]) {
      expect(parseCsv(marked(inner, -127.5), 'v,-127.50').head.value).toBe(null);
    }
  });

  test('matches no neighbour, and no thousands', () => {
    expect(decoded(float, -999.90001)).toBe(-999.90001);
    expect(decoded(marked(kind.int, 99_999_999), 1e8)).toBe(1e8);
    expect(decoded(marked(kind.schema(z.int()), 99_999_999), 1e8)).toBe(1e8);
    expect(marked(kind.bigint, 2 ** 63).v.parse('9223372036854775807')).toBe(2n ** 63n - 1n);
    expect(parseCsv(marked(kind.float, 1), 'v;1.000', { decimal: ',' }).head.value).toBe(1000);
  });

  test('a text keeps its spelling, but matches a decoded float32', () => {
    expect(marked(kind.float, '-127').v.parse('-127.00')).toBe(-127);
    expect(decoded(marked(kind.float, '-999.9'), Math.fround(-999.9))).toBe(null);
  });

  test('the value of a mark is written only where it comes back', () => {
    const chain = new Chain(float).append('v', -127);
    expect(() => formatCsv(chain)).toThrow('listed as missing');
    expect(() => formatJsonLines(chain, { tagKeys: true })).toThrow('would read as null');
    expect(parseJsonLines(float, formatJsonLines(chain)).head.value).toBe(-127);
  });
});
