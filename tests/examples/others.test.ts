import { expect, test } from 'vitest';
import { compiled, runOn } from '../support/examples.js';
import { runExample, runNode, sample } from '../support/helpers.js';

test('the settings example reads keys and defaults, and folds the numbers', () => {
  expect(runExample('settings.ts').stdout).toBe(
    'example.org:80, serial 02082017\ntimeouts add up to 4.5 s\n',
  );
});

const programs = {
  'nmea.ts': await compiled('nmea.ts'),
  'bai2/main.ts': await compiled('bai2/main.ts'),
};
const piped = (name, input) => runOn(programs[name], input);

function summed(body) {
  const sum = Buffer.from(body).reduce((a, b) => a ^ b);
  return `${body}*${sum.toString(16).padStart(2, '0')}`;
}
const line = (body) => `$${summed(body)}\r\n`;

test.for([
  ['ais.log', /\n1480 sentences, 0 bad/],
  ['gps.log', /^first altitude 234.7 m\n10 fixes;.*\n60 sentences, 0 bad; 30 list satellites/],
  ['sounder.log', /^0 fixes; 122 soundings that total 282.8 m\n244 sentences/],
  // One of its 22 $GPGSV sentences has lost the last digit of its checksum.
  [
    'garmin48.log',
    /\n92 sentences, 1 bad; 21 list satellites/,
    'line 84: the checksum is 7, but should be 70.\n',
  ],
])('the NMEA example sums up %s', ([name, output, stderr = ''], context) => {
  const run = runNode(programs['nmea.ts'], sample(context, `nmea/${name}`));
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
    `${sentence}*4A\n${sentence}*4B\n${sentence}\n`,
  );
  expect(stdout).toContain('3 sentences, 2 bad; 1 list satellites, with 1 signals');
  expect([stderr, status]).toEqual([
    expect.stringMatching(/^line [12]: the checksum is .*\nline 3: .*no whole sentence.*\n$/),
    1,
  ]);
});

test.for([
  [
    'statement',
    /27 records; control total 1280000\n17 details in CAD: credits 320000, debits 320000, net 0\n$/,
    /^$/,
  ],
  [
    'groups',
    /\t20000000\tPROCEEDS OF LETTER[^]*control total 345450000\n4 details in USD: credits 30950000, debits 0,/,
    /^$/,
  ],
  [
    'free-text',
    /SPB2322984714570 EREF: 1111 DBNM[^]*17 details in USD: credits 600731, debits 31349055,/,
    /^account 107049932: the trailer gives total as -1260161341762/,
  ],
  ['joined-lines', /^$/, /^line 1: several records/],
])('the BAI2 example gives the known answer for %s', ([name, output, complaints], context) => {
  const { stdout, stderr, status } = runNode(
    programs['bai2/main.ts'],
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
  [statement.replace('49,15,4', '49,15,4,4'), /^the trailer of account 7: .*too many/],
  [statement.replace('02,B,A', '02,B,A,5'), /^group 1: the status "5" is unknown/],
  [
    statement.replace('MARCH', 'MARCH/ 16,115,1,Z/').replace('49,15,4', '49,16,5'),
    /^account 7: several records/,
  ],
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
  const { stdout } = piped('nmea.ts', sentences.map(line).join(''));
  expect(stdout).toMatch(/^first altitude 12.5 m\n1 fixes; 1 soundings that total 3.0 m/);
});

test('in the NMEA example, flipped bits and a cut-off end cost their own sentences', () => {
  const lines = Array(1000).fill(line('SDDBT,,f,2,M'));
  lines[9] = lines[989] = lines[0].replace(',2,', ',",');
  expect(piped('nmea.ts', lines.join('').trimEnd())).toMatchObject({
    stdout: expect.stringMatching(/997 soundings that total 1994.0 m\n1000 sentences, 3 bad/),
    stderr: expect.stringMatching(/^line 10: .*\nline 990: .*\nline 1000: .*cut off.*\n$/),
  });
});

test('the NMEA example reads signal ids and tag blocks', () => {
  const block = (body) => `\\${summed(body)}\\`;
  const { stdout, stderr } = piped(
    'nmea.ts',
    [
      ...['33,B', '33,1', ',F'].map((end) => line(`GBGSV,1,1,01,07,40,100,${end}`)),
      line('GBGSV,1,1,00,C'),
      block('s:bridge,c:1700000000') + line('SDDBT,,f,2,M'),
      block('g:1-2-7') + block('s:mast') + line('SDDBT,,f,3,M'),
      `${block('s:alone')}\n`,
      block('s:mast').replace('mast', 'must') + line('SDDBT,,f,4,M'),
    ].join(''),
  );
  expect(stdout).toContain('total 5.0 m\n7 sentences, 1 bad; 4 list satellites, with 2 signals');
  expect(stderr).toMatch(/^line 8: the checksum .*\n$/);
});

test('the BAI2 example counts no deletion or test, and keeps sides and currencies apart', () => {
  const details = '16,195,100/\n16,495,30/\n16,930,8/\n16,970,1/\n16,721,2/';
  const groups = [',1/', ',2/', ',3,260101,,EUR/', ',4/', '/\n88,4/'].map((status) => {
    const records = 8 + status.split('\n').length;
    return `02,B,A${status}\n03,7/\n${details}\n49,141,7/\n98,141,1,${records}/\n`;
  });
  const { stdout, stderr } = piped('bai2/main.ts', `01,A,B/\n${groups.join('')}99,705,5,48/`);
  expect([stderr, stdout.split('\n').filter((row) => !row.startsWith('7\t'))]).toEqual([
    '',
    [
      'group 2 is a deletion, so its details are left out',
      'group 4 is a test, so its details are left out',
      'group 5 is a test, so its details are left out',
      '48 records; control total 705',
      '5 details in USD: credits 108, debits 31, net 77; loans and others 2',
      '5 details in EUR: credits 108, debits 31, net 77; loans and others 2',
      '',
    ],
  ]);
});

test.each(['RENT DUE 04/01,UNIT4', 'DUE 04/01,UNIT4,MAIN,ST', 'ON 03/16,200,PAID / 88,X'])(
  'the BAI2 example keeps the free text %s',
  (text) => {
    const { stdout, stderr } = piped('bai2/main.ts', statement.replace('RENT, "MARCH', text));
    expect([stdout.split('\n')[0], stderr]).toEqual([`7\t115\t10\t${text}`, '']);
  },
);

test('the BAI2 example reads trailers that an 88 row continues', () => {
  const trailers = '49,15/\n88,5/\n98,15,1/\n88,8/\n99,15/\n88,1,11/';
  expect(piped('bai2/main.ts', statement.replace(/49,[^]*/, trailers))).toMatchObject({
    stdout: expect.stringContaining('11 records; control total 15\n1 details'),
    stderr: '',
  });
});

test.each(['nmea.ts', 'bai2/main.ts'])('%s does not skip a second file', (name) => {
  expect(runNode(programs[name], 'a', 'b')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/one file/),
  });
});
