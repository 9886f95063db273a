// Writes the quick way from a value to what its kind holds. It tests what is plainly good in place.
// Any other part goes to that part's general reader, so nothing is read or run twice.
import { generate, quote, type Pass } from '../helpers/generate.js';
import { createNode, createSchemaNode } from '../node.js';
import { Fault } from './fault.js';
import { refusesFurther, type Read, type Reading } from './fields.js';
import { hasAdapter, type Fields, type Rules } from './kind.js';

/** A general way, as far as the quick one must know it. */
export interface Way extends Reading {
  /** `check` keeps records and lists as they are. The others copy them, and fill in what is absent. */
  readonly step: 'check' | 'decode' | 'adopt';
}

/** A way whose code is being written, with the readers that it has so far. */
interface Writing extends Way {
  readonly parts: Map<Rules, Read>;
}

/** The source of a function from a tag and a value to a node or a fault. */
export function nodeSource(fields: Fields, given: Way, pass: Pass): string {
  const way: Writing = { ...given, parts: new Map() };
  const cases = fields.map(({ name, rules }) => {
    const tag = quote(name);
    const create = pass(hasAdapter(rules) ? createSchemaNode : createNode);
    return `case ${tag}:
      if (!(${isPlainlyGood(rules, way, pass)})) {
        value = ${pass(wholeReader(rules, way))}(value);
        if (value instanceof ${pass(Fault)}) return value.under(${tag});
      }
      return ${create}(${tag}, value, ${pass(rules)});`;
  });
  return `(tag, value) => { switch (tag) { ${cases.join('\n')} } }`;
}

/** The test for a `value` that this way would give back as it is. */
function isPlainlyGood(rules: Rules, way: Way, pass: Pass): string {
  const { sort, inner, missing, adapter } = rules;
  if (adapter?.choices) return `${pass(adapter.choices)}.has(value)`;
  if (sort === 'optional' && inner && !missing) {
    return `value === null || ${isPlainlyGood(inner, way, pass)}`;
  }
  if (sort === 'optional' || sort === 'null') return 'value === null';
  if (sort === 'int') return 'Number.isSafeInteger(value)';
  if (sort === 'float') return 'Number.isFinite(value)';
  if (sort === 'string' || sort === 'boolean') return `typeof value === '${sort}'`;
  // JSON holds no dates or bigints.
  if (way.step === 'decode') return 'false';
  if (sort === 'date') return 'value instanceof Date && !Number.isNaN(value.getTime())';
  return sort === 'bigint' ? "typeof value === 'bigint'" : 'false';
}

/** The reader of a node's whole value, which may hold the tag's key too. */
const wholeReader = (rules: Rules, way: Writing): Read =>
  way.tagField === undefined ? partReader(rules, way) : quickReader(rules, way);

/** The reader of a part. It is made once for each kind, however many others use that kind. */
function partReader(rules: Rules, way: Writing): Read {
  let read = way.parts.get(rules);
  if (!read) way.parts.set(rules, (read = quickReader(rules, { ...way, tagField: undefined })));
  return read;
}

/** The reader for any other value: a quick one for a record or list, and else the general one. */
function quickReader(rules: Rules, way: Writing): Read {
  const { sort, fields, inner, missing } = rules;
  const general = way.readerOf(rules, way.tagField);
  let write: (pass: Pass) => string;
  if (fields) write = (pass) => recordBody(rules, fields, way, pass);
  else if (sort === 'list' && inner) write = (pass) => listBody(inner, way, pass);
  else if (inner && !missing) write = (pass) => `return ${pass(wholeReader(inner, way))}(given);`;
  else return general;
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
  way: Writing,
  pass: Pass,
): string {
  const read = `${pass(partReader(rules, way))}(value)`;
  return `if (!(${isPlainlyGood(rules, way, pass)})) {
    const kept = ${absent ? `value === undefined ? ${pass(absent)}() : ${read}` : read};
    if (kept instanceof ${pass(Fault)}) return kept.at(${key});
    same &&= Object.is(kept, value);
    value = kept;
  }`;
}

function recordBody(rules: Rules, fields: Fields, way: Writing, pass: Pass): string {
  const reads = way.step !== 'check';
  const refuses = refusesFurther(rules, way.passesOver);
  const keys = fields.map(({ name }) => quote(name));
  // After an `in`, the engine knows the object's class, and so its prototype.
  const isOdd = `(${keys[0] ?? "''"} in given, Object.getPrototypeOf(given) !== Object.prototype)`;
  const doubts = ['Array.isArray(given)', ...(reads || refuses ? [isOdd] : [])];
  if (reads) doubts.push(...keys.map((key) => `${key} in Object.prototype`));
  const isFurther = [pass(way.tagField), ...keys].map((key) => `key !== ${key}`).join(' && ');

  const steps = fields.map(({ name, rules: own }, at) => {
    const step = part(own, quote(name), reads ? own.absent : undefined, way, pass);
    return `value = given[${quote(name)}]; ${step} const field${at} = value;`;
  });
  // Without its brackets, that one name would set the prototype.
  const all = keys
    .map((key, at) => `${key === '"__proto__"' ? `[${key}]` : key}: field${at}`)
    .join();
  return `if (${doubts.join(' || ')}) return general(given);
    ${refuses ? `for (const key in given) if (${isFurther}) return general(given);` : ''}
    let value, same = true;
    ${steps.join('\n')}
    return ${reads || rules.extra === 'drop' ? `{ ${all} }` : `same ? given : { ...given, ${all} }`};`;
}

function listBody(inner: Rules, way: Writing, pass: Pass): string {
  const reads = way.step !== 'check';
  return `if (!Array.isArray(given)) return general(given);
    let items = ${reads ? 'new Array(given.length)' : 'undefined'};
    for (let at = 0; at < given.length; at++) {
      let value = given[at], same = true;
      ${part(inner, 'at', undefined, way, pass)}
      ${reads ? 'items[at] = value;' : 'if (!same) (items ??= Array.from(given))[at] = value;'}
    }
    return items ?? given;`;
}
