// Runs under Jest and under vitest. Two tests are meant to fail, so that their reports can be read.
const { Chain, Dictionary, kind } = require('tagchain');
const { formatCsv, parseCsv } = require('tagchain/csv');
const { formatJsonLines, parseJsonLines } = require('tagchain/jsonl');
const { formatXml, parseXml } = require('tagchain/xml');

const kinds = { at: kind.date, blob: kind.bytes, row: kind.record({ n: kind.int }) };
const settings = (port) => new Dictionary({ int: kind.int }).set('port', port);

test('reads and writes strings', () => {
  const chain = new Chain(kinds).add(new Date(5), Buffer.of(1), { n: 1 });
  const named = new Dictionary(kinds).set('when', new Date(5)).toChain();
  expect(parseCsv(kinds, formatCsv(chain), { encoding: 'utf-8' }).equals(chain)).toBe(true);
  expect(parseJsonLines(kinds, formatJsonLines(chain)).equals(chain)).toBe(true);
  expect(parseXml(kinds, formatXml(named)).equals(named)).toBe(true);
  while (chain.size < 6000) chain.append('row', { n: 1 });
  expect(chain.select('row').fold(0, { row: (sum, { n }) => sum + n })).toBe(5998);
  expect(new Dictionary(kinds).key('row', 'row', { n: 1 }).get()).toEqual({ n: 1 });
});

test('equal chains are equal', () => {
  expect(Chain.of(1, 'a')).toEqual(Chain.of(1, 'a'));
  expect(Chain.of(1, 'a')).toStrictEqual(Chain.of(1, 'a'));
  expect(settings(1)).toEqual(settings(1));
});

test('fails on chains', () => expect(Chain.of(1, 20 + 2)).toEqual(Chain.of(1, 30 + 3)));

test('fails on dictionaries', () => expect(settings(40 + 4)).toEqual(settings(50 + 5)));
