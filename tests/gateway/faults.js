// What the README's gateway must survive. Each driver runs these.
import fc from 'fast-check';
import { once } from 'node:events';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { dial, exchange, linesOf, partsOf, rig, terminate, workplace } from './rig.js';

const until = (condition) => vi.waitUntil(condition, { timeout: 100_000, interval: 10 });
const nameOf = ({ air }) => `${air.device} ${air.at}`;
const ASIDE =
  '[...collector.asidePackets()].map(({ line, reason }) => [JSON.parse(line)[0].value, reason])';

/** Sends its reports in order, and after each lost line all that were not acknowledged. */
class Device {
  made = 0;
  waiting = new Set();
  isOn = true;
  #socket;

  constructor(name, port) {
    this.name = name;
    this.stopped = this.#run(port);
  }

  report() {
    this.waiting.add(this.made);
    this.#socket?.write(linesOf(partsOf(this.name, this.made)));
    this.made++;
  }

  async #run(port) {
    for (let socket; (socket = this.#socket = await dial(port, () => this.isOn));) {
      socket.write(linesOf([...this.waiting].flatMap((at) => partsOf(this.name, at))));
      createInterface(socket.on('end', () => socket.destroy()))
        .on('error', () => {})
        .on('line', (line) => this.waiting.delete(Number(line.split(' ')[2])));
      await new Promise((closed) => socket.on('close', closed));
    }
  }
}

export function gatewayFaults(host, kills) {
  test(
    `through ${kills} kills, outages, refusals and a deadly packet, each report ends once, in order`,
    { timeout: 900_000 },
    async () => {
      const DEADLY = 'd7 3';
      const isRefused = ({ air }) => (Number(air.device.slice(1)) * 5 + air.at) % 100 === 41;
      const received = new Set();
      let [child, isStormy] = [undefined, true];
      function receive(reports, response) {
        const phase = Date.now() % 300;
        if (isStormy && phase < 50) response.destroy();
        else if (isStormy && phase < 100) response.writeHead(503).end();
        else if (reports.map(nameOf).includes(DEADLY)) child.kill('SIGKILL');
        else if (reports.some(isRefused)) response.writeHead(400).end('no good');
        else {
          for (const one of reports) received.add(nameOf(one));
          response.end();
        }
      }
      // The one change to its text: it also saves each delivery in its own database.
      const { port, start, ask } = await rig(
        host(),
        receive,
        ['const collector', "db.exec('CREATE TABLE IF NOT EXISTS saved (body)'); const collector"],
        [' done();', " done(() => db.prepare('INSERT INTO saved VALUES (?)').run(body));"],
        [
          'const [url,',
          'setInterval(() => collector.size || process.env.FINAL && process.emit("SIGTERM"), 20).unref(); const [url,',
        ],
      );
      const devices = Array.from({ length: 20 }, (_, at) => new Device(`d${at}`, port));
      onTestFinished(() => devices.forEach((device) => (device.isOn = false)));
      for (const device of devices) for (let count = 0; count < 5; count++) device.report();

      const rounds = fc.sample(fc.noBias(fc.nat(250)), {
        numRuns: kills,
        seed: Number(process.env.SEED ?? 73),
      });
      for (const ms of rounds) {
        child = start();
        (await dial(port, () => child.exitCode === null && !child.signalCode))?.destroy();
        await sleep(ms);
        for (const device of devices) device.report();
        await sleep(ms % 7);
        child.kill('SIGKILL');
        expect(await child.ended).toEqual([null, 'SIGKILL']);
      }
      isStormy = false;
      // Until a run ends by itself, with all acknowledged before it began and nothing left.
      for (let code = null; code !== 0;) {
        const isFinal = () => devices.every(({ waiting }) => waiting.size === 0);
        const FINAL = isFinal() ? 'yes' : '';
        child = start({ FINAL });
        if (!FINAL) await until(() => child.signalCode || (isFinal() && child.kill('SIGKILL')));
        [code] = await child.ended;
        expect([null, 0], await child.err).toContain(code);
      }

      const rows = await ask("db.prepare('SELECT body FROM saved ORDER BY rowid').all()");
      const saved = rows.flatMap(({ body }) => JSON.parse(body));
      const aside = new Map((await ask(ASIDE)).map(([air, reason]) => [nameOf({ air }), reason]));
      expect(await ask('collector.setAside')).toBe(aside.size);
      expect(aside.get(DEADLY)).toBe('it was delivered alone 3 times and got no answer.');
      for (const { name: device, made } of devices) {
        const all = Array.from({ length: made }, (_, at) => ({ air: { device, at } }));
        const own = saved.filter(({ air }) => air.device === device);
        expect(own.map(nameOf)).toEqual(all.map(nameOf).filter((name) => !aside.has(name)));
        for (const one of all.filter(isRefused)) {
          expect(aside.get(nameOf(one))).toMatch(/^400 no good|no answer/);
        }
      }
      expect(saved.map(nameOf).filter((name) => !received.has(name))).toEqual([]);
      // By chance, the kills can hit one packet three times.
      const innocent = [...aside].filter(([name]) => {
        const [device, at] = name.split(' ');
        return name !== DEADLY && !isRefused({ air: { device, at: Number(at) } });
      });
      expect(innocent.filter(([, reason]) => !/no answer/.test(reason))).toEqual([]);
      expect(innocent.length).toBeLessThanOrEqual(kills / 20 + 1);
    },
  );

  test('a resend is dropped, a 503 or a 302 waits, a 400 is kept, and a bad line costs only itself', async () => {
    const [statuses, taken] = [[503, 302], []];
    const { port, start, ask } = await rig(host(), (reports, response) => {
      const status = statuses.shift() ?? (reports.map(nameOf).includes('a 1') ? 400 : 200);
      if (status === 200) taken.push(...reports.map(({ air }) => [air.at, air.celsius]));
      response.writeHead(status, { location: '/login' }).end('why');
    });
    const child = start();
    const sent = linesOf([...partsOf('a', 0, 'NaN'), ...partsOf('a', 1), ...partsOf('a', 2)]);
    const answers = 'ok a 0\nok a 1\nok a 2\n';
    expect(await exchange(port, `noise\n${sent}${sent}`)).toBe(answers + answers);
    await until(() => taken.length === 2);
    expect(await exchange(port, sent)).toBe(answers);
    expect(await terminate(child)).toEqual([0, null]);
    expect(await child.err).toMatch(/line 1.*\n.*503 why\n/);
    expect(taken).toEqual([
      [0, 'NaN'],
      [2, 1.5],
    ]);
    expect(await ask(`[collector.size, ${ASIDE}]`)).toMatchObject([0, [[{ at: 1 }, '400 why']]]);
  });

  test.each(['refuses', 'hangs'])(
    'SIGTERM ends it while the receiver %s and 50 devices are silent',
    async (how) => {
      const { port, start, ask, receiver } = await rig(host(), () => {});
      const tried = how === 'hangs' ? once(receiver, 'request') : void receiver.close();
      const child = start();
      const silent = [];
      while (silent.length < 50) silent.push(await dial(port));
      silent[0].write('{"type":"air","dev');
      expect(await exchange(port, linesOf(partsOf('a', 0)))).toBe('ok a 0\n');
      await tried;
      expect(await terminate(child)).toEqual([0, null]);
      expect(await child.err).not.toMatch(/MaxListeners|Premature/);
      expect(await ask('[collector.size, collector.setAside]')).toEqual([3, 0]);
      for (const socket of silent) socket.destroy();
    },
  );

  test('a device that never reads its answers is no longer read, and does not hold up SIGTERM', async () => {
    const { port, start } = await rig(host(), (_, response) => response.writeHead(503).end());
    const child = start();
    const socket = (await dial(port)).pause();
    const chunk = linesOf(partsOf('d'.repeat(20_000), 0));
    let sent = 0;
    const drained = () => Promise.race([once(socket, 'drain'), sleep(700)]);
    while (sent < 400e6 && (socket.write(chunk) || (await drained()))) sent += chunk.length;
    // What has gone is in the buffers of the two sockets, or was answered into them.
    expect(sent).toBeLessThan(100e6);
    expect(await terminate(child)).toEqual([0, null]);
    socket.destroy();
  });

  test('the stored fixtures open whole, and take keys and reasons', async () => {
    const { folder, ask } = workplace(host());
    const use = `(async () => {
      const own = new DurableCollector({ note: kind.string }, db, { keepKeysMs: Infinity });
      const before = [own.size, [...own.asidePackets()].map(({ id, reason }) => [id, reason])];
      const puts = [await own.put('note', 'new', { key: 'é\\0' }), await own.put('note', '', { key: 'é\\0' })];
      return [...before, puts, own.restore(), own.size];
    })()`;
    const found = [];
    for (const name of ['version-1.sqlite', 'version-1.keys.sqlite']) {
      copyFileSync(new URL(`../fixtures/${name}`, import.meta.url), join(folder, name));
      found.push(await ask(use, name));
    }
    expect(found).toEqual([
      [3, [[2, '']], [true, false], 1, 5],
      [2, [[1, 'refused: "é"\0\n\ud800']], [false, false], 1, 3],
    ]);
  });
}
