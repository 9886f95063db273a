import { SaxesParser, type SaxesTagNS } from 'saxes';
import { cut } from '../../helpers/show.js';
import { parseError, Problem } from '../problem.js';
import { meaningOf } from './names.js';

/** The deepest nesting that is read. */
const MAX_DEPTH = 256;

const SCHEMA = /^https?:\/\/www\.w3\.org\/(1999|2000\/10|2001)\/XMLSchema$/;
const INSTANCE = /^https?:\/\/www\.w3\.org\/(1999|2000\/10|2001)\/XMLSchema-instance$/;

/** An element that declares a type, or that it is nil. */
export interface Typed {
  readonly name: string;
  readonly type: string | undefined;
  readonly nil: boolean;
  readonly line: number;
  readonly text: string;
  /** Why the element does not have one clear text. */
  readonly unclear?: string | undefined;
}

interface Open {
  readonly tag: SaxesTagNS;
  readonly line: number;
  text: string;
  hasChildren: boolean;
  /** Whether anything inside it was reported. */
  holdsTyped: boolean;
  /** Its plain `<value>` children. */
  readonly values: Open[];
}

/** Walks a document and reports its typed elements. XML that is not well-formed always throws. */
export function readElements(document: string, found: (element: Typed) => void): void {
  // saxes fetches nothing and keeps a DTD as text, so an entity declared there is undefined.
  const parser = new SaxesParser({ xmlns: true });
  const stack: Open[] = [];
  let schemaDepth = Infinity;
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
    if (tag.local === 'schema' && SCHEMA.test(tag.uri)) {
      schemaDepth = Math.min(schemaDepth, stack.length);
    }
    stack.push({ tag, line, text: '', hasChildren: false, holdsTyped: false, values: [] });
  });
  parser.on('closetag', () => {
    const open = stack.pop();
    const parent = stack.at(-1);
    if (parent) parent.hasChildren = true;
    const typed = open && stack.length < schemaDepth && close(open, parent);
    if (parent && (typed || open?.holdsTyped)) parent.holdsTyped = true;
    if (typed) found(typed);
    if (stack.length === schemaDepth) schemaDepth = Infinity;
  });
  parser.write(document).close();
}

/** What an element that has just closed holds, if it holds a value. */
function close(open: Open, parent: Open | undefined): Typed | undefined {
  const { tag, line } = open;
  const type = typeOf(tag);
  const isValue = type === undefined && !open.hasChildren && tag.local.toLowerCase() === 'value';
  if (isValue && parent && typeOf(parent.tag) !== undefined) {
    parent.values.push(open);
    return undefined;
  }

  const [child, another] = open.values;
  const nil = isNil(tag) || (child !== undefined && isNil(child.tag));
  if (type === undefined && !nil) return undefined;
  const found = { name: attribute(tag, 'name') ?? tag.local, type, nil, line, text: open.text };

  if (open.hasChildren && open.text.trim() !== '') {
    return { ...found, unclear: 'it has both text and child elements.' };
  }
  if (child) {
    return { ...found, text: child.text, unclear: another && 'it has several <value> children.' };
  }
  if (open.hasChildren) {
    // A container, unless that would make a declared scalar vanish.
    if (open.holdsTyped || !meaningOf(type ?? '')) return undefined;
    return { ...found, unclear: 'it has child elements, but no text or <value> child.' };
  }
  const emptyArray = Object.values(tag.attributes).some(({ local }) => local === 'arrayType');
  return emptyArray ? undefined : { ...found, text: open.text || (attribute(tag, 'value') ?? '') };
}

/** An attribute in any letter case: one without a prefix, or one of XML Schema instances. */
function attribute(tag: SaxesTagNS, name: string, instance = false): string | undefined {
  return Object.values(tag.attributes).find(
    ({ local, uri }) =>
      local.toLowerCase() === name && (instance ? INSTANCE.test(uri) : uri === ''),
  )?.value;
}

function typeOf(tag: SaxesTagNS): string | undefined {
  return attribute(tag, 'type', true) ?? attribute(tag, 'type');
}

function isNil(tag: SaxesTagNS): boolean {
  return /^\s*(true|1)\s*$/i.test(attribute(tag, 'nil', true) ?? '');
}
