import { isPlain } from '../../helpers/objects.js';
import { show } from '../../helpers/show.js';
import { usageError } from '../../helpers/usage.js';
import { customIssue, Issue } from '../../kind/issue.js';
import { NO_PRIOR } from '../../kind/prior-output.js';
import { required, type Scalar } from '../../kind/rules.js';
import { toNode, type Slot, type Table } from '../../kind/table.js';
import type { Node } from '../../node.js';
import { isElementType, meaningOf, withoutAssembly, withoutPrefix } from './names.js';
import { remembering } from './strings.js';

/** A type's tag, and whether the `types` option or the tag's own name has given it. */
interface Mapping {
  readonly slot: Slot | undefined;
  readonly mapped: boolean;
  readonly isTag: boolean;
}

/** Gives declared types their tag. The declared type decides, never the text. */
export class Types<V> {
  readonly #mapped: Map<string, Slot>;

  constructor(
    private readonly table: Table<V>,
    types: Readonly<Record<string, keyof V>>,
  ) {
    if (!isPlain(types)) throw usageError('types', 'an object of tags', types);
    this.#mapped = new Map(Object.entries(types).map(([type, tag]) => [type, table.slot(tag)]));
  }

  /** Where the values of a type go. */
  readonly find = remembering((type): Mapping => {
    const short = withoutAssembly(type);
    const mapped = this.#mapped;
    const chosen = mapped.get(type) ?? mapped.get(short) ?? mapped.get(withoutPrefix(short));
    const own = chosen ?? this.table.find(type);
    const meaning = meaningOf(type);
    const slot =
      own ?? (meaning && this.#slotOf(meaning.types)) ?? this.table.find(withoutPrefix(short));
    return { slot, mapped: chosen !== undefined, isTag: own !== undefined && !chosen };
  });

  /** Whether an element's name can stand for its type. */
  readonly knowsElement = remembering(
    (name): boolean =>
      this.#mapped.has(name) || this.table.find(name) !== undefined || isElementType(name),
  );

  /** The issue of a type that has no tag. */
  unknown(type: string, text: string): Issue {
    const short = withoutAssembly(type);
    const meaning = meaningOf(type);
    const what = meaning
      ? `the type ${show(short)} needs kind.${meaning.types[0]}, which no tag has`
      : `the type ${show(short)} of ${show(text)} is unknown`;
    return customIssue(`${what}. Map it to a tag with types, or skip it with onError.`);
  }

  /** The node of a nil element, whose declared type has this tag, if any. */
  nil(declared: Slot | undefined): Node<V> | Issue {
    const sameKind = ({ rules }: Slot): boolean =>
      rules.type === 'optional' && (!declared || rules.inner === declared.rules);
    // A schema may take `null` only to make something else of it.
    if (declared?.rules.check(null, NO_PRIOR) === null) return toNode(declared, null);
    const slot = this.#slotOf(['null']) ?? this.table.slots.find(sameKind);
    if (slot) return toNode(slot, null);
    return customIssue('it is nil, which needs a tag of kind.null or kind.optional.');
  }

  /** The first tag of the best of these kinds. */
  #slotOf(types: readonly Scalar[]): Slot | undefined {
    const { slots } = this.table;
    return types.flatMap((type) => [
      ...slots.filter(({ rules }) => rules.type === type),
      ...slots.filter(({ rules }) => required(rules).type === type),
    ])[0];
  }
}
