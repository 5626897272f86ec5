module.exports = {
  roots: ['<rootDir>/test'],
  // A slow machine must not fail a test; only a hang should.
  testTimeout: 60_000,
  testMatch: ['**/*.test.ts', '!**/*.slow.test.ts'],
  setupFiles: ['<rootDir>/test/support/quiet.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
};
