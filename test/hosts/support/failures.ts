/** An `onFailure` for a Strapi app, which keeps its events for the test. */

/** As source, for the plugin's settings. */
export const LISTENER = 'onFailure: (event) => (global.failures ??= []).push(event)';

/** The events since the last call. */
export const takeEvents = (app) => app.run(() => (global.failures ?? []).splice(0));
