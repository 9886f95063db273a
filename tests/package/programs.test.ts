// Runs programs of the manual on other input than their own: public samples, and failures.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFile } from '../support/database.js';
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

test('the recipe for parts joins AIS messages, also when they interleave', (context) => {
  const file = sample(context, 'nmea/ais.log');
  const { lines } = run('AIVDM', file);
  const count = (parts) => lines.filter((line) => line.startsWith(`${parts} `)).length;
  expect([lines.length, count(1), count(2)]).toEqual([1326, 1172, 154]);
  expect(sum(lines.map((line) => line.length - 2))).toBe(46_019);

  // Each second half is held back until its key is needed again.
  const held = new Map();
  const mixed = readFileSync(file, 'latin1')
    .match(/^!.*/gm)
    .flatMap((row) => {
      const [talker, of, nth, id, channel] = row.split(',');
      const key = [talker, id, channel].join();
      if (of === '1') return [row];
      if (nth === '2') return (held.set(key, row), []);
      const earlier = held.get(key);
      held.delete(key);
      return earlier ? [earlier, row] : [row];
    });
  const scratch = scratchFile();
  writeFileSync(scratch, `${[...mixed, ...held.values()].join('\n')}\n`);
  const again = run('AIVDM', scratch).lines;
  expect(again).not.toEqual(lines);
  expect(again.toSorted()).toEqual(lines.toSorted());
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
  ['discriminatedUnion', 'cents: 250', 'cents: 2.5', /^$/, /item 2, field "cents" of "purchase"/],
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
  ['Checksum', 'I\\t-7625', 'I\\t-76?5', /^$/, /line 3, tag "I"/],
  ['const pump', "{ type: 'on', id: 'p1', at: 10 },", '', /^air 21.5\n$/, /got "off"/],
  ['const pump', 'hall,21.5', 'hall,hot', /^run 45\n$/, /got "hot"/],
  [
    '"Action":"run"',
    '"Action":"pass","Test":"B"}',
    '"Action":"pa',
    /^fail A 1\n$/,
    /line 4[^]*"B"/,
  ],
  ['AIVDM', '!AIVDM,2,1,7,A,53aG,0*32\n', '', /^2 55CTCQi\n$/, /got "last"/],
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
