// Nested kinds through every reader and writer.
import { decode, encode } from '@msgpack/msgpack';
import fc from 'fast-check';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { readFileSync } from 'node:fs';
import { defaultMarkdownParser } from 'prosemirror-markdown';
import protobuf from 'protobufjs';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { formatCsv, parseCsv } from '../../src/formats/csv/index.js';
import { formatJsonLines, parseJson, parseJsonLines } from '../../src/formats/jsonl/index.js';
import { formatObjects, parseObjects } from '../../src/formats/objects/index.js';
import { formatXml, parseXml } from '../../src/formats/xml/index.js';
import { Chain, Dictionary, kind, ParseError, sequence } from '../../src/index.js';
import { DurableCollector } from '../../src/sqlite/index.js';
import { connect, drain } from '../support/database.js';
import { root, runNode, thrownBy } from '../support/helpers.js';
import { longTest } from '../support/mode.js';
import { plainOf, tree, trees } from '../support/trees.js';

const FIELDS = { tagField: 'kind', valueField: 'value' };
const KEYS = { tagKeys: true };
const through = (write, read, options) => (chain) =>
  read(chain.kinds, write(chain, options), options);
const dictionaryOf = (chain) =>
  chain.reduce(
    (all, { tag, value }) => all.setAs(`n${all.size}`, tag, value),
    new Dictionary(chain.kinds),
  );

const ROUND_TRIPS = {
  toJSON: (chain) => Chain.fromJSON(chain.kinds, JSON.parse(JSON.stringify(chain))),
  'JSON Lines': through(formatJsonLines, parseJsonLines, {}),
  'JSON Lines with tagField': through(formatJsonLines, parseJsonLines, FIELDS),
  'JSON Lines with tagKeys': through(formatJsonLines, parseJsonLines, KEYS),
  objects: through(formatObjects, parseObjects, {}),
  'objects with tagField': through(formatObjects, parseObjects, FIELDS),
  'objects with tagKeys': through(formatObjects, parseObjects, KEYS),
  CSV: through(formatCsv, parseCsv, {}),
  'CSV with a header': through(formatCsv, parseCsv, { header: true }),
  XML: (chain) => {
    const named = parseXml(chain.kinds, formatXml(dictionaryOf(chain).toChain()));
    return Chain.from(
      chain.kinds,
      named.map(({ tag, value }) => ({ tag, value: value.value })),
    );
  },
  'a dictionary': (chain) => {
    const back = Dictionary.fromJSON(chain.kinds, JSON.parse(JSON.stringify(dictionaryOf(chain))));
    return Chain.from(
      chain.kinds,
      Array.from(back, ([, entry]) => entry),
    );
  },
  'Standard Schema': (chain) =>
    kind.chain(() => chain.kinds)['~standard'].validate(chain.toJSON()).value,
};

test.each(Object.entries(ROUND_TRIPS))('random trees round-trip through %s', (_, roundTrip) => {
  fc.assert(
    fc.property(trees, (chain) => {
      const back = roundTrip(chain);
      expect(plainOf(back)).toEqual(plainOf(chain));
      expect(back.equals(chain)).toBe(true);
    }),
  );
});

test('random trees round-trip through the durable collector', async () => {
  const chains = fc.sample(trees, 30).filter(({ size }) => size > 0);
  const collector = new DurableCollector(tree, connect());
  await collector.collect(chains.map((chain) => chain.clone()));
  const values = chains.map((chain) => chain.map(({ value }) => value));
  expect(plainOf((await drain(collector)).flat())).toEqual(plainOf(values));
});

test('stored trees of version 1 open', () => {
  const stored = (ending) => readFileSync(`${root}tests/fixtures/version-1.trees.${ending}`);
  const text = { tag: 'text', value: 'a,"b"' };
  const id = { tag: 'id', value: 2n ** 64n };
  const expected = {
    chain: [
      { tag: 'items', value: { chain: [text, { tag: 'bare', value: { chain: [id] } }] } },
      { tag: 'several', value: [{ tag: 'one', value: { tag: 'level', value: NaN } }, text] },
      { tag: 'section', value: { title: { tag: 'at', value: new Date(0) }, body: { chain: [] } } },
    ],
  };
  expect(plainOf(parseJsonLines(tree, stored('jsonl')))).toEqual(expected);
  expect(plainOf(parseCsv(tree, stored('csv')))).toEqual(expected);
});

describe('third-party documents', () => {
  const markdown = '# A *b*\n\n- one **[two](https://example.org)**\n\n  > three\n- `four`\n';
  const textOf = (chain, key) =>
    chain
      .map(({ value }) => (value[key] ? textOf(value[key], key) : (value.value ?? value.text)))
      .join('');

  test('a Markdown tree from mdast is read, and written back with the listed fields', () => {
    const children = kind.chain(() => nodes, { tagField: 'type' });
    const [parent, leaf] = [kind.record({ children }), kind.record({ value: kind.string })];
    const parents = ['root', 'paragraph', 'emphasis', 'strong', 'list', 'listItem', 'blockquote'];
    const nodes = {
      ...Object.fromEntries(parents.map((tag) => [tag, parent])),
      heading: kind.record({ depth: kind.int, children }),
      link: kind.record({ url: kind.string, children }),
      text: leaf,
      inlineCode: leaf,
    };
    const given = fromMarkdown(markdown);
    const chain = parseObjects(nodes, [given], { tagField: 'type' });
    expect(textOf(chain, 'children')).toBe('A bone twothreefour');
    const listed = JSON.stringify(given, ['type', 'children', 'value', 'depth', 'url']);
    expect(formatObjects(chain, { tagField: 'type' })).toEqual([JSON.parse(listed)]);
  });

  test('a ProseMirror document is read, with its marks and an empty paragraph', () => {
    const content = kind.optional(kind.chain(() => blocks, { tagField: 'type' }));
    const href = kind.record({ attrs: kind.record({ href: kind.string }) });
    const marks = { em: kind.null, strong: kind.null, code: kind.null, link: href };
    const parents = ['doc', 'heading', 'paragraph', 'bullet_list', 'list_item', 'blockquote'];
    const none = new Chain(marks);
    const blocks = {
      ...Object.fromEntries(parents.map((tag) => [tag, kind.record({ content })])),
      text: kind.record({
        text: kind.string,
        marks: kind.withDefault(
          kind.chain(() => marks, { tagField: 'type' }),
          none,
        ),
      }),
    };
    const json = JSON.stringify(defaultMarkdownParser.parse(`${markdown}\n>\n`));
    const chain = parseJson(blocks, json, { tagField: 'type' });
    expect(textOf(chain, 'content')).toBe('A bone twothreefour');
    const [plain, marked] = chain.head.value.content.head.value.content.values('text');
    expect(plain.marks).not.toBe(none);
    expect([plain.marks.size, marked.marks.toArray()]).toEqual([0, [{ tag: 'em', value: null }]]);
  });

  const any = kind.entry(() => anyKinds, { tagKeys: true });
  const anyKinds = {
    stringValue: kind.string,
    intValue: kind.bigint,
    arrayValue: kind.record({ values: kind.list(any) }),
  };
  const logs = { log: kind.record({ body: any }) };
  const asLog = { tagOf: () => 'log' };
  const values = [{ intValue: 0 }, { intValue: '9007199254740993' }, { stringValue: '' }];
  const body = {
    tag: 'arrayValue',
    value: {
      values: [
        { tag: 'intValue', value: 0n },
        { tag: 'intValue', value: 9007199254740993n },
        { tag: 'stringValue', value: '' },
      ],
    },
  };

  test('a oneof is read from protobufjs, from MessagePack and from JSON', () => {
    const Log = protobuf
      .parse(
        `syntax = "proto3";
        message Any { oneof value { string string_value = 1; int64 int_value = 2; List array_value = 3; } }
        message List { repeated Any values = 1; }
        message Log { Any body = 1; }`,
      )
      .root.lookupType('Log');
    const log = { body: { arrayValue: { values } } };
    const message = Log.decode(Log.encode(Log.fromObject(log)).finish());
    for (const item of [message, decode(encode(log))]) {
      expect(parseObjects(logs, [item], asLog).head.value).toEqual({ body });
    }
    const bare = JSON.stringify(log).replace(/"(\d+)"/, '$1');
    expect(parseJson(logs, bare, asLog).head.value).toEqual({ body });
  });

  test.each([
    ['{}', /"body.values.0" of "log": expected a value under one of the keys/],
    [
      '{"intValue":1,"stringValue":"a"}',
      /exactly one key that is a tag.*"intValue", "stringValue"/,
    ],
    ['{"intValue":1.0000000000000000001}', /"body.values.0" of "log": expected a bigint/],
    ['[{"intValue":1}]', /"body.values.0"/],
  ])('the entry %s is refused', (item, message) => {
    const text = `{"body":{"arrayValue":{"values":[${item}]}}}`;
    expect(() => parseJson(logs, text, asLog)).toThrow(message);
  });

  test('the options of a nested kind do not apply to our own form', () => {
    const line = '{"tag":"log","value":{"body":{"stringValue":"a"}}}';
    expect(() => parseJson(logs, line)).toThrow(
      'both to the reader and to kind.chain or kind.entry',
    );
  });

  test('an inner field that would be taken for the tag is not written', () => {
    const inner = { a: kind.record({ type: kind.string }), b: kind.record({}) };
    const kinds = { all: kind.chain(() => inner, { tagField: 'type' }) };
    const chain = new Chain(kinds).append('all', new Chain(inner).append('a', { type: 'b' }));
    expect(() => formatJsonLines(chain, KEYS)).toThrow(/node 0, tag "all"/);
  });
});

test('a long integer keeps every digit at any depth, also for a schema', () => {
  const kinds = {
    id: kind.bigint,
    row: kind.schema(z.object({ id: z.bigint() })),
    in: kind.chain(() => kinds, KEYS),
  };
  const own = '{"tag":"id","value":9007199254740993},{"tag":"row","value":{"id":9007199254740993}}';
  const keyed = '{"id":9007199254740993},{"row":{"id":9007199254740993}}';
  const deep = '{"tag":"in","value":['.repeat(150) + own + ']}'.repeat(150);
  for (let chain of [
    parseJson(kinds, deep),
    parseJson(kinds, '{"in":['.repeat(150) + keyed + ']}'.repeat(150), KEYS),
    parseCsv(kinds, `in,"[${deep.replaceAll('"', '""')}]"`),
  ]) {
    while (chain.head.tag === 'in') chain = chain.head.value;
    expect(chain.map(({ value }) => value)).toEqual([9007199254740993n, { id: 9007199254740993n }]);
  }
});

test('a sequence is told the outer tag of a record that is bad inside', () => {
  const lines = '{"text":"a"}\n{"one":{"id":"x","text":"b"}}\n{"id":1}\n';
  const shape = sequence(tree, () => ({ a: 'text', b: 'one', c: 'id' }));
  const chain = parseJsonLines(tree, lines, { ...KEYS, onError() {} });
  expect(() => shape.parse(chain)).toThrow('expected "one", but the reader skipped it');
});

test.each([
  '<r><a type="items"><b type="text">x</b></a></r>',
  '<r><a type="one" value=\'{"tag":"gap","value":null}\'><b type="text">x</b></a></r>',
  '<r><a type="section"><body><b type="text">x</b></body></a></r>',
])('XML says that it cannot hold %s', (xml) => {
  expect(() => parseXml(tree, xml)).toThrow(/XML holds a kind\.(chain|entry) only as JSON text/);
});

describe('depth', () => {
  const WRAPS = {
    chains: (entry) => ({ tag: 'items', value: Chain.from(tree, [entry]) }),
    'chains in records': (entry) => ({
      tag: 'section',
      value: { title: null, body: Chain.from(tree, [entry]) },
    }),
    'entries in lists': (entry) => ({ tag: 'several', value: [entry] }),
  };
  function nested(wrap, levels) {
    let entry = { tag: 'id', value: 1n };
    for (let level = 0; level < levels; level++) entry = wrap(entry);
    return Chain.from(tree, [entry]);
  }

  describe.each(Object.entries(ROUND_TRIPS).slice(0, -1))('through %s', (_, roundTrip) => {
    test.each(Object.entries(WRAPS))('500 levels of %s round-trip, and 501 do not', (_, wrap) => {
      const chain = nested(wrap, 500);
      expect(roundTrip(chain).equals(chain)).toBe(true);
      expect(() => roundTrip(nested(wrap, 501))).toThrow('more than 500 levels');
    });

    test('a chain that holds itself is refused', () => {
      const chain = new Chain(tree).append('text', 'a');
      chain.append('items', chain).append('items', chain);
      expect(() => roundTrip(chain)).toThrow('holds itself');
    });
  });

  test('an object that holds itself is refused', () => {
    const item = { type: 'items', of: [] };
    item.of.push(item);
    const error = thrownBy(() =>
      parseObjects(tree, [item], { tagField: 'type', valueField: 'of' }),
    );
    expect(error).toBeInstanceOf(ParseError);
    expect(error.message).toContain('holds itself');
  });

  // The first is OpenTelemetry's kvlistValue. Each of the others is as deep as may be written.
  const DEEPEST = [
    ['record,list,record,entry', 500],
    ['record,optional,list,record,optional,entry', 500],
    ['record,record,record,record,record,chain', 500],
    ['list,list,list,list,list,entry', 500],
    [`${'record,'.repeat(29)}chain`, 101],
  ];
  const JOBS = ['json', 'json tagKeys', 'json tagField', 'objects', 'objects tagKeys', 'csv'];
  const deepest = (...parameters) => runNode('tests/formats/deepest.js', ...parameters).stdout;

  longTest.each(DEEPEST)('a new process writes and reads %s, %i levels deep', (layers, levels) => {
    expect(JOBS.map((job) => deepest(layers, levels, job))).toEqual(JOBS.map(() => 'true\n'));
  });

  test.each(JOBS)('what a new process might not read is not written as %s', (job) => {
    expect(deepest(`${'record,'.repeat(29)}chain`, 102, job)).toMatch(
      /^write .*more than 3000 deep/,
    );
  });

  test('levels that each take much of the stack give an error of ours', () => {
    let level = kind.chain(() => kinds);
    for (let n = 0; n < 100; n++) level = kind.list(level);
    const kinds = { level };
    let items = [];
    for (let n = 1; n <= 101 * 400; n++) {
      items = [n % 101 === 0 ? { tag: 'level', value: items } : items];
    }
    expect(() => Chain.fromJSON(kinds, items)).toThrow('more than 3000 deep');
    expect(() => parseObjects(kinds, items)).toThrow('too deep for the call stack');
  });

  test('a line nested 200,000 deep is one error in a small heap', () => {
    const script = `import { kind } from 'tagchain';
      import { parseJsonLines } from 'tagchain/jsonl';
      const kinds = { id: kind.bigint, in: kind.chain(() => kinds, { tagKeys: true }) };
      const onError = (error) => console.log(error.name, /500 levels/.test(error.message));
      for (const id of ['1', '9007199254740993']) {
        const own = '{"tag":"in","value":['.repeat(2e5) + '{"tag":"id","value":' + id + '}';
        parseJsonLines(kinds, own + ']}'.repeat(2e5), { onError });
        const keyed = '{"in":['.repeat(2e5) + '{"id":' + id + '}';
        parseJsonLines(kinds, keyed + ']}'.repeat(2e5), { onError, tagKeys: true });
      }`;
    const { stdout } = runNode('--max-old-space-size=256', '--input-type=module', '-e', script);
    expect(stdout).toBe('ParseError true\n'.repeat(4));
  });
});
