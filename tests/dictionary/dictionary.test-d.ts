import { expectTypeOf, test } from 'vitest';
import { formatXml, parseXml } from '../../src/formats/xml/index.js';
import { Chain, Dictionary, kind, unwrap, type Infer } from '../../src/index.js';

const kinds = { int: kind.int, string: kind.string };
const prefs = new Dictionary(kinds);

test('look-ups are typed by their tags', () => {
  expectTypeOf(prefs.getAs('a', 'int')).toEqualTypeOf<number | undefined>();
  expectTypeOf(unwrap(prefs.get('a'), 'string')).toEqualTypeOf<string>();
  expectTypeOf(prefs.pick({ a: 'int', b: 'string' })).toEqualTypeOf<{ a: number; b: string }>();
  expectTypeOf(prefs.key('a', 'int', 80).get()).toEqualTypeOf<number>();
  expectTypeOf(prefs.key('a', 'int').get()).toEqualTypeOf<number | undefined>();
  expectTypeOf(Dictionary.from(kinds, parseXml(kinds, ''))).toEqualTypeOf<
    Dictionary<Infer<typeof kinds>>
  >();
  formatXml(prefs.toChain());
});

test('mistakes do not compile', () => {
  // @ts-expect-error no kind takes a date
  prefs.set('a', new Date());
  // @ts-expect-error unknown tag
  prefs.pick({ a: 'date' });
  // @ts-expect-error the default belongs to another tag
  prefs.key('a', 'int', '80');
  // @ts-expect-error the value belongs to another tag
  prefs.key('a', 'int', 80).set('80');
  // @ts-expect-error the values have no names
  formatXml(Chain.of(1));
  // @ts-expect-error unknown tag
  parseXml(kinds, '', { types: { Color: 'colour' } });
});
