import fc from 'fast-check';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { Chain, Dictionary, kind, KindError } from '../../src/index.js';
import { thrownBy } from '../support/helpers.js';
import { entries, everyKind } from '../support/values.js';

const kinds = { int: kind.int, string: kind.string, boolean: kind.boolean, null: kind.null };

test('a wrong value throws, names its name, and leaves the old value', () => {
  const prefs = new Dictionary(kinds).set('a', 1);
  expect(() => prefs.set('a', new Date())).toThrow(/^name "a"/);
  expect(() => prefs.setAs('a', 'int', 'x')).toThrow(KindError);
  expect(() => prefs.key('a', 'int', 0).set('x')).toThrow(KindError);
  expect(() => prefs.set(1, 1)).toThrow(/a string/);
  expect(() => (prefs.get('a').value = 'x')).toThrow(TypeError);
  expect([...prefs]).toEqual([['a', { tag: 'int', value: 1 }]]);
});

test.each([
  ['int', 0, 9],
  ['string', '', 'default'],
  ['boolean', false, true],
  ['null', null, null],
])('an empty %s is not taken for an absent one', (tag, value, fallback) => {
  const prefs = new Dictionary(kinds);
  const key = prefs.key('a', tag, fallback);
  expect([prefs.getAs('a', tag), key.get(), prefs.has('a')]).toEqual([undefined, fallback, false]);
  key.set(value);
  expect([prefs.getAs('a', tag), key.get(), prefs.pick({ a: tag }).a]).toEqual([
    value,
    value,
    value,
  ]);
});

test('another tag is an error, never an absence or a default', () => {
  const prefs = new Dictionary(kinds).set('port', '80');
  const message = 'name "port": expected the tag "int", got the tag "string".';
  expect(() => prefs.getAs('port', 'int')).toThrow(message);
  expect(() => prefs.key('port', 'int', 80).get()).toThrow(message);
  expect(() => prefs.getAs('absent', 'itn')).toThrow(/"itn"/);
  const error = thrownBy(() => prefs.pick({ port: 'int', host: 'string' }));
  expect(error.message).toBe(`${message}\nname "host": expected the tag "string", got nothing.`);
});

test('a default is checked, and is never shared', () => {
  const prefs = new Dictionary({
    lists: kind.list(kind.list(kind.int)),
    set: kind.instanceOf(Set),
  });
  const given = [[1]];
  const key = prefs.key('a', 'lists', given);
  given[0].push(2);
  key.get()[0].push(3);
  expect(key.get()).toEqual([[1]]);
  const set = prefs.key('b', 'set', new Set([1]));
  set.get().add(2);
  expect(set.get()).toEqual(new Set([1]));
  expect(() => prefs.key('a', 'lists', undefined)).toThrow(/the default of "a"/);
  expect(prefs.key('a', 'lists').get()).toBeUndefined();
});

test('a default that cannot be copied comes from a function', () => {
  const prefs = new Dictionary({ url: kind.instanceOf(URL) });
  const make = () => new URL('https://example.org/');
  expect(() => prefs.key('a', 'url', make())).toThrow(/Pass a function/);
  expect(prefs.key('a', 'url', make).get().href).toBe('https://example.org/');
  expect(() => prefs.key('a', 'url', () => 1).get()).toThrow(KindError);
});

test('it acts as a Map, and comes back from JSON, a chain and an object, with any name', () => {
  const name = fc.constantFrom('__proto__', 'constructor', 'toJSON', '', '2', '1', 'a');
  fc.assert(
    fc.property(entries(), fc.infiniteStream(name), (all, names) => {
      const dictionary = new Dictionary(everyKind);
      const model = new Map();
      for (const entry of all) {
        const [set, gone] = [names.next().value, names.next().value];
        expect(dictionary.delete(gone)).toBe(model.delete(gone));
        dictionary.setAs(set, entry.tag, entry.value);
        model.set(set, entry);
      }
      expect([dictionary.size, ...dictionary.keys()]).toEqual([model.size, ...model.keys()]);
      expect([...Dictionary.fromJSON(everyKind, JSON.parse(JSON.stringify(dictionary)))]).toEqual([
        ...model,
      ]);
      expect([...Dictionary.from(everyKind, dictionary.toChain())]).toEqual([...model]);
      const viaObject = Dictionary.fromObject(everyKind, dictionary.toObject());
      for (const [key, { value }] of model) expect(viaObject.get(key).value).toEqual(value);
      dictionary.clear();
      expect(dictionary.size).toBe(0);
    }),
  );
});

test('from refuses a repeated name and says which, and values without names', () => {
  const chain = new Dictionary(kinds).set('twice', 1).toChain();
  expect(() => Dictionary.from(kinds, chain.appendChain(chain.clone()))).toThrow(
    /"twice".*repeated/,
  );
  expect(() => Dictionary.from(kinds, Chain.of(1))).toThrow(/name, value/);
  expect(() => Dictionary.fromObject(kinds, new Map())).toThrow(/plain object/);
});

test('console.log shows the entries', () => {
  expect(inspect(new Dictionary(kinds).set('a', 1))).toBe(
    "Dictionary(1) { 'a' => { tag: 'int', value: 1 } }",
  );
});

test("a stored value does not go through a schema's transform again", () => {
  const own = { cents: kind.schema(z.number().transform((n) => n * 100)) };
  const prices = new Dictionary(own).set('tea', 2);
  expect(Dictionary.from(own, prices.toChain()).getAs('tea', 'cents')).toBe(200);
  expect(() => prices.toJSON()).toThrow(/^name "tea"/);
});
