// The languages that an administrator may choose in their profile. The plugin's messages follow that choice, and so do
// the example's own, whose translations are model-written.
export default { config: { locales: ['de', 'es', 'fr', 'pt-BR'] } };
