module.exports = {
  // Optional: the plugin works with no entry here.
  validator: { config: { locales: ['en', 'pt-BR', 'es'] } },
  // Installed for the package's tests. Its mutations do not pass through routes, so it is off here.
  graphql: { enabled: false },
};
