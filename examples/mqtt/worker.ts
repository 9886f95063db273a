// npx tsx examples/mqtt/worker.ts BROKER_URL TOPIC NAME [--file DATABASE] [--save-ms N] [--keepalive S]
// One of several workers that share a subscription. README.md says what a crash can repeat.
import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import Database from 'libsql';
import mqtt from 'mqtt';
import { TagchainError } from 'tagchain';
import { formatJsonLines, parseJson } from 'tagchain/jsonl';
import { DurableCollector } from 'tagchain/sqlite';
import { kinds } from './kinds.js';

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: {
    file: { type: 'string' },
    'save-ms': { type: 'string', default: '1' },
    keepalive: { type: 'string', default: '60' },
  },
});
const [url, topic, name] = positionals;
if (!url || !topic || !name) throw new Error('usage: worker.ts BROKER_URL TOPIC NAME');

const db = new Database(values.file ?? `${name}.db`);
db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
const collector = new DurableCollector(kinds, db, { name: topic });

const client = mqtt.connect(url, {
  protocolVersion: 5,
  keepalive: Number(values.keepalive),
  // The broker keeps this worker's share while it is away, for up to an hour.
  clientId: `${topic}/${name}`,
  clean: false,
  properties: { sessionExpiryInterval: 3600, receiveMaximum: 10 },
});
client.on('error', (error) => console.error(`broker: ${error.message}`));
client.on('offline', () => console.error('broker: the connection is lost'));

// mqtt.js acknowledges a message, and reads the next, only when `acknowledge` is called.
client.handleMessage = async (message, acknowledge) => {
  const packet = parseJson(kinds, message.payload, {
    tagField: 'type',
    onError: (error) => console.error(`${message.topic}: ${error.message}`),
  });
  try {
    // The broker repeats a message byte for byte, and each one holds its device and its time.
    await collector.put(packet, {
      key: createHash('sha256').update(message.payload).digest('hex'),
    });
    acknowledge();
  } catch (error) {
    // Either way the broker keeps the message. A full disk ends the worker.
    if (!(error instanceof TagchainError && error.code === 'CLOSED')) throw error;
  }
};

for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => collector.close());

client.subscribe(`$share/workers/${topic}/+`, { qos: 1 }, (error) =>
  console.error(error ?? 'ready'),
);

for await (const { packets, done } of collector.deliveries()) {
  // Stands for a write to another system, which may be slow.
  await sleep(Number(values['save-ms']));
  const lines = packets.map((packet) => formatJsonLines(packet, { tagField: 'type' }));
  await new Promise<void>((saved, fail) =>
    process.stdout.write(lines.join(''), (error) => (error ? fail(error) : saved())),
  );
  done();
}
await client.endAsync(true);
