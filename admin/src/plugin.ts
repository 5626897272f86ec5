export const PLUGIN_ID = 'validator';

export const TITLE = 'Request validator';

export const MAY_READ = [{ action: `plugin::${PLUGIN_ID}.read`, subject: null }];
