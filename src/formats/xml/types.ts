import { Fault } from '../../kind/fault.js';
import type { Rules, Scalar } from '../../kind/kind.js';
import { integerDigits } from '../../kind/number.js';
import { toNode, type Slot, type Table } from '../../kind/table.js';
import type { Node } from '../../node.js';
import { isPlain } from '../../helpers/objects.js';
import { show } from '../../helpers/show.js';
import { misuse } from '../../helpers/usage.js';
import { dateReader, type DateOrder } from '../dates.js';
import { Problem } from '../problem.js';
import type { Typed } from './elements.js';
import { meaningOf, withoutAssembly, withoutPrefix, type Meaning } from './names.js';

/** The kind itself, or what it makes optional. */
export const required = (rules: Rules): Rules =>
  (rules.sort === 'optional' && rules.inner) || rules;

/** Gives typed elements their tag and value. The declared type decides, never the text. */
export class TypeReader<V> {
  readonly #mapped: Map<string, Slot>;
  readonly #readDate: (text: string) => Date | Fault;

  constructor(
    private readonly table: Table<V>,
    types: Readonly<Record<string, keyof V>>,
    dateOrder: DateOrder | undefined,
  ) {
    if (!isPlain(types)) throw misuse('types', 'an object of tags', types);
    this.#mapped = new Map(Object.entries(types).map(([type, tag]) => [type, table.slot(tag)]));
    this.#readDate = dateReader(dateOrder);
  }

  read({ type = '', nil, text, unclear }: Typed): Node<V> | Fault {
    if (unclear) return new Problem(unclear);
    const short = withoutAssembly(type);
    const mapped = this.#mapped;
    const chosen = mapped.get(type) ?? mapped.get(short) ?? mapped.get(withoutPrefix(short));
    const own = chosen ?? this.table.find(type);
    const meaning = meaningOf(type);
    const slot =
      own ?? (meaning && this.#slotOf(meaning.sorts)) ?? this.table.find(withoutPrefix(short));

    if (nil) return this.#nil(slot, text);
    if (!slot) {
      const what = meaning
        ? `the type ${show(short)} needs kind.${meaning.sorts[0]}, which no tag has`
        : `the type ${show(short)} of ${show(text)} is unknown`;
      return new Problem(`${what}. Map it to a tag with types, or skip it with onError.`);
    }
    // A tag that happens to be called `byte` means its own kind, and not that range.
    return toNode(slot, this.#value(slot.rules, text, meaning, Boolean(own && !chosen)));
  }

  /** The first tag of the best of these kinds. */
  #slotOf(sorts: readonly Scalar[]): Slot | undefined {
    const { slots } = this.table;
    return sorts.flatMap((sort) => [
      ...slots.filter(({ rules }) => rules.sort === sort),
      ...slots.filter(({ rules }) => required(rules).sort === sort),
    ])[0];
  }

  #nil(declared: Slot | undefined, text: string): Node<V> | Fault {
    if (text.trim() !== '') return new Problem(`it is nil, but has the text ${show(text)}.`);
    const { slots } = this.table;
    const sameKind = ({ rules }: Slot): boolean =>
      rules.sort === 'optional' && (!declared || rules.inner === declared.rules);
    if (declared && !(declared.rules.check(null) instanceof Fault)) return toNode(declared, null);
    const slot = this.#slotOf(['null']) ?? slots.find(sameKind);
    if (slot) return toNode(slot, null);
    return new Problem('it is nil, which needs a tag of kind.null or kind.optional.');
  }

  #value(rules: Rules, text: string, meaning: Meaning | undefined, isTag: boolean): unknown {
    const { sort } = required(rules);
    const trimmed = text.trim();
    if (sort === 'string') return rules.parse(text);
    if (sort === 'adapter' || sort === 'custom') {
      const exact = rules.parse(text);
      return exact instanceof Fault && trimmed !== text ? rules.parse(trimmed) : exact;
    }
    if (trimmed === '') return rules.parse('');
    if (sort === 'date') return this.#readDate(trimmed);
    if (sort === 'bytes' && meaning?.notation === 'hex') return parseHex(trimmed);
    const value = rules.parse(trimmed);
    if (!meaning || !(typeof value === 'number' || typeof value === 'bigint')) return value;
    return (
      rounded(trimmed, value, meaning) ??
      (isTag ? undefined : outOfRange(trimmed, meaning)) ??
      value
    );
  }
}

function parseHex(text: string): Uint8Array | Fault {
  if (text.length % 2 === 1 || /[^\da-f]/i.test(text)) {
    return new Fault('pairs of hex digits', text);
  }
  return new Uint8Array(text.length / 2).map((_, at) =>
    parseInt(text.slice(at * 2, at * 2 + 2), 16),
  );
}

/** The significant digits of a number's text. */
const significant = (text: string): string =>
  /[1-9](?:\d*[1-9])?/.exec(text.replace(/e.*|\D/gi, ''))?.[0] ?? '';

/** Integers and decimals are exact types, so a float must keep all their digits. */
function rounded(text: string, value: number | bigint, meaning: Meaning): Fault | undefined {
  const exact = meaning.range !== undefined || meaning.notation === 'decimal';
  if (!exact || significant(text) === significant(String(value))) return undefined;
  const mend = 'To keep its digits, map the type to a tag of kind.string with types.';
  return new Fault('a number that a float can hold', text, mend);
}

function outOfRange(text: string, meaning: Meaning): Fault | undefined {
  if (!meaning.range) return undefined;
  const [least, greatest] = meaning.range;
  const digits = integerDigits(text);
  const fits = digits !== undefined && BigInt(digits) >= least && BigInt(digits) <= greatest;
  return fits ? undefined : new Fault(`an integer from ${least} to ${greatest}`, text);
}
