// Joins an account's rows with the 88 rows that continue them, and reads their fields.
import { kind } from 'tagchain';
import type { AccountRows } from './rows.js';

/** The fields of one record, which may lie on several rows. */
class Fields {
  readonly #rows: string[][];

  constructor({ first, more }: { first: string; more: string[] }) {
    this.#rows = [first, ...more].map((row) => row.split(','));
  }

  get ended(): boolean {
    return this.#rows.length === 0;
  }

  /** The next field. Those at the end may be left out, and are then empty. */
  next(): string {
    const field = this.#rows[0]?.shift() ?? '';
    if (this.#rows[0]?.length === 0) this.#rows.shift();
    return field.trim();
  }

  amount(): bigint {
    return kind.bigint.parse(this.next() || '0');
  }

  /** Passes over the funds type, and the fields that say when the money can be used. */
  skipFunds(): void {
    const type = this.next().toUpperCase();
    if (!/^[012ZVSD]?$/.test(type)) throw new Error(`the funds type "${type}" is unknown.`);
    let count = type === 'S' ? 3 : type === 'V' ? 2 : 0;
    if (type === 'D') count = 2 * kind.int.parse(this.next());
    while (count-- > 0 && !this.ended) this.next();
  }

  /** All that is left, as free text. */
  text(): string {
    return this.#rows
      .map((row) => row.join(',').trim())
      .join(' ')
      .trim();
  }
}

export function readAccount(rows: AccountRows) {
  const fields = new Fields(rows);
  const [number, currency] = [fields.next(), fields.next()];
  try {
    const summaries = [];
    while (!fields.ended) {
      summaries.push({ code: fields.next(), amount: fields.amount(), count: fields.next() });
      fields.skipFunds();
    }
    return {
      number,
      currency,
      summaries,
      details: rows.details.map((detail) => readDetail(new Fields(detail))),
    };
  } catch (cause) {
    throw new Error(`account ${number}: ${cause instanceof Error ? cause.message : cause}`, {
      cause,
    });
  }
}

function readDetail(fields: Fields) {
  const [code, amount] = [fields.next(), fields.amount()];
  fields.skipFunds();
  return {
    code,
    amount,
    bankReference: fields.next(),
    customerReference: fields.next(),
    text: fields.text(),
  };
}
