import { describe, expect, test, vi } from 'vitest';
import { parseCsv, streamCsv } from '../../src/formats/csv/index.js';
import { parseJsonLines, streamJsonLines } from '../../src/formats/jsonl/index.js';
import { Chain, kind, KindError, sequence, SequenceError } from '../../src/index.js';
import { gather, runScript, thrownBy } from '../support/helpers.js';

const kinds = Object.fromEntries([...'abcdhz'].map((tag) => [tag, kind.int]));
/** A node for each letter, whose value is its index. */
const nodes = (tags) =>
  Chain.from(
    kinds,
    Array.from(tags, (tag, value) => ({ tag, value })),
  );
const lettersOf = ({ entries }) => entries.map(({ tag }) => tag).join('');

const reading = sequence(kinds, (s) => ({
  id: 'a',
  level: s.oneOf('b', 'c'),
  unit: s.optional('d'),
}));
const channel = sequence(kinds, (s) => ({ channel: 'c', days: s.many('d', { min: 1 }) }));
const file = sequence(kinds, (s) => ({
  header: s.optional('h'),
  channels: s.many(channel, { min: 1 }),
  end: 'z',
}));

test('each part gives its value', () => {
  const all = sequence(kinds, (s) => ({
    ['__proto__']: reading,
    event: s.oneOf({ one: 'h', 2: { pair: s.many('z', { min: 2, max: 2 }) } }),
    last: 'z',
  }));
  expect(JSON.stringify(all.parse(nodes('aczzz')))).toBe(
    '{"__proto__":{"id":0,"level":{"tag":"c","value":1},"unit":null},"event":{"tag":"2","value":{"pair":[2,3]}},"last":4}',
  );
});

test('an error says where, what was expected, and which nodes it cost', () => {
  const error = thrownBy(() => reading.parse(nodes('ad')));
  expect([error instanceof SequenceError, error instanceof KindError]).toEqual([true, true]);
  expect(error).toMatchObject({
    message: 'node 1, level: expected "b" or "c", got "d".',
    code: 'KIND',
    tag: 'd',
    path: ['level'],
    index: 1,
    line: undefined,
    entries: nodes('ad').toArray(),
  });
  expect(() => reading.parse(nodes('abda'))).toThrow(
    'node 3: expected the end of the input, got "a".',
  );
});

describe('the line of an error', () => {
  const text = 'h,0\n\nc,1\nd,2\n\n\nd,3\nd,4';
  const message =
    'line 8, channels.0.days.3: expected "d", "c" or "z", but the input ended. Was it cut short?';

  test('is known for a whole input and for a stream', async () => {
    expect(() => file.parse(parseCsv(kinds, text))).toThrow(message);
    await expect(
      gather(channel.stream(streamCsv(kinds, [text]), { within: file })),
    ).rejects.toThrow(message);
  });

  test('is right for every node, across blank lines and packets', () => {
    const entry = '{"tag":"z","value":0}';
    const packets = [1, 1, 0, 3, 1, 0, 0, 2, 1, 1, 0, 1, 0, 1];
    const chain = parseJsonLines(
      kinds,
      packets.map((size) => (size ? `[${Array(size).fill(entry)}]` : '')).join('\n'),
    );
    const lines = packets.flatMap((size, at) => Array(size).fill(at + 1));
    const upTo = (max) => sequence(kinds, (s) => s.many('z', { max }));
    expect(lines.slice(1).map((_, at) => thrownBy(() => upTo(at + 1).parse(chain)).line)).toEqual(
      lines.slice(1),
    );
  });

  test('is left out, not wrong, once the chain was changed', () => {
    const chain = parseCsv(kinds, text);
    expect(thrownBy(() => file.parse(chain.append('a', 0))).line).toBeUndefined();
    chain.shift();
    expect(thrownBy(() => reading.parse(chain)).line).toBeUndefined();
  });
});

test('ignore skips tags, which still count in the index', () => {
  expect(reading.parse(nodes('zazbz'), { ignore: ['z'] }).level.value).toBe(3);
  expect(thrownBy(() => reading.parse(nodes('zah'), { ignore: ['z'] })).index).toBe(2);
});

test('entries that are not from a chain of these kinds are checked', () => {
  const wrong = [
    { tag: 'a', value: 'text' },
    { tag: 'b', value: 1 },
  ];
  expect(() => reading.parse(wrong)).toThrow(/tag "a": expected a safe integer/);
  expect(() => reading.parse(Chain.from({ a: kind.string, b: kind.int }, wrong))).toThrow(
    /safe integer/,
  );
  expect(() => reading.parse([{ tag: 'other', value: 1 }])).toThrow(/got "other"/);
  expect(() => reading.parse([7])).toThrow(/tag, value/);
});

test.each([
  ['abdaacd', undefined, [0, 4], ['a']],
  ['adzbab', undefined, [4], ['adzb']],
  ['abzda', undefined, [0], ['zd', 'a']],
  ['hcdcadzcdz', file, [1, 7], ['cad']],
  ['cdhcdz', file, [0, 3], ['']],
  ['dcdzz', file, [1], ['d', 'z']],
  ['cdcd', file, [0], ['cd']],
  ['', file, [], ['']],
])(
  'with onError, %s goes on at the next node that can start a group',
  (tags, within, firsts, lost) => {
    const errors = [];
    const groups = [
      ...(within ? channel : reading).each(nodes(tags), { within, onError: (e) => errors.push(e) }),
    ];
    expect(groups.map((group) => group.id ?? group.channel)).toEqual(firsts);
    expect(errors.map(lettersOf)).toEqual(lost);
  },
);

test('within takes joined files, and yields only the inner groups', () => {
  expect([...channel.each(nodes('hcddzcdz'), { within: file })]).toEqual([
    { channel: 1, days: [2, 3] },
    { channel: 5, days: [6] },
  ]);
});

test('a group is yielded without waiting for a node, and a silent source is let go', async () => {
  const destroy = vi.fn();
  const source = {
    destroy,
    async *[Symbol.asyncIterator]() {
      yield nodes('a');
      yield nodes('bd');
      await new Promise(() => {});
    },
  };
  const groups = reading.stream(source);
  expect((await groups.next()).value.unit).toBe(1);
  groups.next();
  await groups.return();
  expect(destroy).toHaveBeenCalledOnce();
});

test('a group past maxNodes is refused at once', async () => {
  let sent = 1;
  function* endless() {
    yield nodes('c');
    for (;;) yield (sent++, nodes('d'));
  }
  await expect(gather(channel.stream(endless(), { maxNodes: 5 }))).rejects.toThrow(
    /^node 5, days: .*more than 5 nodes.*maxNodes/,
  );
  expect(sent).toBe(6);
  expect(await gather(channel.stream([nodes('cddddcd')], { maxNodes: 5 }))).toHaveLength(2);
});

test('a stream with within holds no more after 600,000 groups than after 100,000', () => {
  const { stdout } = runScript(`
    import { Chain, kind, sequence } from 'tagchain';
    const kinds = { a: kind.int, z: kind.null };
    const one = sequence(kinds, () => ({ a: 'a' }));
    const all = sequence(kinds, (s) => ({ groups: s.many(one), end: 'z' }));
    const heap = () => (gc(), process.memoryUsage().heapUsed);
    function* source() {
      let before;
      for (let n = 0; n < 600; n++) {
        if (n === 100) before = heap();
        yield new Chain(kinds).add(...Array(1000).keys());
      }
      console.log(String(heap() - before));
      yield new Chain(kinds).add(null);
    }
    for await (const group of one.stream(source(), { within: all })) group.a++;`);
  expect(parseInt(stdout)).toBeLessThan(1e6);
});

test.each([
  [(s) => ({ x: s.many('a'), y: 'a' }), /"a" could belong to "x" or to "y"/],
  [(s) => ({ x: s.optional('a'), gap: s.many('b'), y: { z: 'a' } }), /"x" or to "y.z"/],
  [(s) => s.many({ x: 'a', y: s.optional('a') }), /"y" or to the next item, at "x"/],
  [(s) => ({ x: s.oneOf({ p: { q: 'a' }, r: 'a' }) }), /"x.p.q" or to "x.r"/],
  [(s) => s.oneOf('a', 'a'), /could belong/],
  [(s) => s.oneOf({ p: s.many('a'), q: s.many('b') }), /"p" and "q" may both be empty/],
  [(s) => ({ x: s.many(s.optional('a')) }), /"x" is many.* may be empty/],
  [() => ({ x: channel, y: 'd' }), /"x.days" or to "y"/],
  [() => ({ x: 'a', 1: 'b' }), /array index/],
  [() => ['a', 'b'], /an object of shapes/],
  [(s) => s.oneOf(), /at least one/],
  [(s) => s.oneOf('a', channel), /Give each group a name/],
  [(s) => s.many('a', { min: 2, max: 1 }), /max/],
  [(s) => s.many('a', { least: 1 }), /"min", "max"/],
])('the shape %s is refused when it is defined', (build, message) => {
  expect(thrownBy(() => sequence(kinds, build))).toMatchObject({
    code: 'USAGE',
    message: expect.stringMatching(message),
  });
});

test.each([
  [() => sequence(kinds, () => 'x'), /one of the tags/],
  [() => sequence({ c: kind.int }, () => channel), /got "d"/],
  [() => reading.each([], { within: file }), /does not have this one as a part/],
  [() => reading.each([], { ignore: ['x'] }), /one of the tags/],
  [() => reading.parse([], { onError() {} }), /"ignore"/],
  [() => reading.each(7), /a chain/],
  [() => reading.stream([], { maxNodes: 0 }), /maxNodes/],
  [() => channel.toChain({ channel: 1, days: [] }), /"days".*at least 1/],
  [() => channel.toChain({ channel: 1, days: [1, 'x'] }), /"days.1"/],
  [() => channel.toChain({ channel: 1, days: [1], note: 1 }), /"note".*no such field/],
  [() => reading.toChain({ id: 1, level: { tag: 'd', value: 1 }, unit: null }), /"level.tag"/],
])('%s is a clear error', (mistake, message) => expect(mistake).toThrow(message));

test('a stream of single nodes or of bytes is refused, with the fix', async () => {
  for (const item of [nodes('a').head, Buffer.of(1)]) {
    await expect(gather(reading.stream([item]))).rejects.toThrow(/collector.packets/);
  }
});

test('each is a walk: it sees appended nodes, throws after other changes, and knows its lines', () => {
  const chain = parseCsv(kinds, 'a,1\nb,2\n\na,3\nb,4\na,5');
  const groups = reading.each(chain);
  expect(groups.next().value.id).toBe(1);
  expect(() => [...reading.each(chain)]).toThrow(/^line 6, level: .*cut short/);
  chain.append('b', 6);
  expect(Array.from(groups, ({ id }) => id)).toEqual([3, 5]);
  expect(() => Array.from(reading.each(chain), () => chain.shift())).toThrow(
    /changed during a walk/,
  );
});

test('a node that fits, but is one too many, is told so even where it would fill a list', () => {
  const pair = sequence(kinds, (s) => s.many('a', { min: 2, max: 2 }));
  expect(() => [...pair.each(nodes('aa'), { maxNodes: 1 })]).toThrow(/more than 1 nodes/);
});

test('with within, a stray before a group leaves that group unharmed', () => {
  const inner = sequence(kinds, (s) => ({ all: s.many('a'), last: { b: 'b' } }));
  const outer = sequence(kinds, () => ({ head: 'h', inner }));
  const errors = [];
  const groups = [...inner.each(nodes('hzab'), { within: outer, onError: (e) => errors.push(e) })];
  expect([groups, errors.map(lettersOf)]).toEqual([[{ all: [2], last: { b: 3 } }], ['z']]);
});

test('a packet straight from a reader gives its nodes and its line', async () => {
  const pair = sequence(kinds, () => ({ a: 'a', b: 'b' }));
  const packet = '[{"a":1},{"b":2}]\n';
  const groups = (text) => gather(pair.stream(streamJsonLines(kinds, text, { tagKeys: true })));
  expect(await groups(packet)).toEqual([{ a: 1, b: 2 }]);
  await expect(groups(`${packet}[{"a":1},{"a":2}]\n`)).rejects.toMatchObject({ line: 2 });
});

test.each([
  [7, 'an object with the fields'],
  [{ one: 7, all: [] }, 'field "one": expected { tag, value }'],
  [{ one: { tag: 'a', value: 1 }, all: 7 }, 'field "all": expected an array'],
  [{ one: { tag: 'a', value: 1 }, all: [1, 2] }, 'a length of at most 1'],
])('toChain refuses %j', (value, words) => {
  const shape = sequence(kinds, (s) => ({ one: s.oneOf('a', 'b'), all: s.many('c', { max: 1 }) }));
  expect(() => shape.toChain(value)).toThrow(words);
});
