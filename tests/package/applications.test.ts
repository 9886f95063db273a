// What docs/applications.md says, as far as it needs no renderer.
import { decode, encode } from '@msgpack/msgpack';
import { initTRPC } from '@trpc/server';
import { fetchRequestHandler } from '@trpc/server/adapters/fetch';
import { computed, shallowRef, triggerRef } from '@vue/reactivity';
import { produce } from 'immer';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Chain, kind } from '../../src/index.js';
import { pairs, root, startScript } from '../support/helpers.js';
import { blocksOf, scriptOf } from '../support/pages.js';

const kinds = { air: kind.float, at: kind.date };
const some = () => new Chain(kinds).add(NaN, new Date(0));
const programOf = (page, words) =>
  blocksOf(readFileSync(`${root}docs/${page}`, 'utf8')).find(({ code }) => code.includes(words))
    .code;

test('an updater with concat gives the same each time that it runs', () => {
  const [old, batch] = [some(), some()];
  const update = () => old.concat(batch).slice(-3);
  expect([update().size, update().size, old.size, batch.size]).toEqual([3, 3, 2, 2]);
});

test("in Vue, only a new chain reaches what depends on the ref's value", () => {
  const events = shallowRef(some());
  const prop = computed(() => events.value);
  const size = computed(() => prop.value.size);
  expect(size.value).toBe(2);
  events.value.add(1);
  triggerRef(events);
  expect(size.value).toBe(2);
  events.value = events.value.concat(some());
  expect(size.value).toBe(5);
});

test('Immer alters a chain in the old state', () => {
  const old = { events: some() };
  expect(produce(old, (draft) => void draft.events.add(1))).toBe(old);
  expect(old.events.size).toBe(3);
});

test.each([
  ['JSON', (value) => JSON.parse(JSON.stringify(value))],
  ['MessagePack', (value) => decode(encode(value))],
  ['a structured clone', structuredClone],
])('toJSON goes through %s', (_, send) => {
  expect(pairs(Chain.fromJSON(kinds, send(some().toJSON())))).toEqual(pairs(some()));
});

test('as the input of tRPC, fromJSON gives 400 for bad data', async () => {
  const t = initTRPC.create();
  const put = t.procedure
    .input((json) => Chain.fromJSON(kinds, json))
    .mutation(({ input }) => input.size);
  async function statusOf(json) {
    const headers = { 'content-type': 'application/json' };
    const req = new Request('http://127.0.0.1/put', {
      method: 'POST',
      headers,
      body: JSON.stringify(json),
    });
    return (await fetchRequestHandler({ endpoint: '', req, router: t.router({ put }) })).status;
  }
  expect([await statusOf(some()), await statusOf([{ tag: 'air', value: 'x' }])]).toEqual([
    200, 400,
  ]);
});

test('the receiver answers 400 to every fault of the body', async () => {
  const bad = [
    '',
    '[{',
    'null',
    '7',
    '"ab"',
    '{}',
    '[null]',
    '[{}]',
    '[{"tag":7,"value":1}]',
    '[{"tag":"air","value":"x"}]',
  ];
  const bodies = [...bad, '[{"tag":"constructor"}]', '[]'];
  const code = programOf('applications.md', 'Hono').replace(
    /^const body = [^]*/m,
    `for (const body of ${JSON.stringify(bodies)}) console.log((await app.request('/', { method: 'POST', body })).status);`,
  );
  expect(await startScript(scriptOf(code))).toMatchObject({
    stdout: `${'400\n'.repeat(bad.length)}200\n200\n`,
    stderr: '',
  });
});
