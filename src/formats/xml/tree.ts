import { SaxesParser, type SaxesTagNS } from 'saxes';
import { cut } from '../../helpers/show.js';
import { parseError, Problem } from '../problem.js';

/** The deepest nesting that is read. */
export const MAX_DEPTH = 256;

const SCHEMA = /^https?:\/\/www\.w3\.org\/(1999|2000\/10|2001)\/XMLSchema$/;
const INSTANCE = /^https?:\/\/www\.w3\.org\/(1999|2000\/10|2001)\/XMLSchema-instance$/;
const DATA_CONTRACT = /^http:\/\/schemas\.microsoft\.com\/2003\/10\/Serialization\/$/;
const MICROSOFT_TYPES = /^http:\/\/microsoft\.com\/wsdl\/types\/$/;
const NO_NAMESPACE = /^$/;

/** An element, with what its attributes say. */
export interface Element {
  readonly local: string;
  readonly line: number;
  /** Its attributes that have no prefix. */
  readonly attributes: readonly (readonly [name: string, value: string])[];
  readonly type: string | undefined;
  /** Whether its type is a `char` that .NET writes as a number. */
  readonly isCharCode: boolean;
  /** Whether it is SOAP's array. */
  readonly isArray: boolean;
  /** The attribute that says that it is nil, if one does: XML Schema's, or Rails' own. */
  readonly nil: 'xsi' | 'rails' | undefined;
  /** The id of the element that holds its value, by DataContract's `z:Ref`. */
  readonly ref: string | undefined;
  readonly children: Element[];
  text: string;
}

/** A document, less any inline schema. */
export interface Tree {
  readonly roots: readonly Element[];
  /** Elements by DataContract's `z:Id`. */
  readonly ids: ReadonlyMap<string, Element>;
  /** Whether any element has a type attribute. */
  readonly typed: boolean;
}

/** Parses a document. XML that is not well-formed throws. */
export function parseTree(document: string): Tree {
  // saxes fetches nothing and keeps a DTD as text, so an entity declared there is undefined.
  const parser = new SaxesParser({ xmlns: true });
  const tree = { roots: new Array<Element>(), ids: new Map<string, Element>(), typed: false };
  /** The open elements. Those of an inline schema are `undefined`. */
  const stack: (Element | undefined)[] = [];
  let line = 1;
  /** Where the last text or comment ended. */
  let understood = 0;

  function fail(sentence: string, position = parser.position): never {
    const around = document.slice(Math.max(position - 40, 0), position + 20);
    const at = document.slice(0, position).split(/\r\n?|\n/).length;
    throw parseError(new Problem(sentence), at, around);
  }

  function addText(text: string): void {
    const open = stack.at(-1);
    if (open) open.text += text;
    understood = parser.position;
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
  parser.on('opentagstart', () => {
    // The parser has read one character past the name, which may be a line break.
    line = parser.column === 0 ? parser.line - 1 : parser.line;
    if (stack.length === MAX_DEPTH) fail(`elements are nested more than ${MAX_DEPTH} deep.`);
  });
  parser.on('opentag', (tag) => {
    const siblings = stack.length === 0 ? tree.roots : stack.at(-1)?.children;
    if (!siblings || (tag.local === 'schema' && SCHEMA.test(tag.uri))) {
      stack.push(undefined);
      return;
    }
    const element = elementOf(tag, line, (prefix) => parser.resolve(prefix) ?? '');
    const id = find(tag, 'id', DATA_CONTRACT);
    if (id !== undefined) tree.ids.set(id, element);
    tree.typed ||= element.type !== undefined;
    siblings.push(element);
    stack.push(element);
  });
  parser.on('closetag', () => stack.pop());
  parser.write(document).close();
  return tree;
}

function elementOf(tag: SaxesTagNS, line: number, resolve: (prefix: string) => string): Element {
  const all = Object.values(tag.attributes);
  const type = find(tag, 'type', INSTANCE) ?? find(tag, 'type', NO_NAMESPACE);
  const char = /^(?:([^:]+):)?char$/.exec(type ?? '');
  const namespace = char ? resolve(char[1] ?? '') : '';
  const xsiNil = /^\s*(true|1)\s*$/i.test(find(tag, 'nil', INSTANCE) ?? '');
  const railsNil = /^\s*(true|1|nil)\s*$/i.test(find(tag, 'nil', NO_NAMESPACE) ?? '');
  return {
    local: tag.local,
    line,
    attributes: all.filter(({ uri }) => uri === '').map(({ local, value }) => [local, value]),
    type,
    isCharCode: MICROSOFT_TYPES.test(namespace) || DATA_CONTRACT.test(namespace),
    isArray: all.some(({ local }) => local === 'arrayType'),
    nil: xsiNil ? 'xsi' : railsNil ? 'rails' : undefined,
    ref: find(tag, 'ref', DATA_CONTRACT),
    children: [],
    text: '',
  };
}

function find(tag: SaxesTagNS, name: string, namespace: RegExp): string | undefined {
  return Object.values(tag.attributes).find(
    ({ local, uri }) => local.toLowerCase() === name && namespace.test(uri),
  )?.value;
}

/** An attribute without a prefix, in any letter case. */
export function attribute({ attributes }: Element, name: string): string | undefined {
  return attributes.find(([key]) => key.toLowerCase() === name)?.[1];
}

/** The name of an element's value. */
export function nameOf(element: Element): string {
  return attribute(element, 'name') ?? element.local;
}
