// npx tsx examples/ais.ts FILE
// Joins AIS messages that take several sentences, though two radio channels interleave them. It prints
// each message's number of parts and its data. examples/nmea.ts shows how to verify the checksums.
import { kind, sequence } from 'tagchain';
import { streamCsv } from 'tagchain/csv';
import { input, report } from './command.js';

const text = kind.string;
const part = kind.record({
  talker: text,
  of: kind.int,
  nth: kind.int,
  id: text,
  channel: text,
  data: text,
  end: text,
});
const kinds = { only: part, first: part, middle: part, last: part };
const message = sequence(kinds, (s) =>
  s.oneOf({ whole: 'only', split: { a: 'first', b: s.many('middle'), c: 'last' } }),
);

/** The second and third cells say how many sentences there are, and which one this is. */
function tagOf(_: string, [, of, nth]: readonly string[]): string {
  if (of === '1') return 'only';
  if (nth === '1') return 'first';
  return nth === of ? 'last' : 'middle';
}

try {
  const own = { keepTag: true };
  const rows = streamCsv(kinds, input(), {
    comment: '#',
    quotes: false,
    finalBreak: true,
    numbers: 'plain',
    tags: tagOf,
    layouts: { only: own, first: own, middle: own, last: own },
    onError: report,
  });
  const messages = message.stream(rows, {
    by: ({ value }) => [value.talker, value.of, value.id, value.channel].join(),
    resends: false,
    onError: report,
  });
  for await (const one of messages) {
    const parts = message.toChain(one).map(({ value }) => value);
    const data = parts.map((each) => each.data).join('');
    // A sequence does not count, so a lost middle part would pass.
    if (parts.length === parts[0]?.of) console.log(parts.length, data);
    else report(`a part is missing from the message ${data}`);
  }
} catch (error) {
  report(error);
}
