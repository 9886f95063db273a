export default {
  test: {
    include: ['*.test.js'],
    globalSetup: ['pack.js'],
    testTimeout: 300_000,
    hookTimeout: 600_000,
  },
};
