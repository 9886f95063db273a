// Reads one NEM12 file as a stream of channels, and says in one line what is wrong with a bad one.
import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { ParseError, SequenceError } from 'tagchain';
import { readNem12, type Channel } from './nem12.js';

const ORDER =
  'The rows are header (100), channel (200), day (300), range (400), service (500), end (900).';

export async function* channelsIn(path: string): AsyncGenerator<Channel> {
  const { size } = await stat(path);
  const bytes = createReadStream(path);
  const progress = () => {
    const percent = Math.floor((100 * bytes.bytesRead) / size);
    process.stderr.write(`\r\x1b[K${basename(path).slice(0, 60)}: ${percent}%`);
  };
  const timer = process.stderr.isTTY && size > 0 ? setInterval(progress, 200) : undefined;
  try {
    yield* readNem12(bytes);
  } finally {
    clearInterval(timer);
    if (timer) process.stderr.write('\r\x1b[K');
  }
}

export async function explain(error: Error, path: string): Promise<string> {
  if ('code' in error && error.code === 'ENOENT') return 'no such file.';
  if (error instanceof SequenceError) {
    if (error.tag !== undefined) return `${error.message} ${ORDER}`;
    if (error.index === 0) return 'there is no channel (200) in this file.';
    return `the file seems cut short: it ends on line ${error.line} with no 900 row.`;
  }
  const cutInRow = error instanceof ParseError && error.line > 1 && !(await endsWith900(path));
  return cutInRow
    ? `${error.message} The file seems cut short: it has no 900 row at its end.`
    : error.message;
}

async function endsWith900(path: string): Promise<boolean> {
  const stats = await stat(path);
  // A pipe cannot be read again.
  if (!stats.isFile()) return true;
  const file = await open(path);
  const { buffer } = await file.read({ position: Math.max(stats.size - 4096, 0) });
  await file.close();
  // Without its zeros, UTF-16 reads as ASCII.
  return /[\r\n]\W*900\W*$/.test(buffer.toString('latin1').replaceAll('\0', ''));
}
