// npx tsx examples/mqtt/worker.ts BROKER_URL TOPIC NAME
// One of several workers that share a subscription. README.md says what a crash can cost.
import { setTimeout as sleep } from 'node:timers/promises';
import mqtt from 'mqtt';
import { Collector } from 'tagchain';
import { formatJsonLines, parseJsonLines } from 'tagchain/jsonl';
import { kinds } from './kinds.js';

const [url, topic, name] = process.argv.slice(2);
if (!url || !topic || !name) throw new Error('usage: worker.ts BROKER_URL TOPIC NAME');

const collector = new Collector(kinds, { capacity: 20 });

const client = mqtt.connect(url, {
  protocolVersion: 5,
  // The broker keeps this worker's share while it is away, for up to an hour.
  clientId: `${topic}/${name}`,
  clean: false,
  properties: { sessionExpiryInterval: 3600, receiveMaximum: 10 },
});
client.on('error', (error) => console.error(`broker: ${error.message}`));

// mqtt.js acknowledges a message, and reads the next, only when `done` is called. So a full
// collector holds the broker back.
client.handleMessage = async (message, done) => {
  // After `close`, a message is left unacknowledged, for the broker to send again.
  if (stopping) return;
  try {
    // A message is one JSON value, in which a line break is only white space.
    const line = message.payload.toString().replace(/[\r\n]/g, ' ');
    await collector.put(parseJsonLines(kinds, line, { tagField: 'type' }));
  } catch (error) {
    console.error(`${message.topic}: ${error instanceof Error ? error.message : error}`);
  }
  done();
};

let stopping = false;
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => {
    stopping = true;
    collector.close();
  });
}

// Not awaited: after a restart, the answer comes behind messages that only the loop can take.
client.subscribe(`$share/workers/${topic}/+`, { qos: 1 }, (error) =>
  console.error(error ?? 'ready'),
);

for await (const packet of collector.packets()) {
  // Stands for a write to a database.
  await sleep(1);
  process.stdout.write(formatJsonLines(packet, { tagField: 'type' }));
}
await client.endAsync(true);
