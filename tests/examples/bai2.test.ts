import { expect, test } from 'vitest';
import { compiled, runOn } from '../support/examples.js';
import { runNode, sample } from '../support/helpers.js';

const program = await compiled('bai2/main.ts');
const piped = (input) => runOn(program, input);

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
  const { stdout, stderr, status } = runNode(program, sample(context, `bai2/${name}.txt`));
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
  expect(piped(input).stderr).toMatch(complaints);
});

test('the BAI2 example counts no deletion or test, and keeps sides and currencies apart', () => {
  const details = '16,195,100/\n16,495,30/\n16,930,8/\n16,970,1/\n16,721,2/';
  const groups = [',1/', ',2/', ',3,260101,,EUR/', ',4/', '/\n88,4/'].map((status) => {
    const records = 8 + status.split('\n').length;
    return `02,B,A${status}\n03,7/\n${details}\n49,141,7/\n98,141,1,${records}/\n`;
  });
  const { stdout, stderr } = piped(`01,A,B/\n${groups.join('')}99,705,5,48/`);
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
    const { stdout, stderr } = piped(statement.replace('RENT, "MARCH', text));
    expect([stdout.split('\n')[0], stderr]).toEqual([`7\t115\t10\t${text}`, '']);
  },
);

test('the BAI2 example reads trailers that an 88 row continues', () => {
  const trailers = '49,15/\n88,5/\n98,15,1/\n88,8/\n99,15/\n88,1,11/';
  expect(piped(statement.replace(/49,[^]*/, trailers))).toMatchObject({
    stdout: expect.stringContaining('11 records; control total 15\n1 details'),
    stderr: '',
  });
});

test('a second file is not skipped', () => {
  expect(runNode(program, 'a', 'b')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/one file/),
  });
});
