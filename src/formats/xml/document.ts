import { show } from '../../helpers/show.js';
import { fromCodes } from '../../helpers/text.js';
import { parseError, Problem } from '../problem.js';
import { Decoder, toChunk, withoutMark, type Input } from '../text/decoder.js';
import { chosenEncoding, encodingName } from '../text/encodings.js';
import { markedEncoding } from '../text/signatures.js';

/** The text of a document. A byte-order mark overrides `encoding`, and that the declaration. */
export function documentText(input: Input, encoding: string | undefined): string {
  const chunk = toChunk(input);
  const decoder = new Decoder(chosenEncoding(encoding) ?? declaredEncoding(chunk));
  const text = withoutMark(decoder.push(chunk) + decoder.end());
  if (decoder.problemIn(text)) {
    text.split(/\r\n?|\n/).forEach((line, index) => {
      const problem = decoder.problemIn(line);
      if (problem) throw parseError(problem, index + 1, line);
    });
  }
  // Blank lines before the declaration are common, though not well-formed. They go after it, so
  // that later lines keep their numbers.
  return text.replace(/^(\s+)(<\?xml\s[^>]*>)/, '$2$1');
}

function declaredEncoding(chunk: string | Uint8Array): string | undefined {
  if (typeof chunk === 'string' || markedEncoding(chunk)) return undefined;
  const start = fromCodes(chunk.subarray(0, 256));
  const label = /^\s*<\?xml\s[^>]*encoding\s*=\s*["']([^"']*)/.exec(start)?.[1];
  if (label === undefined) return undefined;
  const name = encodingName(label);
  if (!name) {
    const sentence = `the declared encoding ${show(label)} is unknown. Pass the right one as encoding.`;
    throw parseError(new Problem(sentence), 1, label);
  }
  // A declaration that could be read as ASCII is not UTF-16, though .NET often says so.
  return name.startsWith('utf-16') ? undefined : name;
}
