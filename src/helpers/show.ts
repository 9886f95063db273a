import { isBytes, isChain, isDate, typeName } from './builtins.js';
import { isObject, isPlain } from './objects.js';

/** What could start a line in a log, steer a terminal, or turn the text around. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** Spells out the characters with which third-party text could forge a message. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) =>
    character < ' '
      ? JSON.stringify(character).slice(1, -1)
      : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Makes text short and safe for a message. */
export function cut(text: string, length = 60): string {
  return printable(text.length > length ? `${text.slice(0, length)}…` : text);
}

/** Describes any value in a few words, however large, deep or circular it is. */
export function show(value: unknown, depth = 2): string {
  if (typeof value === 'string') {
    return printable(JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value));
  }
  if (typeof value === 'bigint') return cut(`${value}n`);
  if (typeof value === 'function') return 'a function';
  if (!isObject(value)) return Object.is(value, -0) ? '-0' : cut(String(value));
  try {
    return showObject(value, depth);
  } catch {
    // A getter or a proxy has thrown.
    return 'an object that cannot be read';
  }
}

function showObject(value: object, depth: number): string {
  if (isDate(value)) return value.toJSON() ?? 'an invalid Date';
  if (isBytes(value)) return `Uint8Array(${value.length})`;
  if (depth === 0) return '…';
  // eslint-disable-next-line @typescript-eslint/no-base-to-string -- A chain prints its first nodes.
  if (isChain(value)) return cut(String(value), 300);
  // Thirty parts are always more than `cut` keeps.
  if (Array.isArray(value)) {
    const items = value.slice(0, 30).map((item) => show(item, depth - 1));
    return cut(`[${items.join(', ')}]`);
  }
  const fields = Object.entries(value)
    .slice(0, 30)
    .map(([name, field]) => `${name}: ${show(field, depth - 1)}`);
  return cut(`${isPlain(value) ? '' : `${value.constructor?.name} `}{${fields.join(', ')}}`);
}

/** Lists tags or other choices for a message. */
export function showAll(values: readonly unknown[]): string {
  return cut(values.map((value) => show(value)).join(', '), 300);
}

/** The message of anything that was thrown, shortened. */
export function messageOf(error: unknown): string {
  const isError = error instanceof Error || typeName(error) === 'Error';
  return isError && isObject(error) ? cut(String(error.message), 160) : show(error);
}
