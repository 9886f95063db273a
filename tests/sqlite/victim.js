// node victim.js FILE RUN
// Twenty devices put packets while a consumer saves them, until the process is killed. Each put that
// resolves is printed. As run 0, it only saves what is left.
import Database from 'libsql';
import { writeSync } from 'node:fs';
import { Chain, kind } from 'tagchain';
import { DurableCollector } from 'tagchain/sqlite';

const [file, run] = [process.argv[2], Number(process.argv[3])];
const kinds = { id: kind.list(kind.int), part: kind.int };
const db = new Database(file);
db.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;
  CREATE TABLE IF NOT EXISTS saved (device, run, serial, parts)`);
const collector = new DurableCollector(kinds, db);
const insert = db.prepare('INSERT INTO saved VALUES (?, ?, ?, ?)');

async function send(device) {
  for (let serial = 0; ; serial++) {
    await collector.put(new Chain(kinds).add([device, run, serial], ...Array(serial % 4).keys()));
    writeSync(1, `${device},${run},${serial}\n`);
  }
}

if (run === 0) await collector.close();
else for (let device = 0; device < 20; device++) send(device);

for await (const { packets, done } of collector.deliveries({ size: 70, waitMs: 2 })) {
  done(() => {
    for (const packet of packets) {
      insert.run(...packet.head.value, [...packet.values('part')].join());
    }
  });
}
