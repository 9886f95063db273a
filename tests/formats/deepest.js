// node deepest.js LAYERS LEVELS JOB
// Runs one job on a deep tree in a new process, where calls take the most stack. LAYERS names the kinds
// between one level and the next, from the outside in, and ends in chain or entry.
import { Chain, kind } from 'tagchain';
import { formatCsv, parseCsv } from 'tagchain/csv';
import { formatJsonLines, parseJsonLines } from 'tagchain/jsonl';
import { formatObjects, parseObjects } from 'tagchain/objects';

const [layers, levels, job] = process.argv.slice(2);
const keys = { tagKeys: true };
const fields = { tagField: 'type', valueField: 'of' };
const options = job.endsWith('tagKeys') ? keys : job.endsWith('tagField') ? fields : {};

const LAYERS = {
  chain: [() => kind.chain(() => kinds, options), (entry) => Chain.from(kinds, [entry])],
  entry: [() => kind.entry(() => kinds, options), (entry) => entry],
  record: [(inner) => kind.record({ inner }), (inner) => ({ inner })],
  list: [kind.list, (inner) => [inner]],
  optional: [kind.optional, (inner) => inner],
};
const wrap = (at, inner) =>
  layers.split(',').reduceRight((all, name) => LAYERS[name][at](all), inner);
const kinds = { id: kind.bigint, in: wrap(0) };

let entry = { tag: 'id', value: 1n };
for (let level = 0; level < Number(levels); level++) entry = { tag: 'in', value: wrap(1, entry) };

const [format, parse] = {
  json: [formatJsonLines, parseJsonLines],
  objects: [formatObjects, parseObjects],
  csv: [formatCsv, parseCsv],
}[job.split(' ')[0]];
let step = 'write';
try {
  const chain = Chain.from(kinds, [entry]);
  const written = format(chain, options);
  step = 'read';
  console.log(parse(kinds, written, options).equals(chain));
} catch (error) {
  console.log(step, error.message.slice(-100));
}
