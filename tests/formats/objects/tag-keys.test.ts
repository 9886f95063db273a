import { describe, expect, test } from 'vitest';
import {
  formatJsonLines,
  parseJson,
  parseJsonLines,
  streamJsonLines,
} from '../../../src/formats/jsonl/index.js';
import { formatObjects, parseObjects } from '../../../src/formats/objects/index.js';
import { Chain, kind } from '../../../src/index.js';
import { gather, pairs, thrownBy } from '../../support/helpers.js';

const kinds = {
  door: kind.record({ open: kind.boolean }),
  celsius: kind.float,
  percent: kind.optional(kind.int),
  id: kind.bigint,
  ping: kind.null,
  ['__proto__']: kind.string,
};
const tagKeys = true;
const read = (text, options) => pairs(parseJson(kinds, text, { tagKeys, ...options })).flat();

test.each([
  ['{"door":{"open":true,"by":"ada"}}', ['door', { open: true }]],
  ['{"time":5,"percent":40,"celsius":"21.5"}', ['percent', 40, 'celsius', 21.5]],
  ['{"celsius":null,"percent":null,"ping":null}', ['percent', null, 'ping', null]],
  ['"ping"', ['ping', null]],
  ['[{"celsius":1,"percent":2},"ping"]', ['celsius', 1, 'percent', 2, 'ping', null]],
  ['{"id":9007199254740993,"celsius":-inf}', ['id', 9007199254740993n, 'celsius', -Infinity]],
  ['{"__proto__":"a","constructor":1}', ['__proto__', 'a']],
])('%s gives a node for each key that is a tag', (text, nodes) =>
  expect(read(text)).toEqual(nodes),
);

test.each([
  ['{"celsius":1,"percent":"x"}', 'tag "percent": expected a safe integer'],
  ['{"time":5}', 'expected a value under one of the keys "door"'],
  ['{"celsius":null}', 'map a key of it to null with tags'],
  ['{}', /It has no keys. To skip such an item, pass onError.$/],
  ['"door"', 'only a kind.null may lack'],
  ['"pong"', 'one of the keys'],
  ['7', 'one of the keys'],
  ['[["ping"]]', 'entry 0'],
])('%s is an error, and gives no node', (text, words) => {
  expect(() => read(text)).toThrow(words);
  expect(read(text, { onError() {} })).toEqual([]);
});

test('tags renames keys and passes items over, and a tag still names itself', () => {
  const tags = { t: 'celsius', beat: null };
  for (const options of [{ tags }, { tags: (key) => tags[key] }]) {
    expect(read('[{"t":1,"celsius":2},{"beat":1},"beat"]', options)).toEqual([
      'celsius',
      1,
      'celsius',
      2,
    ]);
  }
  expect(() => read('{"celsius":1}', { tags: (key) => key.no.such })).toThrow('Cannot read');
});

test('undefined is skipped, an inherited value counts, and a Map is read', () => {
  const items = [
    Object.assign(Object.create({ id: 1n }), { percent: undefined, celsius: 1 }),
    new Map([['id', 2n]]),
  ];
  expect(pairs(parseObjects(kinds, items, { tagKeys })).flat()).toEqual([
    'id',
    1n,
    'celsius',
    1,
    'id',
    2n,
  ]);
});

test('a line of several keys is one packet', async () => {
  const chains = await gather(streamJsonLines(kinds, '{"celsius":1,"id":2}\n"ping"', { tagKeys }));
  expect(chains.map(({ size }) => size)).toEqual([2, 1]);
});

test('the writers give one key for each node, which reads back', () => {
  const chain = new Chain(kinds).append('id', 7n).append('ping', null).append('__proto__', 'a');
  const text = formatJsonLines(chain, { tagKeys });
  expect(text).toBe('{"id":"7"}\n{"ping":null}\n{"__proto__":"a"}\n');
  expect(formatObjects(chain, { tagKeys }).slice(0, 2)).toEqual([{ id: 7n }, { ping: null }]);
  for (const written of [text, formatJsonLines(chain, { tagKeys, packet: true })]) {
    expect(parseJsonLines(kinds, written, { tagKeys })).toEqual(chain);
  }
});

test.each([{ tagField: 't' }, { valueField: 'v' }, { tagOf: () => 'id' }, { tagKeys: 1 }])(
  'with %o it is a usage error',
  (options) => expect(thrownBy(() => read('"ping"', options)).code).toBe('USAGE'),
);

test.each([
  ['{"t":1,"h":2}', (key) => ({ t: 'celsius', h: 'humidity' })[key]],
  ['{"t":1,"h":2}', (key) => ({ t: 'celsius', h: 7 })[key]],
  ['{"sius":1,"lar":2}', (key) => `cel${key}`],
  ['{"celsius":1,"other":2}', (key) => `air_${key}`],
])('in %s, a key for which tags gives a name that is no tag is ignored', (text, tags) => {
  expect(read(text, { tags })).toEqual(['celsius', 1]);
  expect(() => read('{"h":2}', { tags })).toThrow('a value under one of the keys');
});

test.each([[async () => '7'], [() => 7]])('a tags function such as %s is an error', (tags) => {
  expect(() => parseJson({ 7: kind.int }, '{"t":1}', { tagKeys, tags })).toThrow('for the key "t"');
});

test.each([
  (key) => ({ CELSIUS: 'celsius' })[key],
  (key) => ({ CELSIUS: 'celsius' })[key] ?? key,
  (key) => key.toLowerCase(),
])('an unknown key is still ignored under the function %s', (tags) => {
  expect(read('{"Time":5,"constructor":1,"CELSIUS":1}', { tags })).toEqual(['celsius', 1]);
});

test.each([
  [{ sensor_id: 2, sensor_celsius: 21 }, (key) => key.replace(/^sensor_/, '')],
  [{ 'a.b.id': 2, 'a.b.celsius': 21 }, (key) => key.split('.').pop()],
  [{ idValue: 2, celsiusValue: 21 }, (key) => key.replace(/Value$/, '')],
])(
  'a function that strips a part of each key leaves the unknown one in %j ignored',
  (item, tags) => {
    const chain = parseObjects({ celsius: kind.float }, [item], { tagKeys: true, tags });
    expect(chain.toArray()).toEqual([{ tag: 'celsius', value: 21 }]);
  },
);

describe('an AnyValue of OpenTelemetry', () => {
  const value = kind.entry(() => any, { tagKeys });
  const values = kind.withDefault(kind.list(kind.optional(value)), []);
  const any = { intValue: kind.int, arrayValue: kind.record({ values }) };
  const logs = {
    log: kind.record({ body: kind.optional(value) }),
    must: kind.record({ body: value }),
  };
  const bodyOf = (body, tag = 'log') =>
    parseObjects(logs, [{ body }], { tagOf: () => tag }).head.value.body;

  test('is null under kind.optional if it is empty, at any depth', () => {
    expect([{}, new Map(), Object.create(null)].map((body) => bodyOf(body))).toEqual([
      null,
      null,
      null,
    ]);
    const text = '{"body":{"arrayValue":{"values":[{},{"arrayValue":{}}]}}}';
    expect(parseJson(logs, text, { tagOf: () => 'log' }).head.value.body.value.values).toEqual([
      null,
      { tag: 'arrayValue', value: { values: [] } },
    ]);
  });

  test.each([[{ newValue: 1 }], [[]], [new Date(0)], [new Set([1])], ['']])(
    '%o is an error',
    (body) => {
      expect(thrownBy(() => bodyOf(body)).code).toBe('PARSE');
    },
  );

  test('may not be empty without kind.optional, or in our own format', () => {
    expect(() => bodyOf({}, 'must')).toThrow('In a kind.optional of a kind.entry, {} is null.');
    expect(() => parseJson(logs, '{"tag":"log","value":{"body":{}}}')).toThrow('{ tag, value }');
  });
});
