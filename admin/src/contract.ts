export type * from '../../server/src/hosts/admin-page/audit-contract.js';
export type * from '../../server/src/hosts/admin-page/contract.js';
export type * from '../../server/src/hosts/editors/contract.js';
