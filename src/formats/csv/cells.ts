import { Fault } from '../../kind/fault.js';
import type { Rules } from '../../kind/kind.js';
import { integerDigits } from '../../kind/number.js';
import { dateReader } from '../dates.js';
import { Doubt } from '../problem.js';
import { Decimals, shortNumber } from './decimals.js';
import type { CsvOptions } from './options.js';

/** Reads one cell of a row that has this delimiter. Returns the value or a `Fault`. */
export type CellReader = (cell: string, delimiter: string) => unknown;

/** Makes the cell readers of one file. They add its notation to what the kinds can parse. */
export function cellReaders<V>(options: CsvOptions<V>): (rules: Rules) => CellReader {
  const decimals = new Decimals(options.decimal);
  const readDate = dateReader(options.dateOrder);

  function numeric({ parse, sort }: Rules): CellReader {
    const whole = sort === 'int' || sort === 'bigint';
    const plainNumber = sort === 'int' || sort === 'float';
    return (cell, delimiter) => {
      // A point can only be doubted as a thousands sign: in an integer, or beside decimal commas.
      const sure = !whole && (options.decimal ?? (delimiter === ',' && '.')) === '.';
      const short = plainNumber ? shortNumber(cell, sure) : undefined;
      if (short !== undefined) return short;

      const value = parse(cell);
      if (!(value instanceof Fault)) {
        // An adapter may have taken the cell as text.
        if (typeof value !== 'number' && !whole) return value;
        if (sure || !cell.includes('.')) return value;
      }
      // Never the end of a list of integers, and the start of the text after it.
      if (sort === 'int' && value instanceof Fault && integerDigits(cell)) {
        return new Doubt(value.reason());
      }
      const plain = decimals.plain(cell, delimiter, whole);
      if (plain instanceof Fault) return plain;
      const second = plain === cell ? value : parse(plain);
      return second instanceof Fault && value instanceof Fault ? value : second;
    };
  }

  return function readerOf(rules: Rules): CellReader {
    if (rules.sort === 'optional' && rules.inner) {
      const inner = readerOf(rules.inner);
      return (cell, delimiter) => (cell === '' ? null : inner(cell, delimiter));
    }
    if (rules.sort === 'date') return readDate;
    return isNumeric(rules) ? numeric(rules) : rules.parse;
  };
}

/** Whether a kind's numbers follow the file's decimal sign. One with its own `parse` does not. */
export function isNumeric({ sort, inner }: Rules): boolean {
  if (sort === 'optional' && inner) return isNumeric(inner);
  return sort === 'int' || sort === 'float' || sort === 'bigint' || sort === 'adapter';
}
