// The one part of a document's own DTD that changes what its elements say: defaults for attributes.
import { SaxesParser } from 'saxes';
import { show } from '../../helpers/show.js';
import { customIssue, Issue } from '../../kind/issue.js';

/** For each element's name, the default of each attribute that has one, or why it cannot be read. */
export type Defaults = Map<string, Map<string, string | Issue>>;

const LITERAL = `"[^"]*"|'[^']*'`;

/** Comments, instructions and literals are matched only so that nothing is found inside them. */
const PART = new RegExp(
  `<!--[^]*?(?:-->|$)|<\\?[^]*?(?:\\?>|$)|${LITERAL}|<!ATTLIST\\s+(?<element>[^\\s>]+)|` +
    `<!ENTITY\\s+%\\s+(?<entity>[^\\s>]+)\\s+(?<text>${LITERAL})|%(?<used>[^\\s;%]+);`,
  'g',
);

const DEFINITION = new RegExp(
  `\\s+(?<name>[^\\s>]+)\\s+(?<type>(?:NOTATION\\s+)?\\([^()]*\\)|[A-Z]+)\\s*` +
    `(?:#REQUIRED|#IMPLIED|(?:#FIXED\\s*)?(?<literal>${LITERAL}))|(?<end>\\s*>)`,
  'y',
);

const HINT = 'Write the attributes out, as xmllint --noent --dtdattr does.';

/** The defaults that the text of a `DOCTYPE` declares. */
export function defaultsIn(doctype: string): Defaults | Issue {
  const defaults: Defaults = new Map();
  const declared = new Set<string>();
  /** The parameter entities that may hold a declaration of attributes. */
  const hiding = new Set<string>();
  const definition = new RegExp(DEFINITION);

  for (const { groups = {}, index, 0: start } of doctype.matchAll(PART)) {
    const { element, entity, text = '', used } = groups;
    if (entity !== undefined && /ATTLIST|&#|%/.test(text)) hiding.add(entity);
    if (used !== undefined && hiding.has(used)) {
      return customIssue(
        `the DTD may declare attributes in the entity ${show(used)}, which is not expanded. ${HINT}`,
      );
    }
    if (element === undefined) continue;
    definition.lastIndex = index + start.length;
    for (;;) {
      const { name, type, literal, end } = definition.exec(doctype)?.groups ?? {};
      if (end !== undefined) break;
      if (name === undefined) {
        return customIssue(
          `the XML is not well-formed: each attribute in the ATTLIST of ${show(element)} needs a name, a type and a default.`,
        );
      }
      // The first declaration of an attribute is the one that counts.
      if (declared.has(`${element} ${name}`)) continue;
      declared.add(`${element} ${name}`);
      if (literal === undefined) continue;
      const own = defaults.get(element) ?? new Map<string, string | Issue>();
      defaults.set(element, own.set(name, valueOf(name, literal, type === 'CDATA')));
    }
  }
  return defaults;
}

/** A default is read as it would be in a tag. Unless it is `CDATA`, it is words with single spaces. */
function valueOf(name: string, literal: string, isText: boolean): string | Issue {
  const parser = new SaxesParser();
  let value = '';
  let failed = false;
  parser.on('attribute', (attribute) => (value = attribute.value));
  parser.on('error', () => (failed = true));
  parser.write(`<a b=${literal}/>`).close();
  if (!failed) return isText ? value : value.split(' ').filter(Boolean).join(' ');
  return customIssue(
    `the default of the attribute ${show(name)} cannot be read: ${show(literal.slice(1, -1))}. Entities from a DTD are not expanded. ${HINT}`,
  );
}
