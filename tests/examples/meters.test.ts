import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { compiled } from '../support/examples.js';
import { runExample, runNode, sample } from '../support/helpers.js';
import { longTest } from '../support/mode.js';

const folder = mkdtempSync(join(tmpdir(), 'tagchain-'));
afterAll(() => rmSync(folder, { recursive: true }));

const main = await compiled('meters/main.ts');
const report = (...files) => runNode(main, ...files);

test('the three sample files give their known totals', (context) => {
  const names = ['multiple-quality', 'two-interval-lengths', 'no-header-blank-lines'];
  expect(report(...names.map((name) => sample(context, `nem12/${name}.csv`))).stdout).toBe(`\
Meter       Channel  Unit   Readings      Total
C123        E1       kWh          48    254.000
C123        E2       kWh          48    120.000
C123        V1       -           144  33129.990
CCCC123456  E1       kWh          48    896.990
VABD000163  E1       KWH          96    213.312
VABD000163  Q1       KVARH        96    319.968
`);
});

test('with no file, three live meters are reported through a gateway that is killed, and no file is left', () => {
  // Each run of eight readings adds up to 28/8, so the total is 3.5 for every eight.
  const scratch = mkdtempSync(join(folder, 'live-'));
  vi.stubEnv('TMPDIR', scratch).stubEnv('TSX_DISABLE_CACHE', '1');
  const run = runExample('meters/main.ts');
  vi.unstubAllEnvs();
  expect(readdirSync(scratch).filter((name) => !name.startsWith('tsx-'))).toEqual([]);
  expect(run).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(
      /^The day .* is set aside: CHECK constraint failed: date >= '2000'\nThe gateway was killed .* 11 of 22 days.* the other 11 again\.\n$/,
    ),
    stdout: `\
Meter       Channel  Unit   Readings    Total
SIM0000001  E1       kWh         336  147.000
SIM0000002  B1       kWh         672  294.000
SIM0000003  Q1       kVArh      2016  882.000
`,
  });
});

test.for([
  ['month-solar', /B1 .* 589\.172\n.*E1 .* 270\.738\n/],
  ['all-row-types', /B2 .* 4071\.000\n.*E1 .* 1762\.000\n.*E2 .* 3894\.000\n/],
  ['wrapped-row', /^\S+ line 27(?!.*900)/],
])('the sample %s gives its known answer', ([name, answer], context) => {
  const { stdout, stderr } = report(sample(context, `nem12/${name}.csv`));
  expect(stdout + stderr).toMatch(answer);
});

test('a sample that is cut off between two days fails, and prints no totals', (context) => {
  const lines = readFileSync(sample(context, 'nem12/month-solar.csv'), 'utf8').split('\n');
  const file = join(folder, 'thirty-lines');
  writeFileSync(file, lines.slice(0, 30).join('\n'));
  expect(report(file)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/cut short.*line 30/),
  });
});

longTest('a file is streamed: 40 MB fit in a heap too small for their readings', () => {
  const file = join(folder, 'large');
  const days = `300,20260101,${'1,'.repeat(288)}A\n`.repeat(100);
  writeFileSync(file, `${`200,M1,E1,,E1,,,kWh,5,\n${days}`.repeat(700)}900`);
  const { stdout } = runNode('--max-old-space-size=48', main, file);
  expect(stdout).toMatch(/20160000 +20160000\.000/);
});

test('on a terminal, the chart shows when in the day the readings fall', () => {
  const file = join(folder, 'afternoon');
  writeFileSync(file, `${channel}\n300,20260101,0,8,A\n900`);
  const terminal = 'data:text/javascript,process.stdout.isTTY=true';
  const { stdout } = runNode('--import', terminal, main, file);
  expect(stdout).toContain(`M1 E1        ${'▁'.repeat(24)}${'█'.repeat(24)}\n`);
});

const channel = '200,M1,E1,,E1,,,kWh,720,';

test.each([
  [
    'short',
    `${channel}\n\n300,20260101,1,A\n900`,
    /M1 E1 on 2026-01-01: the day has 1 readings, but .* make 2/,
  ],
  ['damaged', `${channel}\n300,20260101,1x,2,A,,,,20260102`, /line 2, field "readings.0".*"1x"/],
  ['orphan', '300,20260101,1,2,A', /line 1.*expected "header" or "channel", got "day"/],
  ['cut', `${channel}\n300,20260101,1,2,A\n`, /seems cut short: it ends on line 2 with no 900 row/],
  ['torn', `${channel}\n300,20260101,1,`, /line 2.*seems cut short/],
  ['empty', '', /no channel/],
  ['missing', undefined, /no such file/],
])('a %s file gets one line and exit status 1', (name, content, message) => {
  const file = join(folder, name);
  if (content !== undefined) writeFileSync(file, content);
  const { status, stdout, stderr } = report(file);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr.split('\n')).toEqual([expect.stringMatching(message), '']);
  expect(stderr).toContain(file);
});
