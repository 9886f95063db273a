// Runs programs of the manual on other input than their own: public samples, and real sockets.
import { encode } from '@msgpack/msgpack';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text as textOf } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { freePort } from '../../scripts/free-port.js';
import { connect as openDatabase, scratchFile } from '../support/database.js';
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

test("the README's gateway saves what it has acknowledged, across a kill", async () => {
  const [file, text, binary] = [scratchFile(), await freePort(), await freePort()];
  const script = scriptOf(programsOf('README.md').find(({ isServer }) => isServer).code)
    .replace(/\b700[12]\b/g, (port) => (port === '7001' ? text : binary))
    .replace("'gateway.db'", JSON.stringify(file));
  function start() {
    const child = spawn(process.execPath, ['--input-type=module', '-e', script], { cwd: root });
    onTestFinished(() => void child.kill('SIGKILL'));
    return child;
  }
  async function send(port, bytes) {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect');
    socket.write(bytes);
    const [answer] = await once(socket, 'data');
    socket.resetAndDestroy();
    return String(answer);
  }
  const soon = (work) => vi.waitFor(work, { timeout: 20_000 });

  const first = start();
  const rows = 'air,a,1.5\nnoise\nair,never,0\nbattery,a,80\n';
  expect(await soon(() => send(text, rows))).toBe('ok a\n');
  first.kill('SIGKILL');
  await once(first, 'exit');

  const second = start();
  const messages = [
    { type: 'battery', device: 'b', percent: 7 },
    { type: 'air', device: 'b', celsius: -2 },
  ];
  const bytes = Buffer.concat(messages.map((message) => encode(message)));
  expect(await soon(() => send(binary, bytes))).toBe('ok b\n');
  const saved = openDatabase(file).prepare('SELECT * FROM reports');
  await soon(() =>
    expect(saved.all()).toEqual([
      { device: 'a', celsius: 1.5, percent: 80 },
      { device: 'b', celsius: -2, percent: 7 },
    ]),
  );

  // A device that has finished sending still gets every answer.
  const many = 'air,c,1\nbattery,c,2\n'.repeat(50);
  expect(await textOf(connect(text, '127.0.0.1').end(many))).toBe('ok c\n'.repeat(50));
  const packed = Buffer.concat(Array(50).fill(bytes));
  expect(await textOf(connect(binary, '127.0.0.1').end(packed))).toBe('ok b\n'.repeat(50));
  expect(second.exitCode).toBe(null);
});
