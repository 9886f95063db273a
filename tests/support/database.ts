import Database from 'libsql';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** The path of a database file that lasts for this test. */
export function scratchFile() {
  const folder = mkdtempSync(join(tmpdir(), 'tagchain-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, 'test.db');
}

export function connect(file = scratchFile(), mode = 'WAL') {
  const db = new Database(file);
  db.exec(`PRAGMA journal_mode = ${mode}; PRAGMA synchronous = OFF`);
  return db;
}

export const valuesOf = (packets) =>
  packets.map((packet) => Array.from(packet, ({ value }) => value));

/** Closes a collector, and gives the values of each packet of each delivery. */
export async function drain(collector, options) {
  await collector.close();
  const all = [];
  for await (const { packets, done } of collector.deliveries(options)) {
    all.push(valuesOf(packets));
    done();
  }
  return all;
}

/** Whether a promise is still open after the collector has had time to commit. */
export const isPending = (promise) =>
  Promise.race([
    promise.then(
      () => false,
      () => false,
    ),
    new Promise((wake) => setTimeout(wake, 150, true)),
  ]);
