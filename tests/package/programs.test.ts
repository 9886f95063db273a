// Runs programs of the manual on other input than their own: public samples, and failures.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, runScript, sample, startScript } from '../support/helpers.js';
import { blocksOf, scriptOf } from '../support/pages.js';

const recipes = blocksOf(readFileSync(join(root, 'docs/recipes.md'), 'utf8'));

/** What the recipe that has these words prints, when its first constant holds this file. */
function run(words, file) {
  const { code } = recipes.find((one) => one.code.includes(words));
  const fed = code.replace(/^const (log|port) = [^]*?;$/m, (_, name) => {
    const read = name === 'log' ? 'readFileSync' : 'createReadStream';
    return `import { ${read} } from 'node:fs'; const ${name} = ${read}(${JSON.stringify(file)});`;
  });
  const { stdout, stderr, status } = runScript(scriptOf(fed));
  expect(status, stderr).toBe(0);
  return { lines: stdout.trimEnd().split('\n'), stderr };
}

const sum = (numbers) => numbers.reduce((all, number) => all + Number(number), 0);

test('the recipe for jobs finds each test of a go test log', (context) => {
  const { lines } = run('"Action":"run","Test":"B"', sample(context, 'jsonl/go-test.jsonl'));
  const rows = lines.map((line) => line.split(' '));
  const count = (result) => rows.filter(([end]) => end === result).length;
  expect([rows.length, count('pass'), count('fail')]).toEqual([12, 4, 8]);
  expect(sum(rows.map((row) => row[2]))).toBe(48);
});

test('the recipe for blocks reads a battery monitor, and reports the block that is cut', (context) => {
  const { lines, stderr } = run('Checksum', sample(context, 'vedirect/battery-monitor.dump'));
  const blocks = lines.map((line) => JSON.parse(line));
  const volts = blocks.filter(({ tag }) => tag === 'now').map(({ value }) => value.mV);
  expect([blocks.length, volts.length, sum(volts)]).toEqual([906, 453, 5_492_884]);
  expect(stderr).toContain('expected "Checksum"');
});

// Each row: words of a recipe, a text in it, what takes that text's place, and what it must then print.
const failures = [
  [
    'decodeMultiStream',
    "encode({ type: 'fan', rpm: 900 })",
    "Buffer.concat([encode({ type: 'fan' }), encode({ type: 'fan', rpm: 7 })])",
    /^ok 7\n$/,
    /^item 1, field "rpm".*\n$/,
  ],
  [
    'decodeMultiStream',
    "encode({ type: 'fan', rpm: 900 })",
    "Buffer.of(...encode({ type: 'fan', rpm: 7 }), 0xc1)",
    /^ok 7\n$/,
    /^Unrecognized type byte: 0xc1\n$/,
  ],
  ['protobuf', 'Buffer.of(0, 4,', 'Buffer.of(0, 2, 24, 1, 0, 4,', /73n[^]*open/, /^item 1: .*keys/],
  ['protobuf', '16, 0)', '16)', /^.*73n.*\n$/, /the last message was cut off/],
  ['protobuf', '0, 2, 16, 0)', '0, 2, 10, 9)', /^.*73n.*\n$/, /index out of range/],
  ['DelimiterParser', 'W 12.', 'W 1?.', /^frame 1 is bad\nframe 2 is bad\n$/, /^$/],
  ['Checksum', 'V\\t12065', 'V\\t$2065', /^$/, /line 2, tag "V"/],
  ['const archive', 'reading,1,0.5', 'reading,1,x', /^$/, /line 1, field "level"/],
  ['Checksum', 'I\\t-7625', 'I\\t-76?5', /^$/, /line 3, tag "I"/],
  [
    '"Action":"run"',
    '"Action":"pass","Test":"B"}',
    '"Action":"pa',
    /^fail A 1\n$/,
    /line 4[^]*"B"/,
  ],
  ['writeHead(400)', '"high"}', '1}\\n{"tag', /^400 line 2: /, /^$/],
  ['writeHead(400)', '"high"}\'', '"\' + "x".repeat(1e6)', /^400 line 1: .*4096/, /^$/],
];

test.concurrent.each(failures)(
  'the recipe with %s meets a failure (row %#)',
  async (words, from, to, stdout, stderr) => {
    const { code } = recipes.find((one) => one.code.includes(words));
    expect(code).toContain(from);
    expect(await startScript(scriptOf(code.replace(from, to)))).toMatchObject({
      stdout: expect.stringMatching(stdout),
      stderr: expect.stringMatching(stderr),
    });
  },
);

test('every recipe has met a failure', () => {
  expect(recipes.filter(({ code }) => !failures.some(([words]) => code.includes(words)))).toEqual(
    [],
  );
});
