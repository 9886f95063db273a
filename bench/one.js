// Measures one contender at one size, checks its result, and prints the amount for each node.
import assert from 'node:assert/strict';
import { measure } from 'mitata';
import { OFF } from './table.js';

const [file, title, name, size] = process.argv.slice(2);
if (name === OFF) {
  // The package takes this for a browser.
  globalThis.document = {};
  await import('../dist/index.js');
  delete globalThis.document;
}
const { default: works } = await import(`./suites/${file}`);
const job = await works
  .find((work) => work.title === title)
  .contenders[name === OFF ? 'tagchain' : name](Number(size));

async function time(run) {
  let result = await run();
  const slow = job.isSlow || Number(size) > 100_000;
  // The engine compiles in the background, and takes its time on two cores.
  for (const until = performance.now() + 1000; !slow && performance.now() < until;) await run();
  const { p50 } = await measure(async () => void (result = await run()), {
    min_cpu_time: 500e6,
    min_samples: slow ? 3 : 10,
    ...(slow && { warmup_samples: 0 }),
    // A collection of its own would hide what the contender's garbage costs.
    gc: false,
  });
  return { amount: p50, result };
}

const { amount, result } = job.measure ? job.measure() : await time(job.run);
const expected = typeof job.expected === 'function' ? job.expected() : job.expected;
assert.equal(job.answer ? job.answer(result) : result, expected, `${title}: ${name} is wrong`);
console.log(String(amount / (job.count ?? size)));
