export default { test: { include: ['*.test.js'], testTimeout: 300_000, hookTimeout: 600_000 } };
