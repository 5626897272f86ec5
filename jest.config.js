module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts', '!**/*.slow.test.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
};
