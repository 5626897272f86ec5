module.exports = {
  ...require('./jest.config'),
  testMatch: ['**/*.slow.test.ts'],
  testSequencer: '<rootDir>/test/support/sequencer.js',
  testTimeout: 120_000,
};
