// Packs the project once, for all the test files.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { tarball } from './setup.js';

export default function pack({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), 'tagchain-'));
  provide('tarball', tarball(folder));
  return () => rmSync(folder, { recursive: true });
}
