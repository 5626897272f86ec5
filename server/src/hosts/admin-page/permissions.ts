import type { HttpContext } from '../../http/context';
import type { Strapi } from '../strapi/types';

export const READ = 'plugin::validator.read';
const LOOKUPS = 'plugin::validator.lookups';

const ACTIONS = [
  { uid: 'read', displayName: 'Access the page' },
  { uid: 'lookups', displayName: 'Run lookups in the playground' },
];

interface AdminHost {
  service(uid: 'admin::permission'): { actionProvider: { registerMany(actions: object[]): Promise<unknown> } };
}

/** Lists both permissions under Settings, Roles, Plugins. Only a super admin has them until they are given. */
export async function registerPermissions(strapi: Strapi): Promise<void> {
  const actions = ACTIONS.map((action) => ({ ...action, section: 'plugins', pluginName: 'validator' }));
  await (strapi as Strapi & AdminHost).service('admin::permission').actionProvider.registerMany(actions);
}

const may = ({ state }: HttpContext, action: string): boolean =>
  (state as { userAbility?: { can(action: string): boolean } }).userAbility?.can(action) === true;

export const mayOpenPage = (ctx: HttpContext): boolean => may(ctx, READ);

export const mayLookUp = (ctx: HttpContext): boolean => may(ctx, LOOKUPS);
