import { describe, expect, test } from 'vitest';
import { parseCsv } from '../../src/formats/csv/index.js';
import { parseXml } from '../../src/formats/xml/index.js';
import { kind } from '../../src/index.js';

const kinds = { d: kind.date };
const fromCsv = (texts, options) =>
  parseCsv(kinds, texts.map((text) => `d,"${text}"\n`).join(''), options).tail.value;
const fromXml = (texts, options) =>
  parseXml(kinds, `<a>${texts.map((text) => `<b type="d">${text}</b>`).join('')}</a>`, options).tail
    .value.value;

describe.each([
  ['CSV', fromCsv],
  ['XML', fromXml],
])('in %s', (_, read) => {
  test.each(['12:00 GMT-0500', '12:00 utc+0100', '1:00 PM GMT+0000', 'GMT-0500'])(
    'the zone in %s is no name of a month',
    (time) => {
      expect(() => read([`03/04/2026 ${time}`])).toThrow('dateOrder');
      expect(() => read([`03/13/2026 ${time}`, `03/04/2026 ${time}`])).toThrow('dateOrder');
    },
  );

  test.each([
    [['03/04/2026 12:00 GMT-0500'], 'MDY'],
    [['03.13.2026 12:00 GMT-0500', '03.04.2026 12:00 GMT-0500'], undefined],
    [['Mar 4, 2026 12:00 GMT-0500'], 'DMY'],
    [['4 March 2026 12:00 GMT-0500'], undefined],
  ])('%j ends on 4 March with the order %s', (texts, dateOrder) => {
    expect(read(texts, { dateOrder })).toEqual(new Date('2026-03-04T17:00Z'));
  });
});
