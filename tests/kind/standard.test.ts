import { sValidator } from '@hono/standard-validator';
import { initTRPC } from '@trpc/server';
import { Hono } from 'hono';
import { testClient } from 'hono/testing';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { Chain, kind } from '../../src/index.js';

const reading = kind.record({
  at: kind.date,
  levels: kind.list(kind.float),
  celsius: kind.codec(
    z.int().transform((raw) => raw / 10),
    (c) => Math.round(c * 10),
  ),
  note: kind.optional(kind.string),
});

test('a kind validates the body of a Hono route', async () => {
  const chain = new Chain({ reading });
  const app = new Hono().post('/', sValidator('json', reading), (c) =>
    c.json(chain.append('reading', c.req.valid('json')).size),
  );
  const post = (body) =>
    app.request('/', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });

  const good = { at: '2026-01-01T00:00:00Z', levels: [1.5], celsius: 215 };
  expect((await post(good)).status).toBe(200);
  expect(chain.head.value).toEqual({
    at: new Date(good.at),
    levels: [1.5],
    celsius: 21.5,
    note: null,
  });
  const bad = await post({ ...good, levels: [1, '2'] });
  expect([bad.status, (await bad.json()).error]).toEqual([
    400,
    [{ message: 'expected a number, got "2".', path: ['levels', 1] }],
  ]);
});

test("the date that Hono's typed client sends for a kind.epoch is taken", async () => {
  const body = kind.record({ at: kind.epoch('s') });
  const app = new Hono().post('/', sValidator('json', body), (c) =>
    c.json(+c.req.valid('json').at),
  );
  const send = async (at) => (await testClient(app).index.$post({ json: { at } })).json();
  expect([await send(new Date(5000)), await send(5)]).toEqual([5000, 5000]);
  expect(await send('5')).toMatchObject({ success: false });
});

test('tRPC takes a kind by its ~standard alone, since it would call parse', async () => {
  const { procedure, router } = initTRPC.create();
  const fan = kind.record({ rpm: kind.int });
  const rpm = (input) => procedure.input(input).query(({ input }) => input.rpm);
  const caller = router({
    bare: rpm(fan),
    wrapped: rpm({ '~standard': fan['~standard'] }),
  }).createCaller({});
  expect(await caller.wrapped({ rpm: 9 })).toBe(9);
  await expect(caller.wrapped({ rpm: 'x' })).rejects.toThrow('expected a safe integer');
  await expect(caller.bare({ rpm: 9 })).rejects.toThrow('expected text');
});

test.each([
  [kind.int, 1, '1'],
  [kind.float, NaN, 1n],
  [kind.boolean, true, 1],
  [kind.date, new Date(5), 5],
  [kind.epoch('s'), new Date(5), 'x'],
  [kind.bytes, Uint8Array.of(1), [1]],
  [kind.oneOf('a'), 'a', 'b'],
  [kind.instanceOf(URL), new URL('https://example.org'), 'https://example.org'],
  [kind.schema(kind.int), 1, 1.5],
])('validate answers with the value or with an issue (row %#)', (own, good, bad) => {
  const { validate, version, vendor } = own['~standard'];
  expect([version, vendor, validate(good)]).toEqual([1, 'tagchain', { value: good }]);
  expect(validate(bad)).toEqual({
    issues: [{ message: expect.stringMatching(/^expected/), path: [] }],
  });
});

test('validate does not throw', () => {
  const fail = () => {
    throw new Error('no');
  };
  const tries = [
    [kind.custom({ is: fail }), 1],
    [kind.schema(z.number().refine(async () => true)), 1],
    [reading, new Proxy({}, { get: fail })],
  ];
  for (const [own, value] of tries) expect(own['~standard'].validate(value).issues).toHaveLength(1);
});

test.each([new Map([['a', 1]]), Buffer.from('{"a":1}'), new URLSearchParams('a=1'), new Date(0)])(
  'a %o does not pass for a record whose fields are all absent',
  (given) => {
    const { validate } = kind.record({ a: kind.optional(kind.int) })['~standard'];
    expect(validate(given).issues[0].message).toMatch(/^expected an object with the fields "a"/);
    expect(validate({})).toEqual({ value: { a: null } });
  },
);
