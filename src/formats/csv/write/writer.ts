import { isObject } from '../../../helpers/objects.js';
import { show } from '../../../helpers/show.js';
import { usageError } from '../../../helpers/usage.js';
import { AS_READ_BACK, equal } from '../../../kind/equal.js';
import { customIssue, Issue, mismatch, orThrow } from '../../../kind/issue.js';
import { hasAdapter } from '../../../kind/rules.js';
import type { Table } from '../../../kind/table.js';
import { tagOf, type Node } from '../../../node.js';
import { utf8Length } from '../../text/lines.js';
import { inColumn, type Layout } from '../layout.js';
import { MAX_ROW_BYTES, type FullCsvOptions } from '../options.js';
import { RowReader } from '../read/reader.js';
import { planColumns, type ColumnPlan } from './columns.js';
import { ReadBack } from './read-back.js';
import { CellWriter, quoted } from './quoting.js';
import { NEVER_SAFE, safetyTests, type SafetyTest } from './risks.js';

/** What is decided once for each tag. */
interface TagPlan {
  readonly layout: Layout;
  readonly tagCell: string | Issue;
  readonly isSafe: SafetyTest;
  /** Whether a row was read back. The first always is, which tries the tag's cell and columns. */
  proven: boolean;
}

/** Writes nodes as rows. A row that might not give the same node again is read back to be sure. */
export class RowWriter<V> {
  /** The header row, if there is to be one. */
  readonly header: string | undefined;
  readonly #cells: CellWriter;
  readonly #verifier: ReadBack<V>;
  readonly #columns: ColumnPlan | undefined;
  readonly #plans: TagPlan[];

  /** A test passes other `risks`, to hold this writer against one that reads every row back. */
  constructor(
    private readonly table: Table<V>,
    private readonly options: FullCsvOptions<V>,
    risks = safetyTests<V>,
  ) {
    if (typeof options.header === 'function') {
      throw usageError(
        'header',
        'true or false',
        options.header,
        'formatCsv writes one table, under one header.',
      );
    }
    this.#cells = new CellWriter(options);
    const reader = new RowReader(table, options);
    this.#verifier = new ReadBack(reader, options, this.#cells.delimiter);
    const { layouts, tags } = reader;
    const tests = risks(layouts, options);
    this.#columns = options.header ? planColumns(layouts, options) : undefined;
    this.#plans = layouts.map((layout, at) => {
      const text = tags.write(layout.slot);
      // A row may be blank, a header, or another tag's, depending on its values.
      const varies =
        text === '' ||
        this.#columns?.names.includes(text) ||
        this.#columns?.places[at]?.includes(this.#columns.tagAt);
      const lost = typeof options.tags !== 'function' && tags.read(text, []) !== layout.slot;
      const tagCell = lost ? customIssue(NO_TAG_CELL) : this.#cells.text(text);
      return {
        layout,
        tagCell,
        isSafe: varies ? NEVER_SAFE : (tests[at] ?? NEVER_SAFE),
        proven: false,
      };
    });

    if (!this.#columns) return;
    this.header = this.#cells.row(
      this.#columns.names.map((name) => orThrow(this.#cells.text(name), 'header')),
    );
    orThrow(this.#headerIssue(this.header), 'header');
  }

  /** The row, without a line break; or why it cannot be written. */
  write(node: Node<V>): string | Issue {
    // There is one for every slot.
    const plan = this.#plans[this.table.slot(node.tag).index] as TagPlan;
    const cells = this.#columns
      ? this.#byName(plan, this.#columns, node.value)
      : this.#byPosition(plan, node.value);
    if (cells instanceof Issue) return cells;
    const text = this.#cells.row(cells);
    const { maxRowBytes = MAX_ROW_BYTES } = this.options;
    if (text.length * 3 > maxRowBytes && utf8Length(text) > maxRowBytes) {
      return customIssue(
        `the row is longer than ${maxRowBytes} bytes. To write and read it, raise maxRowBytes.`,
      );
    }
    if (plan.proven && this.#verifier.knowsDelimiter && plan.isSafe(node.value)) return text;
    plan.proven = true;
    return this.#readBack(plan.layout, node, text);
  }

  #headerIssue(header: string): Issue | undefined {
    const { maxRowBytes = MAX_ROW_BYTES } = this.options;
    const issue = (sentence: string): Issue => customIssue(`the row ${show(header)} ${sentence}`);
    if (utf8Length(header) > maxRowBytes) {
      return issue(`is longer than ${maxRowBytes} bytes. Raise maxRowBytes.`);
    }
    if (this.#verifier.readHeader(header)) return undefined;
    return issue(
      'would not be read as a header. Pass delimiter, or change tagColumn, comment or prepare.',
    );
  }

  #byPosition({ layout, tagCell }: TagPlan, value: unknown): string[] | Issue {
    const { columns, keepTag, keepEmpty, rest } = layout;
    const { tagColumn = 0, quotes = true } = this.options;
    const leads = tagColumn === 0 && !keepTag;
    const cells = leads && typeof tagCell === 'string' ? [tagCell] : [];
    let needed = 0;
    for (const column of columns) {
      const { name, rules, spread, optional } = column;
      const part = name !== undefined && isObject(value) ? value[name] : value;
      if (spread) {
        if (!Array.isArray(part)) return inColumn(mismatch('an array', part), column);
        for (let index = 0; index < part.length; index++) {
          const cell = this.#cells.value(rules, part[index]);
          if (cell instanceof Issue) return inColumn(cell.at(index), column);
          needed = cells.push(cell);
        }
        continue;
      }
      const cell =
        rest && column === columns.at(-1)
          ? this.#cells.rest(rules, part)
          : this.#cells.value(rules, part);
      if (typeof cell !== 'string') return inColumn(cell, column);
      cells.push(cell);
      if (!optional || cell !== '') needed = cells.length;
    }
    // Left bare, it would be taken for padding.
    if (needed > 0 && cells[needed - 1] === '' && !keepEmpty && !rest && quotes) {
      cells[needed - 1] = quoted('');
    }

    if (keepTag) return cells;
    if (tagCell instanceof Issue) return tagCell;
    if (leads || typeof tagColumn !== 'number') return cells;
    while (cells.length < tagColumn) cells.push('');
    cells.splice(tagColumn, 0, tagCell);
    return cells;
  }

  #byName(
    { layout, tagCell }: TagPlan,
    { names, tagAt, places }: ColumnPlan,
    value: unknown,
  ): string[] | Issue {
    if (tagCell instanceof Issue) return tagCell;
    const cells = names.map(() => '');
    cells[tagAt] = tagCell;
    const own = places[layout.slot.index] ?? [];
    for (const [index, column] of layout.named.entries()) {
      const { name, rules } = column;
      const part = name !== undefined && isObject(value) ? value[name] : value;
      const isRest = layout.rest && index === layout.named.length - 1;
      const cell = isRest ? this.#cells.rest(rules, part) : this.#cells.value(rules, part);
      if (typeof cell !== 'string') return inColumn(cell, column);
      const at = own[index];
      if (at !== undefined) cells[at] = cell;
      if (at !== undefined && isRest) cells.length = at + 1;
    }
    return cells;
  }

  #readBack({ slot, rest }: Layout, node: Node<V>, text: string): string | Issue {
    const { prepare, tags } = this.options;
    if (rest && /[\r\n]/.test(text)) {
      return mismatch(
        'no line break in a row that ends in rest',
        node.value,
        'Write it without rest.',
      );
    }
    const back = this.#verifier.read(text);
    const sameTag = back !== undefined && !(back instanceof Issue) && tagOf(back) === slot.tag;
    const tolerance = hasAdapter(slot.rules) ? AS_READ_BACK : { opaque: true };
    if (sameTag && equal(node.value, back.value, tolerance)) return text;

    // A record with a field too many has a clearer issue of its own.
    const json = slot.rules.type === 'record' && slot.rules.encode(node.value);
    if (json instanceof Issue) return json;
    let outcome = 'be skipped.';
    if (back instanceof Issue) outcome = `fail: ${back.reason()}`;
    else if (back) outcome = `read as ${sameTag ? show(back.value) : `the tag ${show(back.tag)}`}.`;
    let hint = '';
    if (prepare) hint = ' To write rows that are finished later, leave out prepare.';
    else if (!sameTag && typeof tags === 'function') {
      hint = ' If tags cannot map a tag to itself, give it as an object.';
    } else if (!this.#verifier.knowsDelimiter && /[;\t|]/.test(text) && back) {
      hint = ' If it would be split at another character, pass delimiter.';
    }
    return mismatch(
      'a value that round-trips',
      node.value,
      `The row ${show(text)} would ${outcome}${hint}`,
    );
  }
}

const NO_TAG_CELL = 'the tags option leaves no cell for this tag.';
