// npx tsx examples/mqtt/devices.ts BROKER_URL TOPIC [MESSAGES]
// Ten simulated devices publish their own JSON. They know nothing of tagchain.
import mqtt from 'mqtt';

const [url, topic, count = '100'] = process.argv.slice(2);
if (!url || !topic) throw new Error('usage: devices.ts BROKER_URL TOPIC [MESSAGES]');

const devices = Array.from({ length: 10 }, async (_, number) => {
  const device = `device-${number}`;
  const client = await mqtt.connectAsync(url);
  for (let serial = 0; serial < Number(count); serial++) {
    const reading =
      serial % 3
        ? { type: 'temperature', celsius: number + serial / 4 }
        : { type: 'door', open: number % 2 === 0 };
    const message = JSON.stringify({ ...reading, device, serial, sentAt: Date.now() });
    await client.publishAsync(`${topic}/${device}`, message, { qos: 1 });
  }
  await client.endAsync();
});
await Promise.all(devices);
