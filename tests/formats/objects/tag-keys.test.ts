import { expect, test } from 'vitest';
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
  ['{"t":1,"percent":2}', (key) => (key === 't' ? 'celcius' : key), '"celcius" for the key "t"'],
  ['{"celsius":1}', () => 'precent', '"precent" for the key "celsius"'],
  ['{"CELSIUS":1,"id":2}', (key) => key.replace('ELSIUS', 'elsius'), '"Celsius" for the key'],
  ['{"t":1,"id":2}', async () => 'celsius', 'for the key "t"'],
  ['"beat"', () => 'pnig', '"pnig" for the key "beat"'],
])('%s is an error if a tags function gives what is no tag', (text, tags, words) => {
  expect(() => read(text, { tags })).toThrow(words);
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
