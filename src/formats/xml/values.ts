import { cut, show } from '../../helpers/show.js';
import { Fault } from '../../kind/fault.js';
import type { Fields, Rules } from '../../kind/kind.js';
import { mapItems } from '../../kind/fields.js';
import { required } from '../../kind/optional.js';
import { blankRecord, furtherField } from '../../kind/fields.js';
import { Problem } from '../problem.js';
import { fieldFor, fieldOfChild, looksLikeItem } from './fields.js';
import { meaningOf } from './names.js';
import type { TextReader } from './text.js';
import { attribute, MAX_DEPTH, nameOf, type Element, type Tree } from './tree.js';

/** An element's untyped `<value>` children, which hold its text for it. */
export function valueChildren({ children }: Element): Element[] {
  return children.filter(
    (child) =>
      child.type === undefined && child.children.length === 0 && /^value$/i.test(child.local),
  );
}

/** Whether an element, or its `<value>` child, says that it is nil. */
export function isNil(element: Element): boolean {
  return element.nil !== undefined || valueChildren(element)[0]?.nil !== undefined;
}

/** The one text of an element, or why it has none. */
export function textOf(element: Element): string | Problem {
  const { text, children } = element;
  if (children.length === 0) return text || (attribute(element, 'value') ?? '');
  if (text.trim() !== '') return new Problem('it has both text and child elements.');
  const [child, another] = valueChildren(element);
  if (another) return new Problem('it has several <value> children.');
  const mend = 'If they are its fields or items, map its type to a kind.record or kind.list.';
  return child?.text ?? new Problem(`it has child elements, but no text or <value> child. ${mend}`);
}

/** The fault of a nil element that has a text all the same. */
export function textOfNil(element: Element): Problem | undefined {
  const text = textOf(element);
  if (text instanceof Problem) return text;
  return text.trim() === '' ? undefined : new Problem(`it is nil, but has the text ${show(text)}.`);
}

/** Reads elements as values of a given kind: a record or list from the children, else from the text. */
export class ValueReader {
  /** What each element that is referred to has given, so that references cannot multiply the work. */
  readonly #shared = new Map<Element, Map<Rules, unknown>>();
  #depth = 0;

  constructor(
    private readonly tree: Tree,
    private readonly readText: TextReader,
  ) {}

  /** The element that holds the value: this one, or the one that it refers to. */
  target(element: Element): Element | Problem {
    if (element.ref === undefined) return element;
    const target = this.tree.ids.get(element.ref);
    if (target && target.ref === undefined) return target;
    return new Problem(`it refers to the id ${show(element.ref)}, which no value has.`);
  }

  /** The value or a `Fault`. `type` is the declared one; `isTag` says that it is a tag's own name. */
  read(element: Element, rules: Rules, type = element.type, isTag = false): unknown {
    const target = this.target(element);
    if (target instanceof Problem) return target;
    if (target === element) return this.#own(element, rules, type, isTag);

    const known = this.#shared.get(target) ?? new Map<Rules, unknown>();
    this.#shared.set(target, known);
    if (known.has(rules)) return known.get(rules);
    const value = this.#own(target, rules, type ?? target.type, isTag);
    if (!(value instanceof Fault)) known.set(rules, value);
    return value;
  }

  #own(element: Element, rules: Rules, type: string | undefined, isTag: boolean): unknown {
    if (isNil(element) && (element.nil || !hasParts(element, required(rules)))) {
      return textOfNil(element) ?? rules.check(null);
    }
    const kind = required(rules);
    if (hasParts(element, kind)) {
      if (this.#depth === MAX_DEPTH) {
        return new Problem(`its references nest more than ${MAX_DEPTH} deep.`);
      }
      this.#depth++;
      const value = kind.fields
        ? this.#record(element, kind, kind.fields)
        : this.#list(element.children, kind);
      this.#depth--;
      return value;
    }
    const text = textOf(element);
    if (text instanceof Problem) return text;
    // Where element names are the types, .NET writes a code and Java the character.
    const isCode =
      element.isCharCode || (!this.tree.typed && element.local === 'char' && /^\d\d/.test(text));
    const written = isCode && !/^(int|float|bigint)$/.test(kind.sort) ? fromCharCode(text) : text;
    if (written instanceof Fault) return written;
    return this.readText(rules, written, meaningOf(type ?? ''), isTag);
  }

  #list(items: readonly Element[], { inner }: Rules): unknown {
    return inner && mapItems(items, (item) => this.read(item, inner));
  }

  #record(element: Element, { extra }: Rules, fields: Fields): unknown {
    const record = blankRecord(fields);
    const parts = new Map(fields.map(({ name }) => [name, new Array<Element>()]));
    for (const child of element.children) {
      const field = fieldOfChild(fields, child);
      if (field) parts.get(field.name)?.push(child);
      else if (extra !== 'drop') return furtherField(nameOf(child), cut(child.text.trim()), extra);
    }
    for (const [key, text] of extra === 'refuse' ? element.attributes : []) {
      const isOurs = /^(type|name|nil)$/i.test(key);
      if (!isOurs && fieldFor(fields, key) === undefined) {
        return furtherField(key, cut(text), extra);
      }
    }
    for (const { name, rules, optional } of fields) {
      const inAttribute = element.attributes.find(
        ([key]) => fieldFor(fields, key)?.name === name,
      )?.[1];
      const value = this.#field(parts.get(name) ?? [], inAttribute, rules, optional);
      if (value instanceof Fault) return value.at(name);
      record[name] = value;
    }
    return record;
  }

  #field(
    found: Element[],
    inAttribute: string | undefined,
    rules: Rules,
    optional: boolean,
  ): unknown {
    const [first, second] = found;
    if (!first) {
      if (inAttribute !== undefined) return this.readText(rules, inAttribute, undefined, false);
      return optional
        ? null
        : new Problem(
            'there is no such child element. If it may be absent, make it kind.optional.',
          );
    }
    // A list's items may stand in the record itself, each under the field's name.
    const kind = required(rules);
    if (kind.sort !== 'list') {
      return second
        ? new Problem('there are several elements of this name.')
        : this.read(first, rules);
    }
    const text = first.children.length === 0 && textOf(first);
    if (second || (typeof text === 'string' && /^\s*[^\s[]/.test(text))) {
      return this.#list(found, kind);
    }
    if (!looksLikeItem(first, kind)) return this.read(first, rules);
    const alone = this.#list(found, kind);
    // In `<names><name><name>`, the items are called as their field is.
    const wrapped =
      alone instanceof Fault && first.children.length > 0 ? this.read(first, rules) : alone;
    return wrapped instanceof Fault ? alone : wrapped;
  }
}

/** Whether a record or list is written as child elements and attributes, rather than as JSON text. */
function hasParts(element: Element, { sort }: Rules): boolean {
  if ((sort !== 'record' && sort !== 'list') || element.text.trim() !== '') return false;
  const text = textOf(element);
  if (sort === 'list' && element.children.length === 0) return text === '' || text === element.text;
  return typeof text !== 'string' || !(sort === 'list' ? /^\s*\[/ : /^\s*\{/).test(text);
}

function fromCharCode(text: string): string | Fault {
  const fits = /^\s*\d{1,5}\s*$/.test(text) && Number(text) <= 0xffff;
  return fits
    ? String.fromCharCode(Number(text))
    : new Fault('a character code from 0 to 65535', text);
}
