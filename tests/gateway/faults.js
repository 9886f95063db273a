// What the example gateway must survive. Each driver runs these.
import fc from 'fast-check';
import { once } from 'node:events';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { blocksOf, scriptOf } from '../support/pages.ts';
import {
  dial,
  edited,
  exchange,
  linesOf,
  partsOf,
  read,
  rig,
  terminate,
  until,
  workplace,
} from './rig.js';

const nameOf = ({ air }) => `${air.device} ${air.at}`;
const reportsOf = (device, count) =>
  linesOf(Array.from({ length: count }, (_, at) => partsOf(device, at)).flat());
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

/** `slowTest` declares the tests that take seconds. */
export function gatewayFaults(host, kills, slowTest = test) {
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
      // The changes to its text: it saves each delivery in its own database too, and can stop when empty.
      const { port, start, ask } = await rig(
        host(),
        receive,
        ['const collector', "db.exec('CREATE TABLE IF NOT EXISTS saved (body)'); const collector"],
        [
          '.done();',
          ".done(() => db.prepare('INSERT INTO saved VALUES (?)').run(bodyOf(delivery.packets)));",
        ],
        [
          'const watch',
          'setInterval(() => collector.size || process.env.FINAL && process.emit("SIGTERM"), 20).unref(); const watch',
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
      expect((await child.err).match(/^set aside packet/gm)).toHaveLength(aside.size);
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
    expect(await child.err).toMatch(/line 1.*\n.*503 why\n.*302 why\nset aside packet 2: 400 why/);
    expect(taken).toEqual([
      [0, 'NaN'],
      [2, 1.5],
    ]);
    expect(await ask(`[collector.size, ${ASIDE}]`)).toMatchObject([0, [[{ at: 1 }, '400 why']]]);
  });

  test('the body has plain numbers for -0, and text only where JSON has no number', async () => {
    const bodies = [];
    const { port, start } = await rig(host(), (_, response, body) => {
      bodies.push(body);
      response.end();
    });
    start();
    for (const [at, [celsius, sent]] of [
      ['-0.0', '0'],
      ['-inf', '"-Infinity"'],
      ['-0.5', '-0.5'],
    ].entries()) {
      const lines = linesOf(partsOf('-0', at)).replace('1.5', celsius).replace('80', '-0');
      expect(await exchange(port, lines)).toBe(`ok -0 ${at}\n`);
      await until(() => bodies.length > at);
      const stamp = `"device":"-0","at":${at}`;
      expect(bodies[at]).toBe(
        `[{"air":{${stamp},"celsius":${sent}},"battery":{${stamp},"percent":0},"door":{${stamp},"open":true}}]`,
      );
    }
  });

  test('a 413 makes the bodies smaller, and a report that gets 413 or 422 alone is set aside', async () => {
    const taken = [];
    const { port, start, ask } = await rig(host(), (reports, response) => {
      const ats = reports.map(({ air }) => air.at);
      const status = ats.length > 3 || ats.includes(2) ? 413 : ats.includes(7) ? 422 : 200;
      if (status === 200) taken.push(...ats);
      response.writeHead(status).end('why');
    });
    const child = start();
    await exchange(port, reportsOf('a', 10));
    await until(() => taken.includes(9));
    expect(await terminate(child)).toEqual([0, null]);
    expect(taken).toEqual([0, 1, 3, 4, 5, 6, 8, 9]);
    expect(await ask(ASIDE)).toMatchObject([
      [{ at: 2 }, '413 why'],
      [{ at: 7 }, '422 why'],
    ]);
  });

  test('a 413 with Retry-After is retried whole', async () => {
    const sizes = [];
    const { port, start, ask } = await rig(host(), (reports, response) => {
      if (sizes.push(reports.length) < 3) response.writeHead(413, { 'retry-after': '0' });
      response.end();
    });
    const child = start();
    await exchange(port, reportsOf('a', 1));
    await until(() => sizes.length === 3);
    expect(await terminate(child)).toEqual([0, null]);
    expect(child.log).toMatch(/^(will retry: 413 \n){2}/);
    expect(await ask('collector.setAside')).toBe(0);
  });

  // Taken for local time, the date would lie in the past in one zone, and hours ahead in the other.
  slowTest.each(['Asia/Tokyo', 'America/Denver'])(
    'an asctime date in Retry-After is in GMT, also in %s',
    async (TZ) => {
      const times = [];
      const { port, start } = await rig(host(), (_, response) => {
        const [weekday, day, month, year, time] = new Date(Date.now() + 2000)
          .toUTCString()
          .split(/,? /);
        const date = `${weekday} ${month} ${String(Number(day)).padStart(2)} ${time} ${year}`;
        response.writeHead(times.push(Date.now()) === 1 ? 503 : 200, { 'retry-after': date }).end();
      });
      start({ TZ });
      await exchange(port, reportsOf('a', 1));
      await until(() => times.length === 2);
      expect(times[1] - times[0]).toBeGreaterThan(950);
    },
  );

  slowTest(
    'Retry-After is waited for, as seconds or a date, and any other value does no harm',
    async () => {
      const times = [];
      const headers = [
        () => '1',
        () => new Date(Date.now() + 2000).toUTCString(),
        () => 'soon',
        () => new Date(0).toUTCString(),
        () => '9'.repeat(30),
      ];
      const { port, start, ask } = await rig(host(), (_, response) => {
        const header = headers[times.push(Date.now()) - 1]();
        response.writeHead(429, { 'retry-after': header }).end();
      });
      const child = start();
      await exchange(port, reportsOf('a', 1));
      await until(() => child.log.match(/429/g)?.length === 5);
      expect(await terminate(child)).toEqual([0, null]);
      // Only the least pauses, which a busy machine cannot shorten.
      for (const [at, least] of [950, 950, 70, 140].entries()) {
        expect(times[at + 1] - times[at]).toBeGreaterThan(least);
      }
      expect(await child.err).toBe('will retry: 429 \n'.repeat(5));
      expect(await ask('[collector.size, collector.setAside]')).toEqual([3, 0]);
    },
  );

  slowTest(
    'all that a receiver refuses is logged, and the program in the manual restores it',
    async () => {
      const taken = [];
      let status = 400;
      const { port, start, program } = await rig(host(), (reports, response) => {
        if (status === 200) taken.push(...reports.map(({ air }) => air.at));
        response.writeHead(status).end('no\ngood');
      });
      const logged = ({ log }) =>
        Array.from(
          log.matchAll(/^set aside packet \d+: 400 no good .*?"at":(\d)/gm),
          ([, at]) => +at,
        );
      const child = start();
      await exchange(port, reportsOf('a', 6));
      await until(() => logged(child).includes(5));
      expect([await terminate(child), logged(child)]).toEqual([
        [0, null],
        [0, 1, 2, 3, 4, 5],
      ]);

      const [{ code }] = blocksOf(read('../../docs/gateway.md'));
      const restoring = program(scriptOf(edited(code, [':memory:', 'gateway.db'])))();
      expect(await restoring.out).toMatch(/\n6 restored\n$/);
      status = 200;
      start();
      await until(() => taken.length === 6);
      expect(taken).toEqual([0, 1, 2, 3, 4, 5]);
    },
  );

  slowTest(
    'a packet that is unreadable, is no report, or is in hand at three crashes is logged',
    async () => {
      let child;
      const { port, start, ask } = await rig(host(), () => child.kill('SIGKILL'));
      await ask(`(async () => {
      await new DurableCollector({ old: kind.int }, db).put('old', 1);
      const air = kind.record({ device: kind.string, at: kind.int, celsius: kind.float });
      await new DurableCollector({ air }, db).put('air', { device: 'a', at: 0, celsius: 1 });
      return null;
    })()`);
      child = start();
      await until(() =>
        /^set aside packet 1: .*upgrade.*\nset aside packet 2: .*battery/.test(child.log),
      );
      (await dial(port)).end(reportsOf('a', 1));
      for (let crashes = 0; crashes < 3; crashes++) {
        expect(await child.ended).toEqual([null, 'SIGKILL']);
        child = start();
      }
      await until(() => /^set aside packet 3: .*alone 3 times/m.test(child.log));
    },
  );

  slowTest.each(['SIGINT', 'SIGHUP'])(
    '%s, again and again while the receiver hangs, sets nothing aside',
    async (signal) => {
      const { port, start, ask, receiver } = await rig(host(), () => {});
      for (let stops = 0; stops < 4; stops++) {
        const [child, tried] = [start(), once(receiver, 'request')];
        if (stops === 0) await exchange(port, reportsOf('a', 1));
        await tried;
        expect(await terminate(child, signal)).toEqual([0, null]);
      }
      expect(await ask('[collector.size, collector.setAside]')).toEqual([3, 0]);
    },
  );

  slowTest(
    'a reply that stalls is given up, also after a garbage collection, and an endless one is cut',
    async () => {
      let requests = 0;
      function receive(_, response) {
        if (++requests === 1) response.writeHead(200).write('stalls');
        else if (requests === 2) response.writeHead(503).write('x'.repeat(100_000));
        else response.end();
      }
      const { port, start } = await rig(host(), receive, [
        'const UPLOAD_TIMEOUT_MS = 10_000',
        'setInterval(() => globalThis.gc?.(), 200).unref(); const UPLOAD_TIMEOUT_MS = 2000',
      ]);
      const child = start({ NODE_OPTIONS: '--expose-gc' });
      await exchange(port, reportsOf('a', 1));
      await until(() => requests === 3);
      expect(await terminate(child)).toEqual([0, null]);
      expect(await child.err).toMatch(/^.*timed out.*\nwill retry: 503 x{1000}\n/);
    },
  );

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

  slowTest(
    'a device that never reads its answers is no longer read, and does not hold up SIGTERM',
    async () => {
      const { port, start } = await rig(host(), (_, response) => response.writeHead(503).end());
      const child = start();
      const socket = (await dial(port)).pause();
      const chunk = linesOf(partsOf('d'.repeat(400), 0)).repeat(50);
      let sent = 0;
      const drained = () => Promise.race([once(socket, 'drain'), sleep(700)]);
      while (sent < 400e6 && (socket.write(chunk) || (await drained()))) sent += chunk.length;
      // What has gone is in the buffers of the two sockets, or was answered into them.
      expect(sent).toBeLessThan(100e6);
      expect(await terminate(child)).toEqual([0, null]);
      socket.destroy();
    },
  );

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
