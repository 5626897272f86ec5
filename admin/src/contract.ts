export type * from '../../server/src/hosts/admin-page/contract.js';
