import { SaxesParser, type SaxesAttributeNS, type SaxesTagNS } from 'saxes';
import { Joiner } from '../../helpers/joiner.js';
import { cut, show } from '../../helpers/show.js';
import { detached } from '../../helpers/text.js';
import { customIssue, Issue } from '../../kind/issue.js';
import { parseError } from '../parse-error.js';
import { defaultsIn, type Defaults } from './dtd.js';
import type { Facts } from './elements.js';
import { ElementStore } from './store.js';
import { lineAt } from './strings.js';

/** The deepest nesting that is read. */
export const MAX_DEPTH = 256;

const SCHEMA = /^https?:\/\/www\.w3\.org\/(1999|2000\/10|2001)\/XMLSchema$/;
const INSTANCE = /^https?:\/\/www\.w3\.org\/(1999|2000\/10|2001)\/XMLSchema-instance$/;
const DATA_CONTRACT = /^http:\/\/schemas\.microsoft\.com\/2003\/10\/Serialization\/$/;
const MICROSOFT_TYPES = /^http:\/\/microsoft\.com\/wsdl\/types\/$/;
const NO_NAMESPACE = /^$/;
const NAMESPACE_ATTRIBUTE = /^xmlns(:|$)/;

// V8 leaves a subclass room for more properties. Without it, the seventh handler turns the parser into
// a hash table, and parsing takes four times as long.
class SaxParser extends SaxesParser<{ xmlns: true }> {}

/** A document, less any inline schema. */
export interface Tree {
  readonly elements: ElementStore;
  /** The indexes of elements by DataContract's `z:Id`. */
  readonly ids: ReadonlyMap<string, number>;
  /** Whether any element has a type attribute. */
  readonly typed: boolean;
}

/** An element whose end has not come. */
interface Open {
  readonly facts: Facts;
  readonly id: string | undefined;
  readonly text: Joiner;
  /** How many elements had ended when it began. */
  readonly after: number;
}

type Attribute = Pick<SaxesAttributeNS, 'local' | 'uri' | 'value'>;

/**
 * Parses a document. XML that is not well-formed throws. So does a document that the defaults of its
 * attributes make longer than `maxBytes`.
 */
export function parseTree(document: string, maxBytes: number): Tree {
  // saxes fetches nothing and keeps a DTD as text, so an entity declared there is undefined.
  const parser = new SaxParser({ xmlns: true });
  const elements = new ElementStore();
  const tree = { elements, ids: new Map<string, number>(), typed: false };
  /** The open elements. Those of an inline schema are `undefined`. */
  const stack: (Open | undefined)[] = [];
  /** For each id, the element that began last of those that have it, while that is open. */
  const claims = new Map<string, Open>();
  let defaults: Defaults | undefined;
  let length = document.length;
  let line = 1;
  /** Where the last text or comment ended. */
  let understood = 0;

  function fail(sentence: string, position = parser.position): never {
    const around = document.slice(Math.max(position - 40, 0), position + 20);
    throw parseError(customIssue(sentence), lineAt(document, position), detached(around));
  }

  function addText(text: string): void {
    stack.at(-1)?.text.add(text);
    understood = parser.position;
  }

  function taken(name: string, value: string | Issue): string {
    if (value instanceof Issue) fail(value.reason());
    length += name.length + value.length;
    if (length <= maxBytes) return value;
    fail(
      `with the defaults of its attributes, the document is longer than ${maxBytes} bytes. If it is meant to be, raise maxBytes.`,
    );
  }

  /** The attributes that a tag has, and those that the DTD gives it. */
  function attributesOf(tag: SaxesTagNS): Attribute[] {
    const all: Attribute[] = Object.values(tag.attributes);
    for (const [name, value] of defaults?.get(tag.name) ?? []) {
      if (name in tag.attributes || NAMESPACE_ATTRIBUTE.test(name)) continue;
      const colon = name.indexOf(':');
      const uri = colon < 0 ? '' : parser.resolve(name.slice(0, colon));
      if (uri === undefined) {
        fail(`the XML is not well-formed: no xmlns declares the prefix of ${show(name)}.`);
      }
      all.push({ local: name.slice(colon + 1), uri, value: taken(name, value) });
    }
    return all;
  }

  parser.on('error', ({ message }) => {
    // After a bare &, the parser reads on to the next semicolon before it complains.
    const bare = document.slice(understood, parser.position).search(/&(?![#\w.-]+;)/);
    if (bare >= 0) fail('the XML is not well-formed: write & as &amp;.', understood + bare);
    const hint = message.includes('entity') ? ' Entities from a DTD are not expanded.' : '';
    fail(`the XML is not well-formed: ${cut(message.replace(/^\d+:\d+: /, ''), 100)}${hint}`);
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('comment', () => addText(''));
  parser.on('doctype', (doctype) => {
    const found = defaultsIn(doctype);
    if (found instanceof Issue) fail(found.reason());
    defaults = found;
  });
  parser.on('opentagstart', (tag) => {
    // The parser has read one character past the name, which may be a line break.
    line = parser.column === 0 ? parser.line - 1 : parser.line;
    if (stack.length === MAX_DEPTH) fail(`elements are nested more than ${MAX_DEPTH} deep.`);
    // Namespaces must be there before the parser looks for them. The tag's own will replace these.
    for (const [name, value] of defaults?.get(tag.name) ?? []) {
      if (NAMESPACE_ATTRIBUTE.test(name)) tag.ns[name.slice('xmlns:'.length)] = taken(name, value);
    }
  });
  parser.on('opentag', (tag) => {
    if ((stack.length > 0 && !stack.at(-1)) || (tag.local === 'schema' && SCHEMA.test(tag.uri))) {
      stack.push(undefined);
      return;
    }
    const all = attributesOf(tag);
    const facts = factsOf(tag.local, all, line, (prefix) => parser.resolve(prefix) ?? '');
    const id = find(all, 'id', DATA_CONTRACT);
    const open = { facts, id, text: new Joiner(), after: elements.size };
    if (id !== undefined) claims.set(id, open);
    tree.typed ||= facts.type !== undefined;
    stack.push(open);
  });
  parser.on('closetag', () => {
    const open = stack.pop();
    if (!open) return;
    const { id } = open;
    if (id !== undefined && claims.get(id) === open) {
      claims.delete(id);
      tree.ids.set(id, elements.size);
    }
    elements.add(open.facts, open.text.text(), elements.size - open.after);
  });
  parser.write(document).close();
  return tree;
}

function factsOf(
  local: string,
  all: readonly Attribute[],
  line: number,
  resolve: (prefix: string) => string,
): Facts {
  const type = find(all, 'type', INSTANCE) ?? find(all, 'type', NO_NAMESPACE);
  const char = /^(?:([^:]+):)?char$/.exec(type ?? '');
  const namespace = char ? resolve(char[1] ?? '') : '';
  const xsiNil = /^\s*(true|1)\s*$/i.test(find(all, 'nil', INSTANCE) ?? '');
  const railsNil = /^\s*(true|1|nil)\s*$/i.test(find(all, 'nil', NO_NAMESPACE) ?? '');
  return {
    local,
    line,
    attributes: all.filter(({ uri }) => uri === '').map(({ local, value }) => [local, value]),
    type,
    isCharCode: MICROSOFT_TYPES.test(namespace) || DATA_CONTRACT.test(namespace),
    isArray: all.some(({ local }) => local === 'arrayType'),
    nil: xsiNil ? 'xsi' : railsNil ? 'rails' : undefined,
    ref: find(all, 'ref', DATA_CONTRACT),
  };
}

function find(all: readonly Attribute[], name: string, namespace: RegExp): string | undefined {
  return all.find(({ local, uri }) => local.toLowerCase() === name && namespace.test(uri))?.value;
}
