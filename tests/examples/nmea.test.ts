import { expect, test } from 'vitest';
import { compiled, runOn } from '../support/examples.js';
import { runNode, sample } from '../support/helpers.js';

const program = await compiled('nmea.ts');
const piped = (input) => runOn(program, input);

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
  const run = runNode(program, sample(context, `nmea/${name}`));
  expect(run).toMatchObject({
    stdout: expect.stringMatching(output),
    stderr,
    status: stderr ? 1 : 0,
  });
});

test('the NMEA example reads a last field, and fails only the line of a wrong checksum', () => {
  const sentence = '$GPGSV,1,1,01,07,40,100,33';
  const { stdout, stderr, status } = piped(`${sentence}*4A\n${sentence}*4B\n${sentence}\n`);
  expect(stdout).toContain('3 sentences, 2 bad; 1 list satellites, with 1 signals');
  expect([stderr, status]).toEqual([
    expect.stringMatching(/^line [12]: the checksum is .*\nline 3: .*no whole sentence.*\n$/),
    1,
  ]);
});

test('the NMEA example counts no fix or depth that is not there', () => {
  const sentences = [
    'GPGGA,,,,,,0,00',
    'GPGGA,1,1,N,1,E,1,5,1,12.5',
    'SDDBT,,f,,M',
    'SDDBT,10,f,,M',
  ];
  const { stdout } = piped(sentences.map(line).join(''));
  expect(stdout).toMatch(/^first altitude 12.5 m\n1 fixes; 1 soundings that total 3.0 m/);
});

test('in the NMEA example, flipped bits and a cut-off end cost their own sentences', () => {
  const lines = Array(1000).fill(line('SDDBT,,f,2,M'));
  lines[9] = lines[989] = lines[0].replace(',2,', ',",');
  expect(piped(lines.join('').trimEnd())).toMatchObject({
    stdout: expect.stringMatching(/997 soundings that total 1994.0 m\n1000 sentences, 3 bad/),
    stderr: expect.stringMatching(/^line 10: .*\nline 990: .*\nline 1000: .*cut off.*\n$/),
  });
});

test('the NMEA example reads signal ids and tag blocks', () => {
  const block = (body) => `\\${summed(body)}\\`;
  const { stdout, stderr } = piped(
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

test('a second file is not skipped', () => {
  expect(runNode(program, 'a', 'b')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/one file/),
  });
});
