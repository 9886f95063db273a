import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { runExample, sample } from '../support/helpers.js';

const folder = mkdtempSync(join(tmpdir(), 'tagchain-'));
afterAll(() => rmSync(folder, { recursive: true }));

const report = (...files) => runExample('meters/main.ts', ...files);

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

test('with no file, three live meters are reported', () => {
  // Each run of eight readings adds up to 28/8, so the total is 3.5 for every eight.
  expect(report()).toMatchObject({
    status: 0,
    stderr: '',
    stdout: `\
Meter       Channel  Unit   Readings    Total
SIM0000001  E1       kWh         336  147.000
SIM0000002  B1       kWh         672  294.000
SIM0000003  Q1       kVArh      2016  882.000
`,
  });
});

const channel = '200,M1,E1,,E1,,,kWh,720,';

test.each([
  ['short', `${channel}\n\n300,20260101,1,A`, /line 3: the day has 1 readings, but .* make 2/],
  ['damaged', `${channel}\n300,20260101,1x,2,A,,,,20260102`, /line 2, field "readings.0".*"1x"/],
  ['orphan', '300,20260101,1,2,A', /line 1: a day \(300\) needs a channel/],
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
