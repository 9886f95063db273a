import { TagchainError } from '../../errors.js';
import { show } from '../../helpers/show.js';
import { detached, fromCodes } from '../../helpers/text.js';
import { customIssue } from '../../kind/issue.js';
import { parseError } from '../parse-error.js';
import { Decoder, LONE_SURROGATE, toChunk, withoutMark, type Input } from '../text/decoder.js';
import { chosenEncoding, encodingName } from '../text/encodings.js';
import { utf8Length } from '../text/lines.js';
import { markedEncoding } from '../text/signatures.js';
import { lineAt } from './strings.js';

/** The default of `maxBytes`. */
export const MAX_BYTES = 256 * 1024 * 1024;

/** The length of the longest string that V8 can make. */
const MAX_STRING = 2 ** 29 - 24;

/** The text of a document. A byte-order mark overrides `encoding`, and that the declaration. */
export function documentText(
  input: Input,
  encoding: string | undefined,
  maxBytes = MAX_BYTES,
): string {
  const chunk = toChunk(input);
  const chosen = chosenEncoding(encoding);
  if (isLonger(chunk, maxBytes)) {
    const sentence = `the document is longer than ${maxBytes} bytes. If it is meant to be, raise maxBytes.`;
    throw parseError(customIssue(sentence), 1, '');
  }
  const decoder = new Decoder(chosen ?? declaredEncoding(chunk));
  const text = withoutMark(decode(decoder, chunk));
  const issue = decoder.issueIn(text, chosen === undefined);
  if (issue) {
    const at = text.search(LONE_SURROGATE);
    const start = Math.max(text.lastIndexOf('\n', at), text.lastIndexOf('\r', at)) + 1;
    const line = /[^\r\n]*/.exec(text.slice(start))?.[0] ?? '';
    throw parseError(issue, lineAt(text, at), detached(line));
  }
  // Blank lines before the declaration are common, though not well-formed. They go after it, so
  // that later lines keep their numbers.
  return text.replace(/^(\s+)(<\?xml\s[^>]*>)/, '$2$1');
}

function isLonger(chunk: string | Uint8Array, maxBytes: number): boolean {
  if (chunk.length > maxBytes) return true;
  // A code unit is at most three bytes, so most strings need no counting.
  return typeof chunk === 'string' && chunk.length * 3 > maxBytes && utf8Length(chunk) > maxBytes;
}

function decode(decoder: Decoder, chunk: string | Uint8Array): string {
  try {
    return decoder.push(chunk) + decoder.end();
  } catch (error) {
    if (chunk.length <= MAX_STRING || error instanceof TagchainError) throw error;
    const sentence = 'the document is longer than a string can be. Split it into several.';
    throw parseError(customIssue(sentence), 1, '');
  }
}

function declaredEncoding(chunk: string | Uint8Array): string | undefined {
  if (typeof chunk === 'string' || markedEncoding(chunk)) return undefined;
  const start = fromCodes(chunk.subarray(0, 256));
  const label = /^\s*<\?xml\s[^>]*encoding\s*=\s*["']([^"']*)/.exec(start)?.[1];
  if (label === undefined) return undefined;
  const name = encodingName(label);
  if (!name) {
    const sentence = `the declared encoding ${show(label)} is unknown. Pass the right one as encoding.`;
    throw parseError(customIssue(sentence), 1, label);
  }
  // A declaration that could be read as ASCII is not UTF-16, though .NET often says so.
  return name.startsWith('utf-16') ? undefined : name;
}
