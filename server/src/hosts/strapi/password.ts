import type { Options } from '../../engine/options';
import { own } from '../../language/values';

interface UserService {
  validatePassword(plain: string, hash: string): Promise<boolean>;
}

/** Through the user service of users-permissions, since an app may have replaced its hashing. The same on 3, 4 and 5. */
export const passwordCheck =
  (service: () => unknown): Options['verifyPassword'] =>
  (plain, user) => {
    const hash = own(user, 'password');
    return typeof hash === 'string' && (service() as UserService).validatePassword(plain, hash);
  };
