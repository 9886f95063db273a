import { once } from 'node:events';
import { Agent, createServer, request } from 'node:http';
import http2 from 'node:http2';
import { connect, createServer as createTcpServer } from 'node:net';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { parseCsv, streamCsv } from '../../src/formats/csv/index.js';
import { streamObjects } from '../../src/formats/objects/index.js';
import { parseXml } from '../../src/formats/xml/index.js';
import { Collector, kind, sequence } from '../../src/index.js';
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

test('a core HTTP/2 stream can be answered after a bad line', async () => {
  const server = http2.createServer().on('stream', (stream) =>
    gather(streamCsv(kinds, stream)).catch(({ line }) => {
      stream.respond({ ':status': 400 });
      stream.end(`line ${line}`);
    }),
  );
  const client = http2.connect(`http://127.0.0.1:${await portOf(server)}`);
  onTestFinished(() => client.destroy());
  const post = client.request({ ':method': 'POST' }).end(`i,1\ni,x\n${'i,2\n'.repeat(1e5)}`);
  const [headers] = await once(post, 'response');
  expect([headers[':status'], await text(post)]).toEqual([400, 'line 2']);
});

const one = sequence(kinds, () => 'i');
const filled = () => {
  const collector = new Collector(kinds);
  for (let n = 0; n < 50; n++) collector.tryPut('i', n);
  return collector;
};
const many = () => Array(50).fill('i,1\n');

test.each([
  ['streamCsv', () => streamCsv(kinds, many())],
  ['streamObjects', () => streamObjects(kinds, Array(50).fill({ tag: 'i', value: 1 }))],
  ['stream', () => one.stream(streamCsv(kinds, many()))],
  ['each', () => one.each(parseCsv(kinds, many().join('')))],
  ['a chain', () => parseCsv(kinds, many().join(''))],
  ['packets', () => filled().packets()],
  ['a collector', filled],
])('a stream made from yield* of %s is destroyed with its own reason', async (_, open) => {
  const stream = Readable.from(
    (async function* () {
      yield* open();
    })(),
  );
  await once(stream, 'readable');
  const reason = new Error('enough');
  expect(await once(stream.destroy(reason), 'error')).toEqual([reason]);
});

test('throw() lets go of the source', async () => {
  const source = Readable.from(many());
  const rows = streamCsv(kinds, source);
  await rows.next();
  await expect(rows.throw('enough')).rejects.toBe('enough');
  expect([source.destroyed, await rows.next()]).toEqual([true, { done: true, value: undefined }]);
});

test('calls of next that overlap are answered in order', async () => {
  const rows = streamCsv(kinds, Readable.from(['i,1\ni,2\n', 'i,x\ni,4\n']));
  const answers = await Promise.allSettled([1, 2, 3, 4].map(() => rows.next()));
  expect(answers.map(({ value, reason }) => reason?.line ?? value.value?.head.value)).toEqual([
    1,
    2,
    3,
    undefined,
  ]);
});

test('a Node stream that fails before a sequence reads it fails that read', async () => {
  const source = new Readable({ objectMode: true, read() {} });
  const groups = one.stream(source);
  source.destroy(new Error('lost'));
  await settle();
  await expect(groups.next()).rejects.toThrow('lost');
});

describe('an async onError', () => {
  const bad = [
    { tag: 'x', value: 0 },
    { tag: 'i', value: 1 },
  ];
  const streams = [
    (onError) => streamCsv(kinds, ['x\ni,1'], { onError }),
    (onError) => streamObjects(kinds, bad, { onError }),
    (onError) => one.stream([bad], { onError }),
    (onError) => one.stream(streamCsv(kinds, ['x\ni,1'], { onError })),
  ];

  test.each(streams)('is awaited by a stream, which its rejection ends (row %#)', async (open) => {
    const log = [];
    for await (const item of open(() => settle().then(() => log.push('error')))) {
      log.push(typeof item);
    }
    expect(log).toEqual(['error', expect.stringMatching(/object|number/)]);
    await expect(gather(open(() => settle().then(() => Promise.reject('full'))))).rejects.toBe(
      'full',
    );
  });

  test.each([
    (onError) => parseCsv(kinds, 'x', { onError }),
    (onError) => parseXml(kinds, '<a type="int">x</a>', { onError }),
    (onError) => [...one.each(bad, { onError })],
  ])('is logged if it rejects where nothing can wait (row %#)', async (read) => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    read(() => Promise.reject('full'));
    await settle();
    expect(log.mock.calls).toEqual([[expect.stringContaining('onError'), 'full']]);
  });
});
