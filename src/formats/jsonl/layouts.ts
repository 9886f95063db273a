// A fast path in front of `JSON.parse`. Devices and logs repeat a few layouts: the same keys in the same
// order, with values of the same types. A pattern checks a line, and its values are read where they stand.
import { generate, generator, type Pass } from '../../helpers/generate.js';
import { isObject } from '../../helpers/objects.js';
import { Scanner } from './scanner.js';

const MAX_LAYOUTS = 8;
const MAX_KEYS = 32;
/** On a longer line `JSON.parse` is as fast. This bounds the size of a layout too. */
const MAX_LENGTH = 1024;

/**
 * The pattern of each type of value. None matches what follows it, so matching is linear. The scanner
 * checks a number's form, as a pattern for that takes twenty times as long to compile.
 */
const VALUES = {
  string: String.raw`"[^"\\\0-\x1f]*"`,
  number: '[-.0-9]+',
  word: '(?:true|false|null)',
};

interface JsonLayout {
  readonly pattern: RegExp;
  /** The object of a line that fits. */
  readonly read: (scanner: Scanner) => unknown;
  /** How many lines have fitted of late. */
  hits: number;
}

/** The layouts that have been learnt, for all the readers of one object of kinds. */
export class Layouts {
  readonly #scanner = new Scanner();
  #layouts: JsonLayout[] = [];
  /** The layout to try first, by a few characters of the line. A wrong one only costs a try. */
  readonly #likely = new Array<JsonLayout | undefined>(64).fill(undefined);
  /** How many more lines must miss before one is learnt. Learning one costs as much as hundreds. */
  #wait = generator.warmUp;

  /** What `JSON.parse` would give, if the line fits a layout and has no number that may be rounded. */
  parse(line: string): unknown {
    if (line.length > MAX_LENGTH || this.#layouts.length === 0) return undefined;
    // In most inputs the tag comes first, and so lies about here.
    const clue = (line.charCodeAt(10) * 9 + line.charCodeAt(11) * 3 + line.charCodeAt(12)) & 63;
    const likely = this.#likely[clue];
    const layout = likely?.pattern.test(line) ? likely : this.#search(line, likely);
    if (layout === undefined) return undefined;
    if (layout !== likely) this.#likely[clue] = layout;
    layout.hits++;
    return this.#scanner.scan(line, layout.read);
  }

  #search(line: string, tried: JsonLayout | undefined): JsonLayout | undefined {
    return this.#layouts.find((layout) => layout !== tried && layout.pattern.test(line));
  }

  /** Takes a line that `JSON.parse` had to read. Its layout may take the place of the least used. */
  learn(line: string, json: unknown): void {
    if (this.#wait-- > 0) return;
    const layouts = this.#layouts.sort((a, b) => b.hits - a.hits);
    this.#wait = generator.warmUp / (layouts.length < MAX_LAYOUTS ? 50 : 1);
    const outline = line.length <= MAX_LENGTH && outlineOf(line, json);
    if (!outline || layouts.some(({ pattern }) => pattern.source === outline.pattern.source)) {
      return;
    }
    // The line may have other spaces, an escape, or a key twice.
    const read = outline.pattern.test(line) && readerOf(outline.write);
    if (!read) return void (this.#wait *= 10);
    this.#likely.fill(undefined);
    for (const layout of layouts) layout.hits = Math.floor(layout.hits / 2);
    this.#layouts = [
      ...layouts.slice(0, MAX_LAYOUTS - 1),
      { pattern: outline.pattern, read, hits: 0 },
    ];
  }
}

function readerOf(write: (pass: Pass) => string): JsonLayout['read'] | undefined {
  try {
    // The source is written for this type.
    return generate((pass) => `(scanner) => (${write(pass)})`) as JsonLayout['read'] | undefined;
  } catch {
    // This server forbids generated code.
    return undefined;
  }
}

interface Outline {
  readonly pattern: RegExp;
  /** Gives the source of its object. Keys are passed in as values, and are never part of it. */
  readonly write: (pass: Pass) => string;
}

/** The shape of an object of scalars, and of such objects, spaced as the line is. */
function outlineOf(line: string, json: unknown): Outline | undefined {
  const colon = line.includes('": ') ? ': ' : ':';
  const comma = line.includes(', "') ? ', ' : ',';
  /** The pattern up to each value, and the fixed text since the last. */
  const parts: string[] = [];
  let text = '';

  function visit(part: unknown, depth: number): Outline['write'] | undefined {
    if (!isObject(part)) {
      const type =
        typeof part === 'string' ? 'string' : typeof part === 'number' ? 'number' : 'word';
      const gap = text.length;
      parts.push(escaped(text) + VALUES[type]);
      text = '';
      return parts.length > MAX_KEYS ? undefined : () => `scanner.${type}(${gap})`;
    }
    if (Array.isArray(part) || depth === 2) return undefined;
    const fields: Outline['write'][] = [];
    text += '{';
    for (const [key, value] of Object.entries(part)) {
      text += `${fields.length > 0 ? comma : ''}${JSON.stringify(key)}${colon}`;
      const write = visit(value, depth + 1);
      if (!write) return undefined;
      fields.push((pass) => `[${pass(key)}]: ${write(pass)}`);
    }
    text += '}';
    return (pass) => `{ ${fields.map((write) => write(pass)).join()} }`;
  }

  const write = isObject(json) ? visit(json, 0) : undefined;
  return write && { pattern: new RegExp(`^${parts.join('')}${escaped(text)}$`), write };
}

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
