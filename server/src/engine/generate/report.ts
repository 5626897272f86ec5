import type { Tier } from '../../language/definition';

/** The run that the rules of a tier report to. */
export const runOf = (tier: Tier | undefined): string => (tier === 'warn' ? 'run.warn()' : 'run');

/** What generated code does about a failure. Each member but `inForm` gives a statement. */
export interface Reporting {
  /** The variables that every function is given for it. */
  state: readonly string[];
  /** The code for whether the body is a form. */
  inForm: string;
  /** `counted` runs unless the failure is filtered out. */
  fail(tier: Tier | undefined, args: readonly string[], counted?: string): string;
  refuse(limit: 'depth' | 'key', path: string): string;
  /** Leaves an odd value to the pass, where that is another's to judge. */
  giveUp?: string;
  /** Makes a call to code that may fail. */
  step(call: string): string;
}

/** Tells the run, and goes on. */
export const TO_RUN: Reporting = {
  state: ['run'],
  inForm: 'run.inForm',
  fail(tier, args, counted) {
    const fail = `${runOf(tier)}.fail(${args.join(', ')})`;
    return counted ? `{ if (${fail}) ${counted} }` : `{ ${fail}; }`;
  },
  refuse: (limit, path) => `run.refuse("${limit}", ${path});`,
  step: (call) => `${call};\n`,
};

/** For a predicate, which has no run. Each of its functions gives `false` at the first failure. */
export const TO_CALLER: Reporting = {
  state: [],
  inForm: 'false',
  fail: () => '{ return false; }',
  refuse: () => 'return false;',
  giveUp: 'return false;',
  step: (call) => `if (${call} === false) return false;\n`,
};
