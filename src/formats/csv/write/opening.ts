// The first bytes of a file decide how all of it is read, whatever its rows hold.
import { customIssue, Issue } from '../../../kind/issue.js';
import { binaryComplaint, hintedEncoding, staysWide } from '../../text/signatures.js';
import { startsWithValue, type FullCsvOptions } from '../options.js';

/** No reader looks further than this to learn what a file is. */
const OPENING = 4096;

const HINT = 'Change its first cell, or pass skipLines: 2 to start it with empty lines.';

/** Why a file that starts like this would not be read as the UTF-8 text that it is, if it would not. */
export function openingIssue<V>(file: string, options: FullCsvOptions<V>): Issue | undefined {
  if (!startsWithValue(options) && binaryComplaint(file.slice(0, OPENING))) {
    return customIssue(`the file would start as a binary one does, and be refused. ${HINT}`);
  }
  if (!file.slice(0, 4).includes('\0')) return undefined;
  // A file of one short row may have more rows added to it.
  const bytes = new TextEncoder().encode(file.slice(0, OPENING).padEnd(4, file));
  if (!hintedEncoding(bytes) || !staysWide(bytes, true)) return undefined;
  return customIssue(`the NUL characters at its start would make the file read as UTF-16. ${HINT}`);
}
