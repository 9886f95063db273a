// Writes the fast path from a value to what its kind holds. It tests what is plainly good in place.
// Any other part goes to that part's general reader, so nothing is read or run twice.
import { generate, quote, type Pass } from '../helpers/generate.js';
import { nodeClass } from '../node.js';
import { refusesUnknown, type Read, type Reading } from './fields.js';
import { Issue } from './issue.js';
import { hasAdapter, required, type Fields, type RecordShape, type Rules } from './rules.js';

/** How values are read, as far as the fast path must know it. */
export interface ReadMode extends Reading {
  /** `check` keeps records and lists as they are. The others copy them, and fill in what is absent. */
  readonly step: 'check' | 'decode' | 'coerce';
}

/** A mode whose code is being written, with the readers that it has so far. */
interface Compilation extends ReadMode {
  readonly parts: Map<Rules, Read>;
}

/** The source of a function from a tag and a value to a node or an issue. */
export function nodeSource(fields: Fields, given: ReadMode, pass: Pass): string {
  const mode: Compilation = { ...given, parts: new Map() };
  const cases = fields.map(({ name, rules }) => {
    const tag = quote(name);
    const hasSchema = hasAdapter(rules);
    return `case ${tag}:
      if (!(${isPlainlyGood(rules, mode, pass)})) {
        value = ${pass(wholeReader(rules, mode))}(value);
        if (value instanceof ${pass(Issue)}) return value.under(${tag});
      }
      return new ${pass(nodeClass(hasSchema))}(${tag}, value${hasSchema ? `, ${pass(rules)}` : ''});`;
  });
  return `(tag, value) => { switch (tag) { ${cases.join('\n')} } }`;
}

/** The test for a `value` that this mode would give back as it is. */
function isPlainlyGood(rules: Rules, mode: ReadMode, pass: Pass): string {
  // JSON holds no dates or bigints.
  const isJson = mode.step === 'decode';
  switch (rules.type) {
    case 'int':
      return 'Number.isSafeInteger(value)';
    case 'float':
      return 'Number.isFinite(value)';
    case 'string':
    case 'boolean':
      return `typeof value === '${rules.type}'`;
    case 'bigint':
      return isJson ? 'false' : "typeof value === 'bigint'";
    case 'date':
      return isJson ? 'false' : 'value instanceof Date && !Number.isNaN(value.getTime())';
    case 'null':
      return 'value === null';
    case 'oneOf':
      return `${pass(rules.choices)}.has(value)`;
    case 'optional':
      return `value === null || ${rules.missing ? 'false' : isPlainlyGood(rules.inner, mode, pass)}`;
    // Any other kind has no such test, which is always safe.
    default:
      return 'false';
  }
}

/** The reader of a node's whole value, which may hold the tag's key too. */
const wholeReader = (rules: Rules, mode: Compilation): Read =>
  mode.tagField === undefined ? partReader(rules, mode) : fastReader(rules, mode);

/** The reader of a part. It is made once for each kind, however many others use that kind. */
function partReader(rules: Rules, mode: Compilation): Read {
  let read = mode.parts.get(rules);
  if (!read) mode.parts.set(rules, (read = fastReader(rules, { ...mode, tagField: undefined })));
  return read;
}

/** The reader for any other value: a fast one for a record or list, and else the general one. */
function fastReader(rules: Rules, mode: Compilation): Read {
  const general = mode.readerOf(rules, mode.tagField);
  let write: (pass: Pass) => string;
  if (rules.type === 'record') write = (pass) => recordBody(rules, mode, pass);
  else if (rules.type === 'list') write = (pass) => listBody(rules.inner, mode, pass);
  else if (rules.type === 'optional' && !rules.missing && required(rules).type !== 'entry') {
    write = (pass) => `return ${pass(wholeReader(rules.inner, mode))}(given);`;
  } else return general;
  return generate(
    (pass) => `(given) => {
      const general = ${pass(general)};
      if (typeof given !== 'object' || given === null) return general(given);
      ${write(pass)}
    }`,
  ) as Read;
}

/** Reads the `value` that lies at a key. `same` says whether all so far have stayed as they are. */
function part(
  rules: Rules,
  key: string,
  absent: Rules['absent'],
  mode: Compilation,
  pass: Pass,
): string {
  const read = `${pass(partReader(rules, mode))}(value)`;
  return `if (!(${isPlainlyGood(rules, mode, pass)})) {
    const kept = ${absent ? `value === undefined ? ${pass(absent)}() : ${read}` : read};
    if (kept instanceof ${pass(Issue)}) return kept.at(${key});
    same &&= Object.is(kept, value);
    value = kept;
  }`;
}

function recordBody(rules: RecordShape, mode: Compilation, pass: Pass): string {
  const { fields } = rules;
  const reads = mode.step !== 'check';
  const refuses = refusesUnknown(rules, mode.ignoresUnknown);
  const keys = fields.map(({ name }) => quote(name));
  // After an `in`, the engine knows the object's class, and so its prototype.
  const isOdd = `(${keys[0] ?? "''"} in given, Object.getPrototypeOf(given) !== Object.prototype)`;
  const exits = ['Array.isArray(given)', ...(reads || refuses ? [isOdd] : [])];
  if (reads) exits.push(...keys.map((key) => `${key} in Object.prototype`));
  const isUnknown = [pass(mode.tagField), ...keys].map((key) => `key !== ${key}`).join(' && ');

  const steps = fields.map(({ name, rules: own }, at) => {
    const step = part(own, quote(name), reads ? own.absent : undefined, mode, pass);
    return `value = given[${quote(name)}]; ${step} const field${at} = value;`;
  });
  // Without its brackets, that one name would set the prototype.
  const all = keys
    .map((key, at) => `${key === '"__proto__"' ? `[${key}]` : key}: field${at}`)
    .join();
  const checked = rules.extra === 'drop' ? `{ ${all} }` : `same ? given : { ...given, ${all} }`;
  return `if (${exits.join(' || ')}) return general(given);
    ${refuses ? `for (const key in given) if (${isUnknown}) return general(given);` : ''}
    let value, same = true;
    ${steps.join('\n')}
    return ${reads ? `{ ${all} }` : checked};`;
}

function listBody(inner: Rules, mode: Compilation, pass: Pass): string {
  const reads = mode.step !== 'check';
  return `if (!Array.isArray(given)) return general(given);
    let items = ${reads ? 'new Array(given.length)' : 'undefined'};
    for (let at = 0; at < given.length; at++) {
      let value = given[at], same = true;
      ${part(inner, 'at', undefined, mode, pass)}
      ${reads ? 'items[at] = value;' : 'if (!same) (items ??= Array.from(given))[at] = value;'}
    }
    return items ?? given;`;
}
