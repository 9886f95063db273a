import { show } from '../../../helpers/show.js';
import { Issue, mismatch } from '../../../kind/issue.js';
import { required, type Rules } from '../../../kind/rules.js';
import { LONE_SURROGATE } from '../../text/decoder.js';
import { DELIMITERS } from '../delimiter.js';
import { eachPiece, guard } from '../formulas.js';
import type { FullCsvOptions } from '../options.js';
import { isNumeric } from '../read/cells.js';

export const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** Whatever could call for quotes, a guard or a refusal. Most text has none of it. */
const NOTABLE = /[",;|\t\r\n\ud800-\udfff]|^[\s'=+\-@＝＋－＠]|\s$|^sep=/i;

/** A spreadsheet would take off the quote and run the rest. No two tries scan the same spaces. */
const QUOTED_FORMULA = /(?:^|[,;\t|])[^\S\t]*"\s*[=+\-@＝＋－＠]/;

/** Writes single cells, so that they are read as they were meant. */
export class CellWriter {
  readonly delimiter: string;
  readonly #options: Pick<
    FullCsvOptions<unknown>,
    'comment' | 'decimal' | 'escapeFormulas' | 'quotes'
  >;
  /** Whether the options leave a cell in which nothing is notable as it is. */
  readonly #usual: boolean;

  constructor({
    delimiter = ',',
    comment,
    decimal,
    escapeFormulas,
    quotes,
  }: Omit<FullCsvOptions<never>, 'tags' | 'layouts' | 'check'>) {
    this.delimiter = delimiter;
    this.#options = { comment, decimal, escapeFormulas, quotes };
    this.#usual = DELIMITERS.includes(delimiter) && comment === undefined;
  }

  /** The cell of a value, or why there can be none. */
  value(rules: Rules, value: unknown): string | Issue {
    const text = rules.format(value);
    if (typeof text !== 'string') return text;
    if (isWrittenAsNumber(rules, value)) {
      const { decimal = '.' } = this.#options;
      const ours = rules.type === 'float' || rules.type === 'int';
      if (ours && this.#usual && decimal === '.' && value !== -Infinity) return text;
      if (/^-?\d[\d.e+-]*$/.test(text)) {
        return this.#quote(isNumeric(rules) ? text.replace('.', decimal) : text, []);
      }
    }
    return this.text(text);
  }

  /** The cell of a text, such as a tag or a column's name. */
  text(text: string): string | Issue {
    if (this.#usual && !NOTABLE.test(text)) return text;
    return (
      unfit(text) ??
      this.#quote(this.#options.escapeFormulas === false ? text : guard(text), DELIMITERS)
    );
  }

  /** The rest of a row, which is never quoted. */
  rest(rules: Rules, value: unknown): string | Issue {
    const text = rules.format(value);
    if (text instanceof Issue) return text;
    if (isWrittenAsNumber(rules, value)) return this.value(rules, value);
    if (this.#options.escapeFormulas === false) return unfit(text) ?? text;
    return this.#runnable(text, 'rest') ?? unfit(text) ?? eachPiece(text, this.delimiter, guard);
  }

  /** The text of a row. Cells that together spell the start of a comment are kept apart. */
  row(cells: readonly string[]): string {
    let text = cells[0] ?? '';
    for (let at = 1; at < cells.length; at++) text += this.delimiter + (cells[at] ?? '');
    const { comment, quotes } = this.#options;
    if (comment === undefined || quotes === false) return text;
    if (!text.startsWith(comment) || text.startsWith('"')) return text;
    const [first = ''] = cells;
    return quoted(first) + text.slice(first.length);
  }

  /** Text is quoted for any usual delimiter, since a spreadsheet may split at another than ours. */
  #quote(text: string, others: readonly string[]): string | Issue {
    const { comment, quotes } = this.#options;
    if (quotes === false) return this.#bare(text);
    const needsQuotes =
      /["\r\n]|^\s|\s$|^sep=/i.test(text) ||
      text.includes(this.delimiter) ||
      others.some((delimiter) => text.includes(delimiter)) ||
      (comment !== undefined && text.startsWith(comment));
    return needsQuotes ? quoted(text) : text;
  }

  #bare(text: string): string | Issue {
    const refuse = (what: string): Issue =>
      mismatch(`text with no ${what}`, text, 'That needs quotes, so leave out quotes: false.');
    if (text.includes(this.delimiter)) return refuse(`delimiter ${show(this.delimiter)}`);
    if (/[\r\n]/.test(text)) return refuse('line break');
    if (text !== text.trim()) return refuse('space at its start or end');
    return this.#runnable(text, 'quotes: false') ?? text;
  }

  /** The issue of unquoted text that holds a formula which no apostrophe can guard. */
  #runnable(text: string, option: string): Issue | undefined {
    if (this.#options.escapeFormulas === false) return undefined;
    if (!QUOTED_FORMULA.test(text.replaceAll(this.delimiter, ','))) return undefined;
    const hint = `Write it without ${option}, or pass escapeFormulas: false.`;
    return mismatch('text that a spreadsheet would not run', text, hint);
  }
}

function isWrittenAsNumber(rules: Rules, value: unknown): boolean {
  const kind = required(rules);
  const written = 'write' in kind && value !== null ? kind.write(value) : value;
  return typeof written === 'number' || typeof written === 'bigint';
}

function unfit(text: string): Issue | undefined {
  if (!LONE_SURROGATE.test(text)) return undefined;
  return mismatch(
    'text that a file can hold',
    text,
    'It has a lone surrogate; JSON Lines keeps those.',
  );
}
