import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compiled, runOn } from '../support/examples.js';
import { sample } from '../support/helpers.js';

const program = await compiled('ais.ts');
const run = (input) => runOn(program, input);
const linesOf = (input) => run(input).stdout.trimEnd().split('\n');

test('it joins AIS messages, also when they interleave', (context) => {
  const file = sample(context, 'nmea/ais.log');
  const lines = linesOf(readFileSync(file));
  const count = (parts) => lines.filter((line) => line.startsWith(`${parts} `)).length;
  expect([lines.length, count(1), count(2)]).toEqual([1326, 1172, 154]);
  expect(lines.reduce((sum, line) => sum + line.length - 2, 0)).toBe(46_019);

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
  const again = linesOf(`${[...mixed, ...held.values()].join('\n')}\n`);
  expect(again).not.toEqual(lines);
  expect(again.toSorted()).toEqual(lines.toSorted());
});

test.each([
  ['!AIVDM,2,2,7,A,EQC,2*44\n', /got "last"/],
  ['!AIVDM,3,1,7,A,53aG,0*32\n!AIVDM,3,3,7,A,EQC,2*44\n', /a part is missing/],
])('%j is reported, and the next message is read', (lost, message) => {
  const result = run(`${lost}!AIVDM,1,1,,B,55CT,0*06\n`);
  expect(result).toMatchObject({
    stdout: '1 55CT\n',
    stderr: expect.stringMatching(message),
    status: 1,
  });
});
