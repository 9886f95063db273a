import { customIssue, Issue } from '../../../kind/issue.js';
import { looseName } from '../../names.js';
import type { TagTexts } from '../../tags.js';
import { alike, fieldName, Header, TAG } from '../header.js';
import type { Layout } from '../layout.js';
import type { FullCsvOptions } from '../options.js';
import { TRAITS } from '../traits.js';

/** For `header: true`: knows a further header, as where files were joined, from a row of data. */
export class Repeats<V> {
  /** Whether a header might read as a good row, so that good rows need a look too. */
  readonly mayPassAsData: boolean;
  /** The names that are no news in a header. */
  readonly #known: ReadonlySet<string>;
  readonly #hits: number;

  constructor(
    private readonly header: Header<V>,
    private readonly layouts: readonly Layout[],
    private readonly options: FullCsvOptions<V>,
    private readonly tags: TagTexts<readonly string[]>,
  ) {
    const { columns = {} } = options;
    const fields = layouts.flatMap(({ named }) => named);
    const names = [...header.cells, ...fields.map(fieldName), ...Object.keys(columns)];
    this.#known = new Set(names.map(looseName).filter(Boolean));
    this.#hits = header.rate().hits;
    // Where rows have a tag, a header has none that is known.
    this.mayPassAsData =
      header.tagAt === undefined && !fields.some(({ rules }) => TRAITS[rules.type].refusesWords);
  }

  /**
   * Whether a row, which gave `outcome` as data, is a header. An `Issue` if it is taken for one,
   * but the user should know.
   */
  judge(cells: readonly string[], outcome: unknown): boolean | Issue {
    if (outcome instanceof Issue) {
      if (this.header.isRepeatedIn(cells)) return true;
    } else if (outcome && !this.mayPassAsData) return false;
    if (!this.#hasNames(cells) || this.#hasTag(cells)) return false;
    return this.#compare(new Header(cells, this.options, this.layouts), outcome);
  }

  /** One name alone is as likely to be data. */
  #hasNames(cells: readonly string[]): boolean {
    let count = 0;
    return cells.some((cell) => this.#known.has(looseName(cell)) && ++count === 2);
  }

  /** Whether a row holds a tag in the tag's column, which a table of one kind may have too. */
  #hasTag(cells: readonly string[]): boolean {
    const tagAt = this.header.tagAt ?? this.header.cells.findIndex((name) => alike(name, TAG));
    const cell = typeof tagAt === 'number' ? cells[tagAt] : undefined;
    const slot = cell === undefined ? null : this.tags.read(cell, cells);
    return slot !== null && !(slot instanceof Issue);
  }

  #compare(next: Header<V>, outcome: unknown): boolean | Issue {
    if (this.header.isRepeatedIn(next.cells)) return true;
    const { complete, hits } = next.rate();
    if (!complete || hits < 2) return false;
    const names = new Set(next.cells.filter(Boolean).map(looseName));
    const keepsAll = this.header.cells.every((cell) => cell === '' || names.has(looseName(cell)));
    if (hits > this.#hits && !keepsAll) {
      return customIssue(
        'this row names more fields than the header did, so that may have been a title. To skip it, pass skipLines.',
      );
    }
    if (keepsAll) return true;
    const isKnown = [...names].every((name) => this.#known.has(name));
    if (isKnown && (outcome === undefined || outcome instanceof Issue)) return true;
    // A list of words or of columns may well hold such a row, and it is as wide as the others.
    if (isKnown && next.cells.length === this.header.cells.length) return false;
    return customIssue(
      'this row looks like a header with other columns, and is taken as one. To say which rows are headers, pass a function as header.',
    );
  }
}
