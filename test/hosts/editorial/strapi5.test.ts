import { BOOT_TIMEOUT } from '../support/strapi';
import { startSite } from './app';
import { auditBehaviour } from './audit';
import { componentBehaviour } from './components';
import { tierBehaviour } from './tiers';

let site;
beforeAll(async () => (site = await startSite({ version: 5 })), BOOT_TIMEOUT);
afterAll(() => site?.stop());

describe('enforce on a component', () => componentBehaviour(() => site));
describe('publish and warn', () => tierBehaviour(() => site));
describe('the audit', () => auditBehaviour(() => site));
