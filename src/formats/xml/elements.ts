import { SaxesParser, type SaxesTagNS } from 'saxes';
import { cut } from '../../show.js';
import { parseError, Problem } from '../problem.js';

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

  function fail(sentence: string): never {
    const around = document.slice(Math.max(parser.position - 40, 0), parser.position + 20);
    throw parseError(new Problem(sentence), parser.line, around);
  }

  function addText(text: string): void {
    const open = stack.at(-1);
    if (open) open.text += text;
  }

  parser.on('error', ({ message }) => {
    const hint = message.includes('entity')
      ? ' Entities from a DTD are not expanded; write & as &amp;.'
      : '';
    fail(`the XML is not well-formed: ${cut(message.replace(/^\d+:\d+: /, ''), 100)}${hint}`);
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentagstart', () => {
    // The parser has read one character past the name, which may be a line break.
    line = parser.column === 0 ? parser.line - 1 : parser.line;
    if (stack.length === MAX_DEPTH) fail(`elements are nested more than ${MAX_DEPTH} deep.`);
  });
  parser.on('opentag', (tag) => {
    if (tag.local === 'schema' && SCHEMA.test(tag.uri))
      schemaDepth = Math.min(schemaDepth, stack.length);
    stack.push({ tag, line, text: '', hasChildren: false, values: [] });
  });
  parser.on('closetag', () => {
    const open = stack.pop();
    const parent = stack.at(-1);
    if (parent) parent.hasChildren = true;
    if (open && stack.length < schemaDepth) close(open, parent, found);
    if (stack.length === schemaDepth) schemaDepth = Infinity;
  });
  parser.write(document).close();
}

function close(open: Open, parent: Open | undefined, found: (element: Typed) => void): void {
  const { tag, line } = open;
  const type = typeOf(tag);
  const isValue = type === undefined && !open.hasChildren && tag.local.toLowerCase() === 'value';
  if (isValue && parent && typeOf(parent.tag) !== undefined) {
    parent.values.push(open);
    return;
  }

  const [child, another] = open.values;
  const nil = isNil(tag) || (child !== undefined && isNil(child.tag));
  if (type === undefined && !nil) return;
  const mixed = open.hasChildren && open.text.trim() !== '';
  const container =
    open.hasChildren || Object.values(tag.attributes).some((a) => a.local === 'arrayType');
  if (container && !child && !mixed) return;

  const name = attribute(tag, 'name') ?? tag.local;
  const unclear = mixed
    ? 'it has both text and child elements.'
    : another && 'it has several <value> children.';
  found({ name, type, nil, line, text: (mixed ? open : (child ?? open)).text, unclear });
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
