// Runs programs of the manual on other input than their own: public samples, and failures.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFile } from '../support/database.js';
import { root, runScript, sample } from '../support/helpers.js';
import { blocksOf, scriptOf } from '../support/pages.js';

const programsOf = (page) => blocksOf(readFileSync(join(root, page), 'utf8'));

/** What the recipe that has these words prints, when its first constant holds this file. */
function run(words, file) {
  const { code } = programsOf('docs/recipes.md').find((one) => one.code.includes(words));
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
