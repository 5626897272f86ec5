module.exports = {
  roots: ['<rootDir>/test'],
  // A slow machine must not fail a test; only a hang should.
  testTimeout: 60_000,
  // Jest would leave one of two cores idle. More than four Strapis at once only slow each other.
  maxWorkers: Math.min(4, require('os').availableParallelism()),
  testMatch: ['**/*.test.ts', '!**/*.slow.test.ts'],
  setupFiles: ['<rootDir>/test/support/quiet.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
};
