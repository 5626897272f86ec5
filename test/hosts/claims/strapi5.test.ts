import { describeClaims } from './strapi-suite';

describeClaims('claims in one process of Strapi 5, on SQLite', () => ({}));
