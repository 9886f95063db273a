// A long line of each of these shapes is read, or refused, in a heap of 256 MB.
import { expect, test } from 'vitest';
import { parseJson } from '../../src/formats/jsonl/index.js';
import { kind } from '../../src/index.js';
import { runNode, thrownBy } from '../support/helpers.js';
import { longTest } from '../support/mode.js';

const LONG = '9007199254740993';
const FLOATS = 'kind.list(kind.float)';
const WHOLE = "tagOf: () => 'it'";
const withId = (list) => `kind.record({ id: kind.bigint, list: ${list} })`;
const ID = [`{"id":${LONG},"list":[`, ']}'];
const LIST = ['[', ']'];

// prettier-ignore
longTest.each([
  ['0', 3, LIST, 'kind.int', '', 'entry 0'],
  ['0', 16, LIST, 'kind.int', "tagField: 't'", 'entry 0'],
  ['0', 16, LIST, 'kind.int', 'tagKeys: true', 'entry 0'],
  ['{}', 3, LIST, 'kind.int', '', 'entry 0'],
  ['""', 3, LIST, 'kind.int', 'tagKeys: true', 'entry 0'],
  ['{"it":""}', 16, LIST, 'kind.int', 'tagKeys: true', 'entry 0'],
  ['NaN', 16, LIST, 'kind.int', '', 'JSON has no bare NaN'],
  ['NaN', 16, LIST, FLOATS, WHOLE, 'last: NaN'],
  ['0,0,0,-inf', 16, LIST, FLOATS, WHOLE, 'last: -Infinity'],
  ['NaN', 16, ['[', ''], FLOATS, WHOLE, 'cut off'],
  ['NaN', 16, ID, withId(FLOATS), WHOLE, `id: ${LONG}, last: NaN`],
  ['0', 16, ID, withId(FLOATS), WHOLE, `id: ${LONG}, last: 0`],
  ['0.5', 16, ID, withId(FLOATS), WHOLE, `id: ${LONG}, last: 0.5`],
  ['"a"', 16, ID, withId('kind.list(kind.string)'), WHOLE, `id: ${LONG}, last: a`],
  ['{"a":0}', 16, ID, withId('kind.list(kind.record({ a: kind.int }))'), WHOLE, `id: ${LONG}`],
  ['0', 16, [`{"tag":"it","value":${ID[0]}`, ']}}'], withId(FLOATS), '', `id: ${LONG}, last: 0`],
  ['0', 16, [`[${LONG},`, ']'], FLOATS, WHOLE, 'last: 0'],
  [LONG, 16, LIST, 'kind.list(kind.bigint)', WHOLE, `last: ${LONG}`],
  ['1e99', 16, LIST, FLOATS, WHOLE, 'last: 1e+99'],
  ['0', 16, ID, 'kind.schema(z.object({ id: z.bigint(), list: z.array(z.number()) }))', WHOLE, `id: ${LONG}, last: 0`],
  [LONG, 8, LIST, 'kind.schema(z.array(z.number()))', WHOLE, 'last: 9007199254740992'],
  ['0', 16, LIST, 'kind.list(kind.schema(z.string()))', WHOLE, 'field "0"'],
])('a line of %s of %i MB, in %j, under %s with { %s }', (item, megabytes, [start, end], own, options, words) => {
  const script = `
    import { kind } from 'tagchain';
    import { streamJsonLines } from 'tagchain/jsonl';
    import { z } from 'zod';
    const [start, item, end] = ${JSON.stringify([start, item, end])};
    const count = Math.floor(${megabytes}e6 / (item.length + 1));
    const source = [start, Buffer.alloc(count * (item.length + 1), item + ','), item + end + '\\n'].map((part) => Buffer.from(part));
    const onError = (error) => console.log(error.message);
    for await (const { head } of streamJsonLines({ it: ${own} }, source, { onError, ${options} })) {
      console.log('id: ' + head.value.id + ', last: ' + (head.value.list ?? head.value).at(-1));
    }`;
  const { stdout, status } = runNode('--max-old-space-size=256', '--input-type=module', '-e', script);
  expect({ stdout, status }).toEqual({ stdout: expect.stringContaining(words), status: 0 });
});

test('a bare NaN is told apart from every number and text beside it', () => {
  const read = (text) =>
    parseJson({ it: kind.custom({ is: () => true }) }, text, { tagOf: () => 'it' }).head.value;
  expect(read('[0,-0,1.0,2e0,NaN,"NaN",-inf,null,{"a":NaN,"a":3,"__proto__":inf}]')).toEqual([
    ...[0, -0, 1, 2, NaN, 'NaN', -Infinity, null],
    { a: 3, ['__proto__']: Infinity },
  ]);
  for (const text of ['[1.nan]', '[nan.5]', '[1e+inf]', '[--nan]', '{nan:1}']) {
    expect(thrownBy(() => read(text)).message).toContain('damaged');
  }
});

longTest.each([
  ['{"c":[{"t":"hello"}]}', 'kind.chain(() => kinds, options)', 384],
  ['{"c":[]}', 'kind.chain(() => kinds, options)', 768],
  ['{"c":[{"t":"hello"}]}', 'kind.list(kind.entry(() => kinds, options))', 256],
])('a line of 16 MB of %s under %s fits the %i MB that the manual says', (item, own, heap) => {
  const count = Math.floor(16e6 / (item.length + 1));
  const script = `
    import { kind } from 'tagchain';
    import { parseJsonLines } from 'tagchain/jsonl';
    const options = { tagKeys: true };
    const kinds = { t: kind.string, c: ${own} };
    console.log(parseJsonLines(kinds, '[' + Array(${count}).fill('${item}') + ']', options).size);`;
  const run = runNode(`--max-old-space-size=${heap}`, '--input-type=module', '-e', script);
  expect(run).toMatchObject({ stdout: `${count}\n`, status: 0 });
});
