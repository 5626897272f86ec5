module.exports = { ...require('./jest.config'), testMatch: ['**/*.slow.test.ts'], testTimeout: 120_000 };
