// The example gateway as a process of its own, on any driver, with devices and a receiver around it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished, vi } from 'vitest';
import { freePort } from '../../scripts/free-port.js';
import { scriptOf } from '../support/pages.ts';

export const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');

const GATEWAY = read('../../examples/gateway.ts');

const IMPORTS = {
  libsql: "import Database from 'libsql'",
  'better-sqlite3': "import Database from 'better-sqlite3'",
  'node:sqlite': "import { DatabaseSync as Database } from 'node:sqlite'",
  'bun:sqlite': "import { Database } from 'bun:sqlite'",
};

/** A text with each of these pieces replaced. Each must be there. */
export const edited = (code, ...edits) =>
  edits.reduce((all, [from, to]) => {
    if (!all.includes(from)) throw new Error(`the program has no ${from}`);
    return all.replace(from, () => to);
  }, code);

export const gateway = (...edits) => scriptOf(edited(GATEWAY, ...edits));

/** `host` has the `driver`, the `command` that runs a script, and the `project` that has both packages. */
export function workplace({ driver, command, project }) {
  const folder = mkdtempSync(join(project, 'gateway-'));
  const children = [];
  onTestFinished(async () => {
    for (const child of children) child.kill('SIGKILL');
    await Promise.all(children.map(({ ended }) => ended));
    rmSync(folder, { recursive: true });
  });

  /** Writes a script that imports libsql, and gives the function that starts it on the driver. */
  function program(code, ...parameters) {
    const file = join(folder, `${crypto.randomUUID()}.mjs`);
    writeFileSync(file, edited(code, [IMPORTS.libsql, IMPORTS[driver]]));
    return (env) => {
      const options = { cwd: folder, env: { PATH: process.env.PATH, NO_COLOR: '1', ...env } };
      const child = spawn(command[0], [...command.slice(1), file, ...parameters], options);
      const [out, ended] = [text(child.stdout), once(child, 'close')];
      // `log` is what it has written to stderr so far, and `err` all of that once it has ended.
      child.stderr.setEncoding('utf8').on('data', (chunk) => (child.log += chunk));
      children.push(
        Object.assign(child, { out, log: '', err: ended.then(() => child.log), ended }),
      );
      return child;
    };
  }

  /** The value of an expression, which has `db` and `collector` over a file of the folder. */
  async function ask(expression, file = 'gateway.db') {
    const child = program(`${IMPORTS.libsql}; import { DurableCollector } from 'tagchain/sqlite';
      import { kind } from 'tagchain';
      const db = new Database('${file}'); const collector = new DurableCollector({}, db);
      console.log(JSON.stringify(await (${expression})));`)();
    return JSON.parse((await child.out) || `{"failed":${JSON.stringify(await child.err)}}`);
  }
  return { folder, program, ask };
}

/** `receive(reports, response, body)` stands for the far server. */
export async function rig(host, receive, ...edits) {
  const receiver = createServer(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body !== undefined) receive(body ? JSON.parse(body) : [], response, body);
  });
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => receiver.close().closeAllConnections());
  const port = await freePort();
  const place = workplace(host);
  const url = `http://127.0.0.1:${receiver.address().port}/reports`;
  return {
    ...place,
    port,
    receiver,
    start: place.program(gateway(...edits), port, url, 'gateway.db'),
  };
}

/** A device's socket, once something listens. */
export async function dial(port, isWanted = () => true) {
  for (let tries = 0; tries < 6000 && isWanted(); tries++) {
    const socket = connect({ port, host: '127.0.0.1', allowHalfOpen: true }).on('error', () => {});
    const [{ status }] = await Promise.allSettled([once(socket, 'connect')]);
    // A socket can be given the very port that it calls, and so reach itself.
    if (status === 'fulfilled' && socket.localPort !== port) return socket;
    socket.destroy();
    await sleep(10);
  }
  if (isWanted()) throw new Error('the gateway does not listen');
}

export const until = (condition) => vi.waitUntil(condition, { timeout: 100_000, interval: 10 });

export const partsOf = (device, at, celsius = 1.5) => [
  { type: 'door', device, at, open: true },
  { type: 'air', device, at, celsius },
  { type: 'battery', device, at, percent: 80 },
];

export const linesOf = (parts) => parts.map((part) => `${JSON.stringify(part)}\n`).join('');

/** Sends a text, finishes, and gives all the answers. */
export const exchange = async (port, sent) => text((await dial(port)).end(sent));

/** Sends a signal, and gives how the process has ended, well before an upload would time out. */
export function terminate(child, signal = 'SIGTERM') {
  child.kill(signal);
  return Promise.race([child.ended, sleep(7000, 'still running', { ref: false })]);
}
