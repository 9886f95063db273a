// What the programs that read one file have in common.
import { createReadStream } from 'node:fs';

/** The file that the command line names, or else standard input. */
export function input(): AsyncIterable<Uint8Array> {
  const [file, ...others] = process.argv.slice(2);
  if (others.length > 0) throw new Error('Name one file. To read several, pipe them in with cat.');
  return file ? createReadStream(file) : process.stdin;
}

export function report(error: unknown): void {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}

// A reader such as `head` may leave before the output ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') report(error);
  process.exit();
});
