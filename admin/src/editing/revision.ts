import { Store } from './store.js';

/** Goes up whenever what is stored may have changed: after any write on this page, and on coming back from another tab. */
export const revision = new Store(0);

export const revise = (): void => revision.set(revision.get() + 1);
