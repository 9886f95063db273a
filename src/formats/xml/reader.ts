import { show } from '../../helpers/show.js';
import { Fault } from '../../kind/fault.js';
import { required } from '../../kind/optional.js';
import { toNode, type Slot } from '../../kind/table.js';
import type { Node } from '../../node.js';
import { Problem } from '../problem.js';
import { isContainerType, meaningOf } from './names.js';
import { attribute, nameOf, type Element, type Tree } from './tree.js';
import type { Types } from './types.js';
import { isNil, textOf, textOfNil, valueChildren, type ValueReader } from './values.js';

/** An element that holds a value, and the node or fault that it has given. */
export interface Found<V> {
  readonly name: string;
  readonly element: Element;
  readonly outcome: Node<V> | Fault;
}

/** Finds the values of a document, in order. */
export class DocumentReader<V> {
  readonly #found: Found<V>[] = [];
  /** Whether element names stand for types, as no element has a type attribute. */
  readonly #byName: boolean;

  constructor(
    private readonly tree: Tree,
    private readonly types: Types<V>,
    private readonly values: ValueReader,
  ) {
    this.#byName =
      !tree.typed && firstIn(tree.roots, ({ local }) => types.knowsElement(local)) !== undefined;
  }

  read(): readonly Found<V>[] {
    const { roots } = this.tree;
    for (const root of roots) this.#visit(root, nameOf(root));
    if (this.#byName || (this.tree.typed && this.#found.length > 0)) return this.#found;
    const missed = firstIn(roots, (element) => holdsValue(element, roots.includes(element)));
    if (missed && !this.#found.some(({ outcome }) => outcome instanceof Fault)) {
      const problem = new Problem(
        'the document has values, but none declares its type. Map element names or types to tags with types.',
      );
      this.#found.push({ name: nameOf(missed), element: missed, outcome: problem });
    }
    return this.#found;
  }

  #visit(element: Element, name: string): void {
    const outcome = this.#outcome(element);
    if (outcome) this.#found.push({ name, element, outcome });
  }

  /** The node or fault of an element, if it is a value. What it only contains is noted on the way. */
  #outcome(element: Element): Node<V> | Fault | undefined {
    const target = this.values.target(element);
    if (target instanceof Fault) return target;
    const type = element.type ?? target.type ?? this.#typeByName(element);
    const { slot, isTag, mapped } = this.types.find(type ?? '');
    const read = (into: Slot): Node<V> | Fault =>
      toNode(into, this.values.read(element, into.rules, type, isTag));

    if (type === undefined) return this.#untyped(element, target);
    const composite = slot && /^(record|list)$/.test(required(slot.rules).sort);
    if (composite && !target.nil && target.children.length > 0) return read(slot);

    const before = this.#found.length;
    const wrapped = valueChildren(target);
    // A schema does not say what its fields are. Passing it over would ignore the mapping.
    const opaque = mapped && slot && required(slot.rules).sort === 'adapter';
    if (opaque && !target.nil && target.children.length > 0 && wrapped.length === 0) {
      return read(slot);
    }
    if (target === element) this.#visitChildren(element, wrapped);
    if (isNil(target) && (target.children.length === 0 || wrapped.length > 0)) {
      return textOfNil(target) ?? this.types.nil(slot);
    }
    if (target === element && wrapped.length === 0 && element.text.trim() === '' && !composite) {
      const empty = element.children.length === 0;
      if (empty && (element.isArray || (!slot && isContainerType(type)))) return undefined;
      // A container, unless that would make a declared or mapped value vanish.
      if (!empty && (this.#found.length > before || !(mapped || meaningOf(type)))) return undefined;
    }
    if (slot) return read(slot);
    const text = textOf(target);
    return text instanceof Fault ? text : this.types.unknown(type, text);
  }

  #untyped(element: Element, target: Element): Node<V> | Fault | undefined {
    if (target !== element) {
      return new Problem(
        `it refers to ${show(nameOf(target))} on line ${target.line}, which declares no type.`,
      );
    }
    this.#visitChildren(element, []);
    if (!element.nil || element.children.length > 0) return undefined;
    const node = textOfNil(element) ?? this.types.nil(undefined);
    // Rails leaves strings untyped, and those are passed over. So may their absence be.
    return node instanceof Fault && element.nil === 'rails' ? undefined : node;
  }

  #visitChildren({ children }: Element, except: readonly Element[]): void {
    const [key, value] = children;
    const name = children.length === 2 && key && value ? this.#pairName(key, value) : undefined;
    if (key && value && name !== undefined) return this.#visitPair(key, value, name);
    const skipped = new Set(except);
    for (const child of children) if (!skipped.has(child)) this.#visit(child, nameOf(child));
  }

  /** The key names the value. If that is no value of its own, the key stands before its contents. */
  #visitPair(key: Element, value: Element, name: string): void {
    const before = this.#found.length;
    this.#visit(value, name);
    if (this.#found.at(-1)?.element === value) return;
    const contents = this.#found.splice(before);
    this.#visit(key, nameOf(key));
    for (const found of contents) this.#found.push(found);
  }

  /** The text of a dictionary entry's key. A typed `key` in lower case is a value of its own. */
  #pairName(key: Element, value: Element): string | undefined {
    const names = `${key.local} ${value.local}`;
    const isPair = names === 'Key Value' || (names === 'key value' && key.type === undefined);
    const target = this.values.target(key);
    if (!isPair || target instanceof Fault || target.children.length > 0 || target.nil) {
      return undefined;
    }
    return attribute(value, 'name') ?? target.text;
  }

  /** An unknown name counts as a type only if it has a value, which would otherwise be lost. */
  #typeByName(element: Element): string | undefined {
    const { local } = element;
    if (!this.#byName) return undefined;
    const isFlag = local === 'true' || local === 'false';
    return this.types.knowsElement(local) || isFlag || holdsValue(element, true)
      ? local
      : undefined;
  }
}

/** Whether an element has no children and holds data. A root's attributes only describe the file. */
function holdsValue(element: Element, textOnly: boolean): boolean {
  const text = textOf(element);
  if (element.children.length > 0 || typeof text !== 'string') return false;
  if (text.trim() !== '') return true;
  const inAttributes = element.attributes.some(([name]) => !/^(name|nil|href)$/i.test(name));
  return !textOnly && element.type === undefined && inAttributes;
}

function firstIn(
  elements: readonly Element[],
  test: (element: Element) => boolean,
): Element | undefined {
  for (const element of elements) {
    const found = test(element) ? element : firstIn(element.children, test);
    if (found) return found;
  }
  return undefined;
}
