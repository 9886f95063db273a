import { show } from '../../helpers/show.js';
import { customIssue, Issue } from '../../kind/issue.js';
import { toNode, type Slot } from '../../kind/table.js';
import type { Node } from '../../node.js';
import { contentOf } from './content.js';
import { attribute, nameOf, type Element } from './elements.js';
import { isContainerType, meaningOf } from './names.js';
import type { Tree } from './tree.js';
import type { Types } from './types.js';
import { isNil, textOf, textOfNil, type ElementReader } from './values.js';

/** Takes the node or issue that an element has given, and the name of its value. */
export type OnValue<V> = (outcome: Node<V> | Issue, name: string, element: Element) => void;

/** Finds the values of a document, and hands each on in order as soon as it is read. */
export class DocumentReader<V> {
  #count = 0;
  #failed = false;
  /** The keys of the open pairs whose `<Value>` only contains. They go before the first value in it. */
  readonly #keys: Element[] = [];
  /** Whether element names stand for types, as no element has a type attribute. */
  readonly #byName: boolean;

  constructor(
    private readonly tree: Tree,
    private readonly types: Types<V>,
    private readonly values: ElementReader,
    private readonly found: OnValue<V>,
  ) {
    this.#byName =
      !tree.typed && tree.elements.find(({ local }) => types.knowsElement(local)) !== undefined;
  }

  read(): void {
    const { elements, typed } = this.tree;
    const root = elements.size - 1;
    if (root >= 0) this.#visit(elements.at(root));
    if (this.#byName || this.#failed || (typed && this.#count > 0)) return;
    const missed = elements.find((element) => holdsValue(element, element.index === root));
    if (!missed) return;
    const issue = customIssue(
      'the document has values, but none declares its type. Map element names or types to tags with types.',
    );
    this.#give(issue, nameOf(missed), missed);
  }

  #give(outcome: Node<V> | Issue, name: string, element: Element): void {
    if (this.#keys.length > 0) for (const key of this.#keys.splice(0)) this.#visit(key);
    this.#count++;
    this.#failed ||= outcome instanceof Issue;
    this.found(outcome, name, element);
  }

  #visit(element: Element): void {
    const outcome = this.#outcome(element);
    if (outcome) this.#give(outcome, nameOf(element), element);
  }

  /** The node or issue of an element, if it is a value. What it only contains is given on the way. */
  #outcome(element: Element): Node<V> | Issue | undefined {
    const target = this.values.target(element);
    if (target instanceof Issue) return target;
    const type = element.type ?? target.type ?? this.#typeByName(element);
    if (type === undefined) return this.#untyped(element, target);
    const { slot, isTag, mapped } = this.types.find(type);
    const read = (into: Slot): Node<V> | Issue =>
      toNode(into, this.values.read(element, into.rules, type, isTag));
    if (slot && this.#takesChildren(target, type)) return read(slot);

    const before = this.#count;
    if (target === element) this.#visitChildren(element, true);
    if (isNil(target) && (target.children.length === 0 || target.valueChildren.length > 0)) {
      return textOfNil(target) ?? this.types.nil(slot);
    }
    if (this.#onlyContains(element)) {
      // A container, unless that would make a declared or mapped value vanish.
      if (this.#count > before || !(mapped || meaningOf(type))) return undefined;
    } else if (target === element && element.children.length === 0 && !isComposite(slot)) {
      const isCollection = element.isArray || (!slot && isContainerType(type));
      if (isCollection && element.text.trim() === '') return undefined;
    }
    if (slot) return read(slot);
    const text = textOf(target);
    return text instanceof Issue ? text : this.types.unknown(type, text);
  }

  /** Whether an element's children are parts of its value, rather than values of their own. */
  #takesChildren(element: Element, type: string): boolean {
    if (element.nil || element.children.length === 0) return false;
    const { slot, mapped } = this.types.find(type);
    if (isComposite(slot)) return true;
    // A schema does not say what its fields are. Skipping it would ignore the mapping.
    const isSchema = mapped && slot !== undefined && contentOf(slot.rules) === 'schema';
    return (
      isSchema && element.valueChildren.length === 0 && attribute(element, 'value') === undefined
    );
  }

  /** Whether an element has children, and is no value itself if there are values among them. */
  #onlyContains(element: Element): boolean {
    if (element.ref !== undefined || element.children.length === 0) return false;
    const type = element.type ?? this.#typeByName(element);
    if (type === undefined) return true;
    const { slot } = this.types.find(type);
    if (isComposite(slot) || this.#takesChildren(element, type)) return false;
    if (attribute(element, 'value') !== undefined && (slot || meaningOf(type))) return false;
    return element.valueChildren.length === 0 && element.text.trim() === '';
  }

  #untyped(element: Element, target: Element): Node<V> | Issue | undefined {
    if (target !== element) {
      return customIssue(
        `it refers to ${show(nameOf(target))} on line ${target.line}, which declares no type.`,
      );
    }
    this.#visitChildren(element, false);
    if (!element.nil || element.children.length > 0) return undefined;
    const node = textOfNil(element) ?? this.types.nil(undefined);
    // Rails leaves strings untyped, and those are skipped. So may their absence be.
    return node instanceof Issue && element.nil === 'rails' ? undefined : node;
  }

  /** The `<value>` children of a typed element hold its text, and are no values of their own. */
  #visitChildren({ children }: Element, isTyped: boolean): void {
    if (children.length === 0) return;
    const pair = children.length === 2 ? [...children] : undefined;
    const [key, value] = pair ?? [];
    const name = key && value && this.#pairName(key, value);
    if (key && value && name !== undefined) return this.#visitPair(key, value, name);
    for (const child of pair ?? children) if (!(isTyped && child.isValue)) this.#visit(child);
  }

  /** The key names the value. If that is no value of its own, the key stands before its contents. */
  #visitPair(key: Element, value: Element, name: string): void {
    const before = this.#count;
    const waits = this.#onlyContains(value);
    if (waits) this.#keys.push(key);
    const outcome = this.#outcome(value);
    if (waits) this.#keys.pop();
    if (outcome) this.#give(outcome, name, value);
    else if (this.#count === before) this.#visit(key);
  }

  /** The text of a dictionary entry's key. A typed `key` in lower case is a value of its own. */
  #pairName(key: Element, value: Element): string | undefined {
    const names = `${key.local} ${value.local}`;
    const isPair = names === 'Key Value' || (names === 'key value' && key.type === undefined);
    const target = this.values.target(key);
    if (!isPair || target instanceof Issue || target.children.length > 0 || target.nil) {
      return undefined;
    }
    const stated = target.text.trim() === '' ? attribute(target, 'value') : undefined;
    return attribute(value, 'name') ?? stated ?? target.text;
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
  if (element.children.length > 0) return false;
  const text = textOf(element);
  if (typeof text !== 'string' || text.trim() !== '') return true;
  const inAttributes = element.attributes.some(([name]) => !/^(name|nil|href)$/i.test(name));
  return !textOnly && element.type === undefined && inAttributes;
}

const isComposite = (slot: Slot | undefined): boolean =>
  slot !== undefined && ['parts', 'json'].includes(contentOf(slot.rules));
