// Many tests judge a rule by itself, without the fields that it names. Those about warnings spy on `console.warn`.
const { warn } = console;
console.warn = (...args) => String(args[0]).startsWith('[validator] ') || warn.apply(console, args);
