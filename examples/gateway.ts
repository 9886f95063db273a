// node --import tsx examples/gateway.ts PORT URL DATABASE_FILE
// Devices send JSON Lines over TCP, and three lines make a report. A report is acknowledged once it is
// on disk, and is forwarded to URL at least once. docs/gateway.md describes it.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { pipeline } from 'node:stream/promises';
import Database from 'libsql'; // or node:sqlite, better-sqlite3, bun:sqlite
import { kind, KindError, sequence, type Chain, type Infer } from 'tagchain';
import { streamJsonLines } from 'tagchain/jsonl';
import { DurableCollector, type Delivery } from 'tagchain/sqlite';

const HOST = '127.0.0.1';

// These three bound the memory. Together they fit a heap of 256 MB.
const MAX_CONNECTIONS = 600;
const MAX_OPEN_REPORTS = 50; // for each connection
const MAX_LINE_BYTES = 512;

const IDLE_MS = 60_000;
const UPLOAD_TIMEOUT_MS = 10_000;
const MAX_RETRY_AFTER_MS = 3_600_000;
const MAX_REPLY_BYTES = 1000;

const [port = '', url = '', file = '', ...others] = process.argv.slice(2);
const isHttp = URL.canParse(url) && ['http:', 'https:'].includes(new URL(url).protocol);
if (!/^\d+$/.test(port) || Number(port) > 65_535 || !isHttp || !file || others.length > 0) {
  console.error('Usage: gateway.ts PORT URL DATABASE_FILE');
  console.error('For example: gateway.ts 7001 http://127.0.0.1:8080/reports gateway.db');
  process.exit(2);
}

// The messages

const stamp = { device: kind.string, at: kind.int };
const kinds = {
  air: kind.record({ ...stamp, celsius: kind.float }),
  battery: kind.record({ ...stamp, percent: kind.int }),
  door: kind.record({ ...stamp, open: kind.boolean }),
};
type Parts = Infer<typeof kinds>;

const report = sequence(kinds, (s) =>
  s.anyOrder({ air: 'air', battery: 'battery', door: 'door' }, { repeats: 'replace' }),
);

/** Tells a resend from a new report. So `at` must not be a counter that resets at a reboot. */
function keyOf({ device, at }: { device: string; at: number }): string {
  return `${device} ${at}`;
}

const db = new Database(file);
db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
const collector = new DurableCollector(kinds, db);

// The log

function logError(error: unknown): void {
  // All that `fetch` says itself is "fetch failed".
  const cause = error instanceof Error && error.cause ? ` (${error.cause})` : '';
  console.error(`${error}${cause}`);
}

const loggedIds = new Set<number>();

function logSetAside(id: number, reason: string, content: string): void {
  loggedIds.add(id);
  console.error(`set aside packet ${id}: ${reason} ${content}`);
}

/** Logs what was set aside before this run, and what the collector sets aside after crashes. */
function logOtherSetAside(): void {
  if (collector.setAside === loggedIds.size) return;
  const known = new Set(loggedIds);
  loggedIds.clear();
  for (const { id, reason, line } of collector.asidePackets()) {
    if (known.has(id)) loggedIds.add(id);
    else logSetAside(id, reason, line);
  }
}

// From the devices to the disk

async function* acknowledge(socket: AsyncIterable<Uint8Array>): AsyncIterable<string> {
  const lines = streamJsonLines(kinds, socket, {
    tagField: 'type',
    maxLineBytes: MAX_LINE_BYTES,
    onError: logError,
  });
  const reports = report.stream(lines, {
    by: ({ value }) => keyOf(value),
    maxKeys: MAX_OPEN_REPORTS,
    idleMs: IDLE_MS,
    onError: logError,
  });
  const stored = collector.store(reports, { packet: report.toChain, key: ({ air }) => keyOf(air) });
  for await (const { air } of stored) yield `ok ${keyOf(air)}\n`;
}

// With allowHalfOpen, a device that has finished sending still gets its answers. With keepAlive, one
// that has vanished gives up its connection.
const server = createServer({
  allowHalfOpen: true,
  keepAlive: true,
  keepAliveInitialDelay: IDLE_MS,
});
server.maxConnections = MAX_CONNECTIONS;
server.on('drop', () => console.error(`refused a connection: ${MAX_CONNECTIONS} are open`));
server.on('connection', (socket) => {
  pipeline(socket, acknowledge, socket).catch((error) => {
    if (server.listening) logError(error);
  });
});

// From the disk to the receiver

/** JSON has no NaN or infinity, so they go as text. -0 goes as 0. */
function bodyOf(packets: Chain<Parts>[]): string {
  const reports = packets.map((packet) => report.parse(packet));
  return JSON.stringify(reports, (_, value: unknown) =>
    typeof value === 'number' && !Number.isFinite(value) ? String(value) : value,
  );
}

/** The start of a reply's body, on one line. The rest is not read, as it may be endless. */
async function replyOf(response: Response): Promise<string> {
  const reader = response.body?.getReader();
  let bytes = Buffer.alloc(0);
  while (reader && bytes.length < MAX_REPLY_BYTES) {
    const { done, value } = await reader.read();
    if (done) break;
    bytes = Buffer.concat([bytes, value]);
  }
  await reader?.cancel();
  return bytes.toString('utf8', 0, MAX_REPLY_BYTES).replace(/\s+/g, ' ');
}

/** Whether the reply blames the reports. Any other failure is the receiver's, and is retried. */
function isRefusal({ status, headers }: Response): boolean {
  // With Retry-After, RFC 9110 says that a 413 is temporary.
  return status === 400 || status === 422 || (status === 413 && !headers.has('retry-after'));
}

/** Retry-After is seconds or a date. Without a usable one, the collector chooses the pause. */
function retryAfterMs(response: Response): number | undefined {
  const header = response.headers.get('retry-after') ?? '';
  // An asctime date ends with its year. It names no zone, and is in GMT all the same.
  const date = header.replace(/:\d\d \d{4}$/, '$& GMT');
  const ms = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(date) - Date.now();
  return ms > 0 ? Math.min(ms, MAX_RETRY_AFTER_MS) : undefined;
}

/** Rejected packets come again in halves, and one that is rejected alone is set aside. */
function refuse({ ids, packets, reject }: Delivery<Parts>, reason: string): void {
  reject(reason);
  const [id, another] = ids;
  if (id !== undefined && another === undefined) {
    logSetAside(id, reason, JSON.stringify(packets[0]));
  }
}

let upload: AbortController | undefined;

async function forward(delivery: Delivery<Parts>): Promise<void> {
  upload = new AbortController();
  const timer = setTimeout(() => upload?.abort('the upload timed out'), UPLOAD_TIMEOUT_MS);
  try {
    const response = await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: bodyOf(delivery.packets),
      signal: upload.signal,
      // A redirect that is followed becomes a GET. With 'error', Node 20 can lose the signal.
      redirect: 'manual',
    });
    const reply = `${response.status} ${await replyOf(response)}`;
    if (response.ok) {
      delivery.done();
    } else if (isRefusal(response)) {
      refuse(delivery, reply);
    } else {
      console.error(`will retry: ${reply}`);
      delivery.retry(retryAfterMs(response));
    }
  } catch (error) {
    if (error instanceof KindError) {
      // A stored packet is no report, as after a change to the sequence.
      refuse(delivery, error.message);
    } else {
      logError(error);
      delivery.retry();
    }
  } finally {
    clearTimeout(timer);
  }
}

// Start and stop

/** The delivery in hand is answered with `retry`, so that a stop never counts as a crash. */
function stop(): void {
  server.close();
  upload?.abort('the upload was stopped');
  collector.close({ drain: false }).catch(logError);
}

// A port that is taken must end the process before a delivery is in hand.
await once(server.listen(Number(port), HOST), 'listening');
server.on('error', logError);
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, stop);

logOtherSetAside();
const watch = setInterval(logOtherSetAside, 1000);
const deliveries = collector.deliveries({
  maxUnanswered: 3,
  // For a stored packet, an error's line is its id.
  onError: ({ line, message, text }) => logSetAside(line, message, text),
});
for await (const delivery of deliveries) await forward(delivery);
clearInterval(watch);
logOtherSetAside();
