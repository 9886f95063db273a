import { cut, show } from '../../helpers/show.js';
import {
  asArray,
  blankRecord,
  listReader,
  mapFields,
  unknownField,
  type Read,
} from '../../kind/fields.js';
import { customIssue, Issue, mismatch } from '../../kind/issue.js';
import { NO_PRIOR } from '../../kind/prior-output.js';
import { required, type ListShape, type RecordShape, type Rules } from '../../kind/rules.js';
import { contentOf } from './content.js';
import { attribute, nameOf, type Element } from './elements.js';
import { fieldFor, fieldOfChild, looksLikeItem } from './fields.js';
import { meaningOf } from './names.js';
import { remembering } from './strings.js';
import type { TextReader } from './text.js';
import { MAX_DEPTH, type Tree } from './tree.js';

/** Whether an element, or its `<value>` child, says that it is nil. */
export function isNil(element: Element): boolean {
  return element.nil !== undefined || element.valueChildren.at(0)?.nil !== undefined;
}

/** The one text of an element, or why it has none. */
export function textOf(element: Element): string | Issue {
  const { text, children, valueChildren } = element;
  const stated = attribute(element, 'value');
  if (children.length === 0) return agreed(text, stated);
  if (text.trim() !== '') return customIssue('it has both text and child elements.');
  if (valueChildren.length > 1) return customIssue('it has several <value> children.');
  const child = valueChildren.at(0);
  const inner = child && textOf(child);
  if (inner !== undefined) return inner instanceof Issue ? inner : agreed(inner, stated);
  const hint = 'If they are its fields or items, map its type to a kind.record or kind.list.';
  return stated ?? customIssue(`it has child elements, but no text or <value> child. ${hint}`);
}

/** The one value of a text and a `value` attribute. Beside that, white space is only layout. */
function agreed(text: string, stated: string | undefined): string | Issue {
  if (stated === undefined) return text;
  if (!/[^ \t\r\n]/.test(text)) return stated;
  if (stated === '' || stated.trim() === text.trim()) return text;
  return customIssue(
    `it has both the text ${show(text)} and the value attribute ${show(stated)}. Remove one, or skip it with onError.`,
  );
}

/** The issue of a nil element that has a text all the same. */
export function textOfNil(element: Element): Issue | undefined {
  const text = textOf(element);
  if (text instanceof Issue) return text;
  return text.trim() === '' ? undefined : customIssue(`it is nil, but has the text ${show(text)}.`);
}

/** Reads elements as values of a given kind: a record or list from the children, else from the text. */
export class ElementReader {
  /** What each element that is referred to has given, so that references cannot multiply the work. */
  readonly #shared = new Map<Rules, Map<number, unknown>>();
  readonly #meaningOf = remembering(meaningOf);
  #depth = 0;

  constructor(
    private readonly tree: Tree,
    private readonly readText: TextReader,
  ) {}

  /** The element that holds the value: this one, or the one that it refers to. */
  target(element: Element): Element | Issue {
    if (element.ref === undefined) return element;
    const index = this.tree.ids.get(element.ref);
    const target = index === undefined ? undefined : this.tree.elements.at(index);
    if (target && target.ref === undefined) return target;
    return customIssue(`it refers to the id ${show(element.ref)}, which no value has.`);
  }

  /** The value or an `Issue`. `type` is the declared one; `isTag` says that it is a tag's own name. */
  read(element: Element, rules: Rules, type = element.type, isTag = false): unknown {
    const target = this.target(element);
    if (target instanceof Issue) return target;
    if (target === element) return this.#own(element, rules, type, isTag);

    const known = this.#shared.get(rules) ?? new Map<number, unknown>();
    this.#shared.set(rules, known);
    if (known.has(target.index)) return known.get(target.index);
    const value = this.#own(target, rules, type ?? target.type, isTag);
    if (!(value instanceof Issue)) known.set(target.index, value);
    return value;
  }

  #own(element: Element, rules: Rules, type: string | undefined, isTag: boolean): unknown {
    if (isNil(element) && (element.nil || !hasParts(element, required(rules)))) {
      return textOfNil(element) ?? rules.check(null, NO_PRIOR);
    }
    const kind = required(rules);
    if ((kind.type === 'record' || kind.type === 'list') && hasParts(element, kind)) {
      if (this.#depth === MAX_DEPTH) {
        return customIssue(`its references nest more than ${MAX_DEPTH} deep.`);
      }
      this.#depth++;
      const value =
        kind.type === 'record'
          ? this.#record(element, kind)
          : this.#list(element.children.indexes, kind);
      this.#depth--;
      return value;
    }
    const text = textOf(element);
    const hasElements = element.children.length > element.valueChildren.length;
    if (contentOf(kind) === 'json' && (hasElements || text instanceof Issue)) {
      return customIssue(
        `XML holds a kind.${kind.type} only as JSON text, and this has child elements. Use kind.record or kind.list for those.`,
      );
    }
    if (text instanceof Issue) return text;
    // Where element names are the types, .NET writes a code and Java the character.
    const isCode =
      element.isCharCode || (!this.tree.typed && element.local === 'char' && /^\d\d/.test(text));
    const isNumber = kind.type === 'int' || kind.type === 'float' || kind.type === 'bigint';
    const written = isCode && !isNumber ? fromCharCode(text) : text;
    if (written instanceof Issue) return written;
    const isEntry = isTag && element.local === 'entry';
    return this.readText(rules, written, this.#meaningOf(type ?? ''), isTag, isEntry);
  }

  #list(indexes: readonly number[], { inner }: ListShape): unknown {
    const read: Read = (index) => this.read(this.tree.elements.at(Number(index)), inner);
    return listReader(read, asArray)(indexes);
  }

  #record(element: Element, { fields, extra }: RecordShape): unknown {
    const parts = new Map(fields.map(({ name }) => [name, new Array<number>()]));
    for (const child of element.children) {
      const field = fieldOfChild(fields, child);
      if (field) parts.get(field.name)?.push(child.index);
      else if (extra !== 'drop') return unknownField(nameOf(child), cut(child.text.trim()), extra);
    }
    for (const [key, text] of extra === 'refuse' ? element.attributes : []) {
      const isOurs = /^(type|name|nil)$/i.test(key);
      if (!isOurs && fieldFor(fields, key) === undefined) {
        return unknownField(key, cut(text), extra);
      }
    }
    return mapFields(fields, blankRecord(fields), ({ name, rules }) => {
      const inAttribute = element.attributes.find(
        ([key]) => fieldFor(fields, key)?.name === name,
      )?.[1];
      return this.#field(parts.get(name) ?? [], inAttribute, rules);
    });
  }

  #field(found: readonly number[], inAttribute: string | undefined, rules: Rules): unknown {
    if (found[0] === undefined) {
      if (inAttribute !== undefined) return this.readText(rules, inAttribute, undefined, false);
      return rules.absent
        ? rules.absent()
        : customIssue(
            'there is no such child element. If it may be absent, make it kind.optional.',
          );
    }
    const first = this.tree.elements.at(found[0]);
    const several = found.length > 1;
    // A list's items may stand in the record itself, each under the field's name.
    const kind = required(rules);
    if (kind.type !== 'list') {
      return several
        ? customIssue('there are several elements of this name.')
        : this.read(first, rules);
    }
    const text = first.children.length === 0 && textOf(first);
    if (several || (typeof text === 'string' && /^\s*[^\s[]/.test(text))) {
      return this.#list(found, kind);
    }
    if (!looksLikeItem(first, kind)) return this.read(first, rules);
    const alone = this.#list(found, kind);
    // In `<names><name><name>`, the items are called as their field is.
    const wrapped =
      alone instanceof Issue && first.children.length > 0 ? this.read(first, rules) : alone;
    return wrapped instanceof Issue ? alone : wrapped;
  }
}

/** Whether a record or list is written as child elements and attributes, rather than as JSON text. */
function hasParts(element: Element, { type }: Rules): boolean {
  if ((type !== 'record' && type !== 'list') || element.text.trim() !== '') return false;
  if (element.children.length > 0 && element.valueChildren.length === 0) return true;
  const text = textOf(element);
  if (type === 'list' && element.children.length === 0) return text === '' || text === element.text;
  return typeof text !== 'string' || !(type === 'list' ? /^\s*\[/ : /^\s*\{/).test(text);
}

function fromCharCode(text: string): string | Issue {
  const fits = /^\s*\d{1,5}\s*$/.test(text) && Number(text) <= 0xffff;
  return fits
    ? String.fromCharCode(Number(text))
    : mismatch('a character code from 0 to 65535', text);
}
