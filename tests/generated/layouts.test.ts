// The fast path for JSON must give just what JSON.parse gives, or nothing.
import fc from 'fast-check';
import { inspect } from 'node:util';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { parseJsonLines } from '../../src/formats/jsonl/index.js';
import { Layouts } from '../../src/formats/jsonl/layouts.js';
import { generator } from '../../src/helpers/generate.js';
import { kind } from '../../src/index.js';
import { runScript } from '../support/helpers.js';
import { IS_GENERAL, runs } from '../support/mode.js';

afterEach(() => {
  vi.restoreAllMocks();
  generator.warmUp = 0;
});

const key = fc.constantFrom(
  ...['a', 'b', 'c', '', '0', '__proto__', 'constructor', 'é😀', '\u2028', 'a"b', 'a\\b', '\n'],
  ...['.', '.*', '(a|b)', '[^', '^$', 'a{2}', '\\d+?', '/', '${a}', '`', '"]); throw 1; //'],
);
const scalar = fc.oneof(
  fc.constantFrom('true', 'false', 'null', '0', '-0', '-0.0', '1e3', '1E-2', '1e999', '""', '"1"'),
  fc.constantFrom('9007199254740991', '9007199254740993', '1.0000000000000001', '9'.repeat(400)),
  fc.stringMatching(/^-?[1-9]\d{0,17}(\.\d{1,17})?$/),
  fc.stringMatching(/^0\.\d{1,17}$/),
  fc.string({ unit: fc.constantFrom(...'ab ,:}é😀\u2028\x7f'), maxLength: 20 }).map(JSON.stringify),
  fc.constantFrom('"\\n"', '"\\""', '"\\u0041"', '"\ud800"'),
);

/** Two lines with the same keys, of which one may come twice. `wrap` puts them in an item. */
const twoLines = (wrap, keys = key) =>
  fc
    .tuple(fc.array(fc.tuple(keys, scalar, scalar), { maxLength: 4 }), fc.boolean(), fc.boolean())
    .map(([fields, ...spaces]) => {
      const [colon, comma] = spaces.map((has, at) => ':,'[at] + (has ? ' ' : ''));
      const objectOf = (pairs) =>
        `{${pairs.map(([name, text]) => JSON.stringify(name) + colon + text).join(comma)}}`;
      const good = fields.map(([name, text]) => [
        name,
        /^"/.test(text) ? '"a"' : /^[tfn]/.test(text) ? 'null' : '1',
      ]);
      const others = [1, 2].map((at) => fields.map((field) => [field[0], field[at]]));
      return [good, ...others].map((pairs) => wrap(objectOf, pairs));
    });

const WRAPS = {
  flat: (objectOf, pairs) => objectOf([['type', '"row"'], ...pairs]),
  'our own, with a record': (objectOf, pairs) =>
    objectOf([
      ['tag', '"row"'],
      ['value', objectOf(pairs)],
    ]),
  'our own, with a scalar': (objectOf, pairs) =>
    objectOf([
      ['tag', '"id"'],
      ['value', pairs[0]?.[1] ?? '0'],
    ]),
};

const edit = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom('', ...'0019.-+e"\\,: {}[x\t\0\x1f'));
const edited = (line, [at, removed, added]) =>
  line.slice(0, at % (line.length + 1)) + added + line.slice((at % (line.length + 1)) + removed);
const edits = fc.array(edit, { minLength: 20, maxLength: 20 });
const shown = (value) => inspect(value, { depth: null, maxArrayLength: null });

const learnt = (...lines) => {
  const layouts = new Layouts();
  for (const line of lines) layouts.learn(line, JSON.parse(line));
  return layouts;
};

describe.each(Object.entries(WRAPS))('%s', (name, wrap) => {
  test('a line that is accepted gives what JSON.parse gives', () => {
    let accepted = 0;
    fc.assert(
      fc.property(twoLines(wrap), edits, ([first, ...lines], all) => {
        const layouts = learnt('{"other":1}', first);
        for (const line of [first, ...lines].flatMap((one) => [
          one,
          ...all.map((how) => edited(one, how)),
        ])) {
          const json = layouts.parse(line);
          if (json === undefined) continue;
          accepted++;
          expect(shown(json)).toBe(shown(JSON.parse(line)));
        }
      }),
      { numRuns: runs(1500) },
    );
    expect(accepted > 100).toBe(!IS_GENERAL);
  });

  test('the reader gives the same nodes and errors with layouts and without', () => {
    const { bigint, float, int, optional } = kind;
    const row = kind.record({ a: optional(float), b: optional(bigint), c: optional(int) });
    function outcome(warmUp, text) {
      generator.warmUp = warmUp;
      const errors = [];
      const onError = ({ message }) => errors.push(message);
      const options = name === 'flat' ? { onError, tagField: 'type' } : { onError };
      return shown([parseJsonLines({ row, id: bigint }, text, options).toArray(), errors]);
    }
    const keys = fc.oneof(key, ...['a', 'b', 'c'].map((one) => fc.constant(one)));
    fc.assert(
      fc.property(twoLines(wrap, keys), edits, (lines, all) => {
        const text = all.flatMap((how) => [...lines, edited(lines[1], how)]).join('\n');
        expect(outcome(0, text)).toBe(outcome(Infinity, text));
      }),
    );
  });
});

describe.skipIf(IS_GENERAL)('what is learnt', () => {
  test('no key of the input enters generated source', () => {
    const evaluate = vi.spyOn(generator, 'evaluate');
    const line = '{"secret":{"hidden":"word"}}';
    expect(learnt(line).parse(line)).toEqual({ secret: { hidden: 'word' } });
    expect(evaluate.mock.calls.map(([body]) => body).join()).not.toMatch(/secret|hidden|word/);
  });

  test('a layout of too many keys, or of a long line, is not learnt', () => {
    const wide = JSON.stringify(
      Object.fromEntries(Array.from({ length: 33 }, (_, n) => [`k${n}`, n])),
    );
    const long = `{"${'k'.repeat(1024)}":1}`;
    expect([wide, long].map((line) => learnt(line).parse(line))).toEqual([undefined, undefined]);
  });

  test('odd lines take 8 places at most, push out no layout in use, and give way to a new one', () => {
    const odd = Array.from({ length: 200 }, (_, n) => `{"odd${n}":1}`);
    const layouts = learnt('{"usual":1}');
    for (const line of odd) {
      expect(layouts.parse('{"usual":2}')).toEqual({ usual: 2 });
      layouts.learn(line, JSON.parse(line));
    }
    expect(odd.filter((line) => layouts.parse(line))).toHaveLength(7);
    layouts.learn('{"new":1}', { new: 1 });
    expect(layouts.parse('{"new":2}')).toEqual({ new: 2 });
  });

  test('8 layouts of the largest size all work', () => {
    const lineOf = (layout) =>
      JSON.stringify(
        Object.fromEntries(
          Array.from({ length: 32 }, (_, n) => [`${'.é€'.repeat(7)}${n}-${layout}`, 1]),
        ),
      );
    const lines = Array.from({ length: 8 }, (_, layout) => lineOf(layout));
    const layouts = learnt(...lines);
    expect(lines.map((line) => layouts.parse(line))).toEqual(lines.map((line) => JSON.parse(line)));
  });

  test('a reader goes back to its layouts after lines that fit none', () => {
    const parse = vi.spyOn(JSON, 'parse');
    const text = '{"t":"a","n":1,"more":[]}\n'.repeat(100) + '{"t":"a","n":1}\n'.repeat(1000);
    const chain = parseJsonLines({ a: kind.record({ n: kind.int }) }, text, { tagField: 't' });
    expect([chain.size, parse.mock.calls.length < 140]).toEqual([1100, true]);
  });

  test('a string that is kept does not hold its chunk', () => {
    const script = `import { kind } from 'tagchain';
      import { streamJsonLines } from 'tagchain/jsonl';
      const line = '{"t":"a","text":"a text that is long enough to be a view"}\\n';
      function* chunks() { for (let n = 0; n < 500; n++) yield Buffer.from(line.repeat(1000)); }
      const used = () => (gc(), process.memoryUsage().heapUsed);
      const [kept, before] = [[], used()];
      let count = 0;
      const kinds = { a: kind.record({ text: kind.string }) };
      for await (const { head } of streamJsonLines(kinds, chunks(), { tagField: 't' })) {
        if (count++ % 1000 === 500) kept.push(head.value.text);
      }
      console.log(used() - before < 5e6, kept.length);`;
    expect(runScript(script).stdout).toBe('true 500\n');
  });
});
