import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { formatJsonLines, parseJsonLines, streamJsonLines } from '../../src/formats/jsonl/index.js';
import { Chain, kind, ParseError } from '../../src/index.js';
import { cutAt, gather, pairs, thrownBy } from '../support/helpers.js';
import { awkward, entries, everyKind } from '../support/values.js';

const line = (n) => `{"tag":"int","value":${n}}`;
const streamed = async (source, options) =>
  (await gather(streamJsonLines(everyKind, source, options))).map((chain) => chain.toArray());

test('every value comes back exactly, in its packet, wherever the chunks are cut', async () => {
  const packets = fc.array(fc.tuple(entries([...awkward, '\ud800', '\0']), fc.boolean()), {
    maxLength: 3,
  });
  const ending = fc.constantFrom('\n', '\r\n', '\r', '\n \n');
  await fc.assert(
    fc.asyncProperty(packets, ending, fc.array(fc.nat()), async (all, end, cuts) => {
      const lines = all.map(([some, packet]) =>
        formatJsonLines(Chain.from(everyKind, some), { packet }),
      );
      const text = `\ufeff${lines.join('').trimEnd().replaceAll('\n', end)}`;
      const expected = all.flatMap(([some, packet]) =>
        packet ? [some] : some.map((one) => [one]),
      );
      for (const whole of [text, Buffer.from(text), Buffer.from(text, 'utf16le')]) {
        expect(await streamed(cutAt(whole, cuts))).toEqual(expected);
        expect(parseJsonLines(everyKind, whole).toArray()).toEqual(expected.flat());
      }
    }),
  );
});

test('a packet is the JSON of its chain', () => {
  const chain = Chain.of(73, 1n);
  expect(formatJsonLines(chain)).toBe(`${line(73)}\n{"tag":"bigint","value":"1"}\n`);
  expect(formatJsonLines(chain, { packet: true })).toBe(`${JSON.stringify(chain)}\n`);
});

test('what cannot come back is refused when written', () => {
  const chain = new Chain({ map: kind.instanceOf(Map) }).add(new Map());
  expect(() => formatJsonLines(chain)).toThrow(/tag "map".*encode and decode/);
});

test('a packet cut off anywhere is an error, after the lines before it', async () => {
  const packet = `[${line(2)},${line(3)}]`;
  for (let length = 1; length < packet.length; length++) {
    const stream = streamJsonLines(everyKind, [`${line(1)}\n${packet.slice(0, length)}`]);
    expect(pairs((await stream.next()).value)).toEqual([['int', 1]]);
    await expect(stream.next()).rejects.toMatchObject({ line: 2, text: packet.slice(0, length) });
  }
});

test.each([
  ['7', /expected \{ tag, value \}/],
  ['{"tag":"int"}', /expected \{ tag, value \}/],
  ['{"tag":"int","value":1,"at":2}', /expected \{ tag, value \}, got .*at: 2/],
  ['{"tag":"constructor","value":1}', /one of the tags "int"/],
  [line('9007199254740993'), /safe integer/],
  [`[${line(1)},${line('"x"')}]`, /^line 3, entry 1, tag "int"/],
  ['{"tag":"note","value":{"who":1}}', /^line 3, field "who" of "note"/],
  ['{"tag":"string","value":"\xe9"}', /not valid utf-8.*encoding/],
])('the line %s is refused, or reported and skipped whole', (bad, message) => {
  const input = Buffer.from(`${line(1)}\r\n\r\n${bad}\n${line(2)}`, 'latin1');
  expect(thrownBy(() => parseJsonLines(everyKind, input))).toBeInstanceOf(ParseError);
  const onError = vi.fn();
  expect([...parseJsonLines(everyKind, input, { onError }).values('int')]).toEqual([1, 2]);
  expect(onError.mock.calls).toMatchObject([
    [{ line: 3, message: expect.stringMatching(message) }],
  ]);
});

test('an endless line is refused as soon as it passes 16 MiB', async () => {
  let sent = 0;
  const chunk = Buffer.alloc(1 << 20, 'x');
  function* endless() {
    for (;;) yield (sent++, chunk);
  }
  await expect(streamed(endless())).rejects.toThrow(/line 1: .*16777216 bytes.*maxLineBytes/);
  expect(sent).toBe(17);
});

test('the limit counts bytes, and reading goes on after the long line', async () => {
  const exact = '{"tag":"string","value":"é😀"}';
  const maxLineBytes = Buffer.byteLength(exact);
  const bytes = Buffer.from(`${exact}\r\n${exact} \r\n${line(1)}`);
  for (let at = 0; at <= bytes.length; at++) {
    const onError = vi.fn();
    expect(await streamed(cutAt(bytes, [at]), { maxLineBytes, onError })).toHaveLength(2);
    expect(onError.mock.calls).toMatchObject([[{ line: 2 }]]);
  }
});

test('a long line may arrive one byte at a time, in a buffer that is used again', async () => {
  const value = '€'.repeat(100_000);
  function* trickle() {
    const buffer = Buffer.alloc(1);
    for (const byte of Buffer.from(JSON.stringify({ tag: 'string', value }))) {
      yield buffer.fill(byte);
    }
  }
  expect(await streamed(trickle())).toEqual([[{ tag: 'string', value }]]);
});

test('a web stream is read, and cancelled while silent when the reader leaves', async () => {
  const cancel = vi.fn();
  const source = new ReadableStream({ start: (to) => to.enqueue(`${line(1)}\n`), cancel });
  const stream = streamJsonLines(everyKind, source);
  expect((await stream.next()).value.size).toBe(1);
  const waiting = stream.next();
  await stream.return();
  expect((await waiting).done).toBe(true);
  expect(cancel).toHaveBeenCalledOnce();
});

test.each([
  () => parseJsonLines(everyKind, 7),
  () => parseJsonLines(everyKind, '', { maxLineByte: 1 }),
  () => parseJsonLines(everyKind, '', { maxLineBytes: 0 }),
  () => parseJsonLines(everyKind, '', { encoding: 'klingon' }),
  () => streamJsonLines(everyKind, null),
  () => formatJsonLines([]),
])('%s is a usage error', (mistake) => expect(thrownBy(mistake).code).toBe('USAGE'));

test.each([0, 1023, 1024, 1025, 2048])('%i entries are each written once', (length) => {
  const numbers = Array.from({ length }, (_, n) => n);
  const chain = Chain.of(...numbers);
  expect(formatJsonLines(chain)).toBe(numbers.map((n) => `${line(n)}\n`).join(''));
  expect(formatJsonLines(chain, { packet: true })).toBe(`[${numbers.map(line)}]\n`);
});
