const names = [
  'tagchain',
  'tagchain/csv',
  'tagchain/jsonl',
  'tagchain/xml',
  'tagchain/objects',
  'ts-pattern',
];

import('./job.js').then(async ({ job }) => {
  const entries = names.map((name) => require(name));
  if (process.argv[2] === 'mixed') entries[0] = await import('tagchain');
  console.log(JSON.stringify(await job(entries)));
});
