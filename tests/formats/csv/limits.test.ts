import { expect, test } from 'vitest';
import { formatCsv, parseCsv, streamCsv } from '../../../src/formats/csv/index.js';
import { Chain, kind } from '../../../src/index.js';
import { gather, runNode } from '../../support/helpers.js';
import { longTest } from '../../support/mode.js';

/** What a program prints when its heap may not pass this size. */
function printedUnder(megabytes, program) {
  const imports = "import { kind } from 'tagchain'; import { streamCsv } from 'tagchain/csv';";
  const limit = `--max-old-space-size=${megabytes}`;
  const { stdout, stderr } = runNode(limit, '--input-type=module', '-e', imports + program);
  return stdout + stderr.slice(0, 500);
}

longTest.each([
  ['x\n', '{}'],
  ['\n', '{}'],
  ['x\n', '{ onError(error) { throw error; } }'],
])(
  'an open quote before endless lines of %j is refused in a small heap, with %s',
  (line, options) => {
    const program = `
    function* endless() {
      yield 'note,"oops\\n';
      for (;;) yield ${JSON.stringify(line)}.repeat(1000);
    }
    await streamCsv({ note: kind.string }, endless(), ${options}).next().catch((error) => console.log(error.message));`;
    expect(printedUnder(128, program)).toMatch(/^line 1.*a quote opens here.*maxRowBytes/);
  },
);

test('a flood of bad rows behind an open quote is counted, and costs no good row', async () => {
  const errors = [];
  const text = `n,"1\n${'x\n'.repeat(20_005)}n,2\n`;
  const onError = ({ message }) => errors.push(message);
  const chains = await gather(streamCsv({ n: kind.int }, [text], { onError }));
  expect(chains.map(({ head }) => head.value)).toEqual([2]);
  expect(errors).toHaveLength(20_002);
  expect(errors.at(-1)).toMatch(/^line 20002: 5 more of the rows .* got "x"/);
});

longTest('text that is kept does not keep its chunk', () => {
  const program = `
    const custom = kind.custom({ is: kind.string.is, parse: (text) => text });
    const kinds = {
      text: kind.string, rest: kind.string, list: kind.list(kind.string), int: kind.int, custom,
      plain: kind.record({ a: kind.string, b: kind.optional(kind.string) }),
    };
    function* chunks() {
      for (let at = 0; at < 1500; at++) {
        const cell = String(at).padStart(25, 'x');
        const rows = Object.keys(kinds).map((tag) => tag + ',' + cell + (tag === 'plain' ? ',' + cell : ''));
        yield Buffer.from([...rows, 'text,"' + cell + '"', '#'.repeat(60000), ''].join('\\n'));
      }
    }
    const kept = [];
    const options = { comment: '#', layouts: { rest: { rest: true } }, onError: (error) => kept.push(error) };
    for await (const chain of streamCsv(kinds, chunks(), options)) kept.push(chain.head.value);
    console.log(kept.length);`;
  expect(printedUnder(48, program)).toBe('10500\n');
});

// These sizes would take hours if the work grew faster than the input.
longTest('a table of 20,000 columns is written and read, also with half of them missing', () => {
  const names = Array.from({ length: 20_000 }, (_, at) => `f${at}`);
  const each = (make) => Object.fromEntries(names.map((name, at) => [name, make(name, at)]));
  const kinds = { row: kind.record(each(() => kind.optional(kind.int))) };
  const value = each((_, at) => at);
  const options = { header: true, columns: Object.fromEntries(names.map((to) => [`${to}!`, to])) };
  const text = formatCsv(new Chain(kinds).add(value), options);
  expect(parseCsv(kinds, text, options).head.value).toEqual(value);

  const half = names.map((name, at) => (at % 2 ? name.toUpperCase() : `other${at}`));
  const { head } = parseCsv(kinds, `${half}\n${[...names.keys()]}`, { header: true });
  expect(head.value).toEqual(each((_, at) => (at % 2 ? at : null)));
});

test.each(['\t', ' ', '\t ', ', ', "'", '\t"'])('a rest of a long run of %j comes back', (run) => {
  const chain = new Chain({ r: kind.string }).add(`a${run.repeat(400_000)}b`);
  const options = { layouts: { r: { rest: true } } };
  expect(parseCsv(chain.kinds, formatCsv(chain, options), options).equals(chain)).toBe(true);
});
