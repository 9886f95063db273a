import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { root, runExample, sample } from '../support/helpers.js';

test('the settings example reads keys and defaults, and folds the numbers', () => {
  expect(runExample('settings.ts').stdout).toBe(
    'example.org:80, serial 02082017\ntimeouts add up to 4.5 s\n',
  );
});

const piped = (name, input) =>
  spawnSync(process.execPath, ['--import', 'tsx', `examples/${name}`], {
    cwd: root,
    input,
    encoding: 'utf8',
  });

test.for([
  ['gps.log', /^first altitude 234.7 m\n10 fixes;.*\n60 sentences, 0 bad; 30 list satellites/],
  ['sounder.log', /^0 fixes; 122 soundings that total 282.8 m\n244 sentences/],
  // One of its 22 $GPGSV sentences has lost the last digit of its checksum.
  [
    'garmin48.log',
    /\n92 sentences, 1 bad; 21 list satellites/,
    'line 84: the checksum is 7, but should be 70.\n',
  ],
])('the NMEA example sums up %s', ([name, output, stderr = ''], context) => {
  const run = runExample('nmea.ts', sample(context, `nmea/${name}`));
  expect(run).toMatchObject({
    stdout: expect.stringMatching(output),
    stderr,
    status: stderr ? 1 : 0,
  });
});

test('the NMEA example reads a last field, and fails only the line of a wrong checksum', () => {
  const sentence = '$GPGSV,1,1,01,07,40,100,33';
  const { stdout, stderr, status } = piped(
    'nmea.ts',
    `${sentence}*4A\n${sentence}*4B\n${sentence}`,
  );
  expect(stdout).toContain('3 sentences, 2 bad; 1 list satellites, with 1 signals');
  expect([stderr, status]).toEqual([
    expect.stringMatching(/^line [12]: the checksum is .*\nline 3: .*no whole sentence.*\n$/),
    1,
  ]);
});

test.for([
  ['statement', /27 records; control total 1280000\n17 details/, /^$/],
  [
    'groups',
    /\t20000000\tPROCEEDS OF LETTER[^]*control total 345450000\n4 details that total 30950000\n$/,
    /^$/,
  ],
  [
    'free-text',
    /SPB2322984714570 EREF: 1111 DBNM[^]*17 details that total 31949786\n$/,
    /^account 107049932: the trailer gives total as -1260161341762/,
  ],
  ['joined-lines', /^$/, /^line 1: several records/],
])('the BAI2 example gives the known answer for %s', ([name, output, complaints], context) => {
  const { stdout, stderr, status } = runExample(
    'bai2/main.ts',
    sample(context, `bai2/${name}.txt`),
  );
  expect([stdout, stderr]).toEqual([
    expect.stringMatching(output),
    expect.stringMatching(complaints),
  ]);
  expect(status).toBe(stderr ? 1 : 0);
});

const statement =
  '01,A,B/\n02,B,A/\n03,7,,010,5,,/\n16,115/\n88,10,Z,,,RENT, "MARCH\n49,15,4/\n98,15,1,6/\n99,15,1,8/';

test.each([
  [statement, /^$/],
  [
    statement.replace('49,15,4', '49,15,5'),
    /^account 7: the trailer gives records as 5, but the rows make 4.\n$/,
  ],
  [statement.replace('99,15', '99,16'), /^file: the trailer gives total as 16/],
  [statement.replace('\n99,15,1,8/', ''), /cut short/],
  [statement.replace('10,Z', 'ten,Z'), /^account 7: .*"ten"/],
  ['', /cut short/],
])('the BAI2 example judges statement %#', (input, complaints) => {
  expect(piped('bai2/main.ts', input).stderr).toMatch(complaints);
});

test('the NMEA example counts no fix or depth that is not there', () => {
  const sentences = [
    'GPGGA,,,,,,0,00',
    'GPGGA,1,1,N,1,E,1,5,1,12.5',
    'SDDBT,,f,,M',
    'SDDBT,10,f,,M',
  ];
  const sum = (body) =>
    Buffer.from(body)
      .reduce((a, b) => a ^ b)
      .toString(16)
      .padStart(2, '0');
  const { stdout } = piped('nmea.ts', sentences.map((body) => `$${body}*${sum(body)}`).join('\n'));
  expect(stdout).toMatch(/^first altitude 12.5 m\n1 fixes; 1 soundings that total 3.0 m/);
});

test.each(['nmea.ts', 'bai2/main.ts'])('%s does not pass over a second file', (name) => {
  expect(runExample(name, 'a', 'b')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/one file/),
  });
});
