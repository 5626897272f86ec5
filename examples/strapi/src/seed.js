const PLANS = [
  { code: 'free', name: 'Free' },
  { code: 'team', name: 'Team' },
];
const USER = { username: 'demo', email: 'demo@example.com', password: 'Demo-pass-1' };
const ACTIONS = ['api::subscription.subscription.create', 'plugin::upload.content-api.upload'];

/** Adds whatever is missing of the plans, the demo user and that user's permissions. Gives the user. */
exports.seed = async (strapi) => {
  const find = (uid, where) => strapi.db.query(uid).findOne({ where });

  // A lookup is not a constraint: this is what stops two sign-ups that race.
  await strapi.db.connection.raw('create unique index if not exists up_users_email_unique on up_users (email)');

  for (const data of PLANS) {
    if (!(await find('api::plan.plan', { code: data.code }))) await strapi.documents('api::plan.plan').create({ data });
  }

  const { id: role } = await find('plugin::users-permissions.role', { type: 'authenticated' });
  for (const action of ACTIONS) {
    const [uid, data] = ['plugin::users-permissions.permission', { action, role }];
    if (!(await find(uid, data))) await strapi.db.query(uid).create({ data });
  }

  const users = strapi.plugin('users-permissions').service('user');
  const known = await find('plugin::users-permissions.user', { email: USER.email });
  return known ?? users.add({ ...USER, role, provider: 'local', confirmed: true });
};
