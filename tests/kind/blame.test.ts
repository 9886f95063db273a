// An error names the part that is wrong, and not a long integer beside it.
import { type } from 'arktype';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { parseJson } from '../../src/formats/jsonl/index.js';
import { kind } from '../../src/index.js';
import { thrownBy } from '../support/helpers.js';

const LONG = '9007199254740993';
const errorOf = (schema, text) =>
  thrownBy(() => parseJson({ it: kind.schema(schema) }, text, { tagOf: () => 'it' }));

test.each([
  z.object({ size: z.bigint(), when: z.date() }),
  z.object({ size: z.bigint().nullable(), when: z.number() }),
  v.object({ size: v.bigint(), when: v.date() }),
  type({ size: 'bigint', when: 'Date' }),
])('a good bigint is not blamed for another field (row %#)', (schema) => {
  for (const size of [LONG, `"${LONG}"`, '5']) {
    expect(errorOf(schema, `{"size":${size},"when":"soon"}`).field).toBe('when');
  }
});

test.each([
  [z.bigint().max(5n), LONG, 'Too big'],
  [z.bigint().max(5n), '7', 'Too big'],
  [z.int(), LONG, 'Too big'],
  [z.string(), LONG, 'received number'],
])('a bad number is refused for its real reason (row %#)', (n, text, words) => {
  const error = errorOf(z.object({ size: z.bigint(), n }), `{"size":${LONG},"n":${text}}`);
  expect(error.field).toBe('n');
  expect(error.message).toContain(words);
});
