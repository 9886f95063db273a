import fc from 'fast-check';

// SEED and RUNS explore further than the fixed run does.
fc.configureGlobal({
  seed: Number(process.env.SEED ?? 73),
  numRuns: Number(process.env.RUNS ?? 300),
});
