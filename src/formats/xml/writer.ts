import { isBytes } from '../../helpers/builtins.js';
import { isObject } from '../../helpers/objects.js';
import { Issue, mismatch } from '../../kind/issue.js';
import { listedAsMissing } from '../../kind/optional.js';
import { NO_PRIOR } from '../../kind/prior-output.js';
import { fieldsIn, missingIn, required, type Rules } from '../../kind/rules.js';
import type { Slot } from '../../kind/table.js';
import { meaningOf } from './names.js';

/** What XML 1.0 cannot hold, not even as a character reference. */
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

// A parser turns a bare tab or line break in an attribute into a space, and CR anywhere into LF.
const escape = (text: string): string =>
  text.replace(
    /[&<>"\t\n\r]/g,
    (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`,
  );

function textOf(value: unknown, rules: Rules, tag: string): string | Issue {
  const hex = required(rules).type === 'bytes' && meaningOf(tag)?.notation === 'hex';
  if (!hex || !isBytes(value) || value.length === 0) return rules.format(value);
  const digits = Array.from(value, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return missingIn(rules)?.has(digits) ? listedAsMissing(value) : digits;
}

/** The element for one value of a named chain, or why there can be none. */
export function writeElement({ tag, rules }: Slot, named: unknown): string | Issue {
  const inner = fieldsIn(rules)?.find(({ name }) => name === 'value')?.rules;
  const fits = isObject(named) && Object.keys(named).length === 2;
  if (!inner || !fits || typeof named.name !== 'string') {
    return mismatch('{ name, value }', named, 'Write what parseXml or dictionary.toChain() gives.');
  }

  const nil = named.value === null && !(inner.check(null, NO_PRIOR) instanceof Issue);
  const text = nil ? '' : textOf(named.value, inner, tag);
  if (text instanceof Issue) return text.at('value');
  const forbidden = [tag, named.name, text].find((part) => FORBIDDEN.test(part));
  if (forbidden !== undefined) {
    const hint = 'It has a control character or a lone surrogate; JSON Lines keeps those.';
    return mismatch('text that XML can hold', forbidden, hint);
  }
  const start = `<entry name="${escape(named.name)}" type="${escape(tag)}"`;
  return nil ? `${start} xsi:nil="true"/>` : `${start}>${escape(text)}</entry>`;
}

export function writeDocument(elements: string): string {
  return `<?xml version="1.0" encoding="utf-8"?>
<entries xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
${elements && `  ${elements}\n`}</entries>
`;
}
