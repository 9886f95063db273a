import { once } from 'node:events';
import { Agent, createServer, request } from 'node:http';
import { connect, createServer as createTcpServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { streamCsv } from '../../src/formats/csv/index.js';
import { kind } from '../../src/index.js';
import { gather, runScript, settle } from '../support/helpers.js';

const kinds = { i: kind.int };

async function portOf(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

test('a server can answer 400 to a bad line early in a long body, and keep the connection', async () => {
  let connections = 0;
  const server = createServer((incoming, response) =>
    gather(streamCsv(kinds, incoming)).then(
      ({ length }) => response.end(`${length} rows`),
      ({ line }) => response.writeHead(400).end(`line ${line}`),
    ),
  ).on('connection', () => connections++);
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  onTestFinished(() => agent.destroy());
  const options = { host: '127.0.0.1', port: await portOf(server), method: 'POST', agent };
  async function post(body) {
    const [response] = await once(request(options).end(body), 'response');
    return [response.statusCode, await text(response)];
  }
  expect(await post(`i,1\ni,x\n${'i,2\n'.repeat(1e6)}`)).toEqual([400, 'line 2']);
  expect(await post('i,1')).toEqual([200, '1 rows']);
  expect(connections).toBe(1);
});

test('a socket can be answered after its peer has finished sending', async () => {
  const server = createTcpServer({ allowHalfOpen: true }, async (socket) => {
    const rows = await gather(streamCsv(kinds, socket));
    await settle();
    socket.end(`${rows.length} rows`);
  });
  expect(await text(connect(await portOf(server), '127.0.0.1').end('i,1\ni,2'))).toBe('2 rows');
});

test('a missing file fails only the call that reads it, however late that is', () => {
  const { stdout, status } = runScript(`
    import { createReadStream } from 'node:fs';
    import { setTimeout as sleep } from 'node:timers/promises';
    import { Collector, kind } from 'tagchain';
    import { streamCsv } from 'tagchain/csv';
    const kinds = { i: kind.int };
    const missing = () => streamCsv(kinds, createReadStream('no such file'));
    const note = ({ code }) => console.log(code);
    const collector = new Collector(kinds);
    const late = missing();
    await sleep(50);
    await collector.collect(late).catch(note);
    collector.close();
    await collector.collect(missing()).catch(note);
    await collector.collect(createReadStream('no such file')).catch(note);`);
  expect([stdout, status]).toEqual(['ENOENT\nCLOSED\nCLOSED\n', 0]);
});

test.each([
  ['ends', (to) => (to.enqueue('i,1'), to.close())],
  ['ends on a bad line', (to) => (to.enqueue('i,x'), to.close())],
  ['has a bad line', (to) => to.enqueue('i,x\n')],
  ['fails', (to) => to.error(new Error('lost'))],
])('a web stream that %s is unlocked', async (_, start) => {
  const source = new ReadableStream({ start });
  await Promise.allSettled([gather(streamCsv(kinds, source))]);
  expect(source.locked).toBe(false);
});
