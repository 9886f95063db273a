import { Joiner } from './joiner.js';

/** Parses JSON text; `undefined`, which no JSON stands for, if it is not JSON. */
export function tryJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Replaces the tokens of JSON text that a pattern, without flags, finds outside strings in any case. */
export function replaceBare(
  json: string,
  { source }: RegExp,
  change: (token: string) => string,
): string {
  // `replace` would hold every match at once, which takes many times the size of the text.
  const tokens = new RegExp(`\\\\.|"|${source}`, 'gi');
  const joiner = new Joiner();
  let copied = 0;
  let inString = false;
  for (let match = tokens.exec(json); match; match = tokens.exec(json)) {
    const [token] = match;
    if (token === '"') inString = !inString;
    const changed = inString || token === '"' || token[0] === '\\' ? token : change(token);
    if (changed === token) continue;
    joiner.add(json.slice(copied, match.index));
    joiner.add(changed);
    copied = tokens.lastIndex;
  }
  joiner.add(json.slice(copied));
  return joiner.text();
}

/** One character for each code. In blocks, as a call takes only so many arguments. */
export function fromCodes(codes: Uint8Array | Uint16Array): string {
  let text = '';
  for (let start = 0; start < codes.length; start += 8192) {
    // Spreading the block would take several times as long.
    text += String(Reflect.apply(String.fromCharCode, null, codes.subarray(start, start + 8192)));
  }
  return text;
}

/** V8 copies a shorter piece of a string by itself. */
const SHORTEST_VIEW = 13;

/**
 * The same text in memory of its own. A piece of a string is a view of the whole, so a cell that
 * is kept would keep its chunk of the input. Slicing a sum makes the engine copy the sum first.
 */
export function detached(text: string): string {
  return text.length < SHORTEST_VIEW ? text : ` ${text}`.slice(1);
}
