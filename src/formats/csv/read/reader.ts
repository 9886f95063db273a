import { show } from '../../../helpers/show.js';
import { attempt, customIssue, Issue, reworded } from '../../../kind/issue.js';
import { toNode, type Slot, type Table } from '../../../kind/table.js';
import { createNode, type Node } from '../../../node.js';
import { tagTexts, type TagTexts } from '../../tags.js';
import { eachPiece, unguard } from '../formulas.js';
import { assertColumns, Header } from '../header.js';
import { inColumn, layoutsOf, type Layout } from '../layout.js';
import type { FullCsvOptions } from '../options.js';
import { Notation } from './cells.js';
import { NamedReader } from './named.js';
import { isPlainRow, plainCell } from './plain.js';
import { Repeats } from './repeats.js';
import { hasFailed, type Meaning, type Row } from './row.js';
import { ValueReader } from './values.js';

/** What is left of a tag when a person changes its case, or a spreadsheet takes it for a number. */
const loose = (cell: string): string => cell.toLowerCase().replace(/^0*([1-9]\d*|0)(\.0)?$/, '$1');

const NO_CELLS: readonly string[] = [];

/** Turns the rows of one file into nodes, under the headers that have come so far. */
export class RowReader<V> implements Meaning {
  readonly tags: TagTexts<readonly string[]>;
  readonly layouts: readonly Layout[];
  readonly #notation: Notation;
  /** The reader of each slot. */
  readonly #values: (ValueReader | NamedReader<V>)[];
  readonly hasRest: boolean;
  readonly quotes: boolean;
  /** The user's functions want a row's cells. */
  readonly #mayReadPlain: boolean;
  #header: Header<V> | undefined;
  #repeats: Repeats<V> | undefined;
  /** The slots that have had a header of their own. */
  readonly #headed = new Set<Slot>();
  /** The index of the tag's cell; `undefined` if every row has the one tag that there is. */
  #tagAt: number | Issue | undefined;
  #first = true;

  constructor(
    table: Table<V>,
    private readonly options: FullCsvOptions<V>,
  ) {
    const { tagColumn = 0, tags, header } = options;
    this.tags = tagTexts(table, tags, loose);
    this.layouts = layoutsOf(table, options);
    assertColumns(options, this.layouts);
    this.#notation = new Notation(options);
    this.#values = this.layouts.map(
      (layout) =>
        new ValueReader(layout, typeof tagColumn === 'number' ? tagColumn : 0, this.#notation),
    );
    this.hasRest = this.layouts.some(({ rest }) => rest);
    this.quotes = options.quotes !== false;
    this.#mayReadPlain = typeof tags !== 'function' && typeof header !== 'function';
    const waits = header && typeof this.headerOf([]).tagAt !== 'number';
    this.#tagAt =
      typeof tagColumn === 'number' && !waits
        ? tagColumn
        : customIssue('no header has come before this row. If it is a title, pass skipLines.');
  }

  headerOf(cells: readonly string[]): Header<V> {
    return new Header(this.#unguarded(cells), this.options, this.layouts);
  }

  /** Lets a header name the columns of later rows: those of its own tag, if it has one, else all. */
  use(header: Header<V>): void {
    this.#header = header;
    this.#tagAt = header.tagAt;
    const { tagAt, cells } = header;
    const { header: option, tagColumn, tags } = this.options;
    if (option === true) this.#repeats = new Repeats(header, this.layouts, this.options, this.tags);
    const mayOwn = option !== true && typeof tagAt === 'number' && typeof tagColumn !== 'string';
    const own = mayOwn ? this.#slotOf(cells) : undefined;
    let served = this.layouts;
    if (own === null) {
      // Its table is skipped. But a function may skip whatever it does not know.
      served = served.filter(({ slot }) => typeof tags === 'function' && !this.#headed.has(slot));
    } else if (mayOwn && own && !(own instanceof Issue)) {
      header.ownTagAt = tagAt;
      this.#headed.add(own);
      served = served.filter(({ slot }) => slot === own);
    }
    for (const layout of served) {
      this.#values[layout.slot.index] = new NamedReader(layout, header, this.#notation);
    }
  }

  readonly recognizes = (given: readonly string[]): boolean => {
    const cells = this.#unguarded(given);
    if (this.#isHeader(cells) === true) return true;
    // A function may skip whatever it does not know, so that says nothing.
    const slot = this.#tagAt === undefined ? null : this.#slotOf(cells);
    return slot !== null && !(slot instanceof Issue);
  };

  restAt(given: readonly string[]): number {
    if (!this.hasRest || (this.options.header === true && !this.#header)) return -1;
    const cells = this.#unguarded(given);
    const slot = this.#isHeader(cells) === true ? null : this.#slotOf(cells);
    const values = slot === null || slot instanceof Issue ? undefined : this.#values[slot.index];
    if (!values?.layout.rest) return -1;
    const cutAt = this.#cutAt(values);
    const at = values.lastCellAt(cells.filter((_, index) => index !== cutAt));
    // The tag cannot be a part of the rest, so it is at most the cell before it.
    return cutAt < 0 || at < 0 ? at : at >= cutAt ? at + 1 : -1;
  }

  /** The node of a plain row that is good; `undefined` for any that `read` must look at. */
  readPlain(text: string, delimiter: string): Node<V> | undefined {
    const tagAt = this.#tagAt;
    if (
      this.#first ||
      !this.#mayReadPlain ||
      typeof tagAt === 'object' ||
      !isPlainRow(text, this.quotes)
    ) {
      return undefined;
    }
    if (this.#repeats?.mayPassAsData) return undefined;
    const cell = plainCell(text, delimiter, tagAt ?? 0);
    if (!cell || this.#header?.mayHold(cell)) return undefined;
    const slot = tagAt === undefined ? this.layouts[0]?.slot : this.tags.read(cell, NO_CELLS);
    if (!slot || slot instanceof Issue) return undefined;
    const record = this.#values[slot.index]?.plain?.read(
      text,
      delimiter,
      this.#notation.pointIsDecimal(delimiter),
    );
    return record && createNode(slot.tag, record);
  }

  /** The row's node or issue; `undefined` for a row that gives no node. Uses up its cells. */
  read(row: Row): Node<V> | Issue | undefined {
    const { cells, issue } = row;
    if (hasFailed(row)) return issue;
    if (!issue && row.padding === cells.length) return this.#readEmpty(row);
    if (this.options.escapeFormulas !== false && row.text.includes("'")) unguardAll(row);
    if (this.options.header && !issue) return this.#readBelowHeader(row);
    return this.#readValue(row);
  }

  /** The slot that a row names, if it names one. */
  slotIn({ cells }: Row): Slot | undefined {
    const slot = this.#slotOf(this.#unguarded(cells));
    return slot === null || slot instanceof Issue ? undefined : slot;
  }

  /** A row of empty cells is blank, unless quotes spell out empty values where no tag is needed. */
  #readEmpty(row: Row): Node<V> | Issue | undefined {
    if (!row.startsQuoted || this.#tagAt !== undefined) return undefined;
    const outcome = this.#readValue(row);
    // A program that quotes everything writes a blank row of several columns in this way too.
    return outcome instanceof Issue && this.#header?.cells.length !== 1 ? undefined : outcome;
  }

  #readBelowHeader(row: Row): Node<V> | Issue | undefined {
    const { cells } = row;
    let isHeader = this.#isHeader(cells);
    if (isHeader instanceof Issue) return isHeader;
    if (!isHeader) {
      const outcome = this.#readValue(row);
      isHeader = this.#repeats?.judge(cells, outcome) ?? false;
      if (!isHeader) return outcome;
    }
    this.use(new Header(cells, this.options, this.layouts));
    return isHeader === true ? undefined : isHeader;
  }

  #readValue(row: Row): Node<V> | Issue | undefined {
    const { cells, issue } = row;
    const slot = this.#slotOf(cells);
    if (slot instanceof Issue) return this.#unknown(row, slot);
    this.#first = false;
    if (slot === null) return undefined;
    const values = this.#values[slot.index];
    const cutAt = values ? this.#cutAt(values) : -1;
    if (cutAt >= 0) cells.splice(cutAt, 1);
    return toNode(
      slot,
      issue ? inColumn(issue, values?.columnAt(cells.length)) : values?.read(row),
    );
  }

  /** The index of the tag's cell, if it lies among the fields and must be cut out; else -1. */
  #cutAt(values: ValueReader | NamedReader<V>): number {
    const tagAt = this.#tagAt;
    const between = typeof tagAt === 'number' && tagAt > 0;
    return between && values instanceof ValueReader && !values.layout.keepTag ? tagAt : -1;
  }

  #isHeader(cells: readonly string[]): boolean | Issue {
    const { header } = this.options;
    if (typeof header === 'function') {
      return attempt('a row that the header function can judge', cells, () =>
        Boolean(header(cells)),
      );
    }
    return (
      this.#header !== undefined &&
      this.#header.hasOnlyNames(cells) &&
      this.#header.isRepeatedIn(cells)
    );
  }

  #slotOf(cells: readonly string[]): Slot | null | Issue {
    const tagAt = this.#tagAt;
    if (tagAt === undefined) return this.layouts[0]?.slot ?? null;
    if (tagAt instanceof Issue) return tagAt;
    const cell = cells[tagAt];
    if (cell !== undefined) return this.tags.read(cell, cells);
    // The function may well know a short row, such as a trailer, by its other cells.
    if (
      typeof this.options.tags === 'function' &&
      cells.length > 0 &&
      this.tags.read('', cells) === null
    ) {
      return null;
    }
    return customIssue(`too few cells: the row ends before its tag, in column ${tagAt}.`);
  }

  #unguarded(cells: readonly string[]): readonly string[] {
    return this.options.escapeFormulas === false ? cells : cells.map(unguard);
  }

  #unknown({ cells, issue, line }: Row, unknown: Issue): Issue | undefined {
    const { comment, header } = this.options;
    // A spreadsheet quotes a comment that holds a delimiter.
    if (comment !== undefined && cells[0]?.startsWith(comment)) return undefined;
    if (issue || !this.#first || unknown === this.#tagAt) return issue ?? unknown;
    const tag = show(this.layouts[0]?.slot.tag);
    const untagged = `If the rows have no tag cell, give their tag with a function, as in tags: () => ${tag}`;
    const hint = header
      ? `If another column says what each row is, name it as tagColumn; tags can map or skip its values. ${untagged}.`
      : `${untagged}, and pass layouts: { ${tag}: { keepTag: true } }. If this is a header, pass header: true; if it is a title, skipLines: ${line}.`;
    return reworded(unknown, { type: 'custom', message: `${unknown.reason()} ${hint}` });
  }
}

function unguardAll({ cells, hasRest, delimiter }: Row): void {
  cells.forEach((cell, at) => {
    cells[at] =
      hasRest && at === cells.length - 1 ? eachPiece(cell, delimiter, unguard) : unguard(cell);
  });
}
