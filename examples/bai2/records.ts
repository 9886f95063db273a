// Joins rows with the 88 rows that continue them, and reads their fields.
import { kind } from 'tagchain';
import type { AccountRows, RecordRows } from './rows.js';

/** The fields of one record, which may lie on several rows. */
class Fields {
  readonly #rows: string[][];

  constructor({ first, more }: RecordRows) {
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

  /** Skips the funds type, and the fields that say when the money can be used. */
  skipFunds(): void {
    const type = this.next().toUpperCase();
    if (!/^[012ZVSD]?$/.test(type)) {
      throw new Error(`the funds type ${JSON.stringify(type)} is unknown.`);
    }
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

/** What a trailer says. An account's has no count of parts. */
export interface Tally {
  total: bigint;
  records: number;
  parts?: number;
}

/** Runs `read`, and puts the place before the message of whatever it throws. */
function at<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw new Error(`${place}: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}

export function readTrailer(place: string, rows: RecordRows, hasParts: boolean): Tally {
  const fields = new Fields(rows);
  return at(`the trailer of ${place}`, () => {
    const tally = {
      total: kind.bigint.parse(fields.next()),
      ...(hasParts && { parts: kind.int.parse(fields.next()) }),
      records: kind.int.parse(fields.next()),
    };
    if (rows.more.length === 0 && /[^,\s]/.test(fields.text())) {
      throw new Error('it has too many fields.');
    }
    return tally;
  });
}

const STATUSES = ['update', 'deletion', 'correction', 'test'] as const;

export function readGroup(place: string, header: RecordRows) {
  const fields = new Fields(header);
  const [, , code, , , currency] = Array.from({ length: 6 }, () => fields.next());
  const status = STATUSES[Number(code || 1) - 1];
  if (!status) throw new Error(`${place}: the status ${JSON.stringify(code)} is unknown.`);
  return { status, currency: currency || 'USD' };
}

export function readAccount(rows: AccountRows) {
  const fields = new Fields(rows.header);
  const [number, currency] = [fields.next(), fields.next()];
  return at(`account ${number}`, () => {
    const summaries = [];
    while (!fields.ended) {
      summaries.push({ code: fields.next(), amount: fields.amount(), count: fields.next() });
      fields.skipFunds();
    }
    const details = rows.details.map((detail) => readDetail(new Fields(detail)));
    return { number, currency, summaries, details };
  });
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
