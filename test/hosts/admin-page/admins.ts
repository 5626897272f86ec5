export const PASSWORD = 'Test-pass-1';

/** Adds an admin user with a role of their own that has these actions or permissions, or a super admin. Gives their address. */
export const addAdmin = (app, name, actions?) =>
  app.run(
    async (strapi, name, actions, password) => {
      const roles = strapi.service('admin::role');
      const role = actions ? await roles.create({ name }) : await roles.getSuperAdmin();
      if (actions)
        await roles.assignPermissions(
          role.id,
          actions.map((action) => (typeof action === 'string' ? { action } : action)),
        );
      const user = { email: `${name}@example.com`, firstname: name, password, isActive: true, roles: [role.id] };
      return (await strapi.service('admin::user').create({ ...user, registrationToken: null })).email;
    },
    name,
    actions,
    PASSWORD,
  );
