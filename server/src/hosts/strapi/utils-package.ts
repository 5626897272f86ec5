import { createRequire } from 'module';
import { join } from 'path';
import type { Fields } from '../../language/values';
import type { Strapi } from './types';

interface StrapiUtils {
  errors: {
    ValidationError: new (message: string, details: object) => Error;
    HttpError: { prototype: object };
  };
  yup: { string(): { email(): { isValidSync(text: string): boolean } } };
  /** On Strapi 4. */
  convertQueryParams: { transformParamsToQuery(uid: string, params: unknown): { where?: Fields; populate?: unknown } };
}

/** The app's own `@strapi/utils`. Strapi answers 500 to an error from any other copy. */
export function strapiUtilsOf({ dirs }: Strapi): StrapiUtils {
  const strapi = createRequire(join(dirs.app.root, 'package.json')).resolve('@strapi/strapi/package.json');
  return createRequire(strapi)('@strapi/utils') as StrapiUtils;
}
