// The languages that an administrator may choose in their profile. The plugin's messages follow that choice.
export default { config: { locales: ['de', 'es', 'fr', 'pt-BR'] } };
