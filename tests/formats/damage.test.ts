import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatCsv, parseCsv, streamCsv } from '../../src/formats/csv/index.js';
import { formatJsonLines, parseJsonLines, streamJsonLines } from '../../src/formats/jsonl/index.js';
import { formatXml, parseXml } from '../../src/formats/xml/index.js';
import { Chain, Dictionary, ParseError } from '../../src/index.js';
import { cutAt, runScript } from '../support/helpers.js';
import { entries, everyKind } from '../support/values.js';
import { longTest } from '../support/mode.js';

const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('"\r\n,;<&')));
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.array(byte, { maxLength: 2 })), {
  maxLength: 4,
});

function damage(text, encoding, changes) {
  const bytes = [...Buffer.from(text, encoding)];
  for (const [at, count, others] of changes) {
    bytes.splice(at % (bytes.length + 1), count, ...others);
  }
  return Uint8Array.from(bytes);
}

const details = ({ message, line, field, text }) => ({ message, line, field, text });

test.each([
  ['CSV', formatCsv, parseCsv, streamCsv, 'maxRowBytes'],
  ['JSON Lines', formatJsonLines, parseJsonLines, streamJsonLines, 'maxLineBytes'],
])(
  'damaged %s gives the same nodes and errors, whole or in any chunks',
  async (_, format, parse, stream, limit) => {
    const encoding = fc.constantFrom('utf8', 'utf8', 'latin1', 'utf16le');
    const inputs = fc.tuple(
      entries(),
      encoding,
      edits,
      fc.array(fc.nat()),
      fc.constantFrom(40, 1e6),
    );
    await fc.assert(
      fc.asyncProperty(inputs, async ([all, name, changes, cuts, size]) => {
        const bytes = damage(format(Chain.from(everyKind, all)), name, changes);
        const outcome = async (read) => {
          const errors = [];
          try {
            const chain = await read({
              [limit]: size,
              onError: (error) => errors.push(details(error)),
            });
            return [Chain.from(everyKind, chain).toArray(), errors];
          } catch (error) {
            expect(error).toBeInstanceOf(ParseError);
            return details(error);
          }
        };
        const whole = await outcome((options) => parse(everyKind, bytes, options));
        for (const chunks of [cutAt(bytes, cuts), Array.from(bytes, (one) => Uint8Array.of(one))]) {
          const joined = async (options) => {
            const chain = new Chain(everyKind);
            for await (const part of stream(everyKind, chunks, options)) chain.appendChain(part);
            return chain;
          };
          expect(await outcome(joined)).toEqual(whole);
        }
      }),
    );
  },
);

test('damaged XML gives valid nodes or a ParseError', () => {
  fc.assert(
    fc.property(entries(), edits, (all, changes) => {
      const dictionary = new Dictionary(everyKind);
      all.forEach(({ tag, value }, index) => dictionary.setAs(`n${index}`, tag, value));
      const bytes = damage(formatXml(dictionary.toChain()), 'utf8', changes);
      try {
        for (const { tag, value } of parseXml(everyKind, bytes)) {
          expect(everyKind[tag].is(value.value)).toBe(true);
        }
      } catch (error) {
        if (!(error instanceof ParseError)) throw error;
      }
    }),
  );
});

// Each would take minutes if any step were quadratic, and so would hit the guard against hangs.
longTest.each([
  ['digits', `float,${'1'.repeat(1e6)}x`],
  ['thousands', `float;1${'.000'.repeat(25e4)}x`],
  ['spaces', `string,"a", b${' '.repeat(1e6)}c`],
  ['stray quotes', `string,${'"a'.repeat(5e5)}`],
  ['doubled quotes', `int, "${'""'.repeat(5e5)}"`],
  ['apostrophes', `int,${"'".repeat(1e6)}`],
  ['lines that each open a quote', 'x","y\n'.repeat(5e4)],
])('a hostile row of %s is reported', (_, text) => {
  let errors = 0;
  expect(parseCsv(everyKind, text, { onError: () => errors++ }).size).toBe(0);
  expect(errors).toBeGreaterThan(0);
});

longTest('streaming holds no more memory after 60 MB than after 10', () => {
  const { stdout } = runScript(`
    import { kind } from 'tagchain';
    import { streamCsv } from 'tagchain/csv';
    const heap = () => (gc(), process.memoryUsage().heapUsed);
    function* source() {
      let before;
      for (let megabyte = 0; megabyte < 60; megabyte++) {
        if (megabyte === 10) before = heap();
        yield Buffer.from(('s,' + 'x'.repeat(97) + '\\n').repeat(10_000));
      }
      console.log(String(heap() - before));
    }
    for await (const row of streamCsv({ s: kind.string }, source())) row.clear();`);
  expect(parseInt(stdout)).toBeLessThan(1e6);
});
