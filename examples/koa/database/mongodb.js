import mongoose from 'mongoose';
import { mongooseStore } from 'strapi-plugin-request-validator/mongoose';

const User = mongoose.model(
  'User',
  new mongoose.Schema({
    name: { type: String, required: true },
    // Two processes can both find an address free. The index stops the second, which then gets the same field error.
    email: { type: String, required: true, unique: true },
    password: { type: String, select: false },
    token: { type: String, select: false, index: true },
    address: mongoose.Schema.Types.Mixed,
    avatar: { type: Buffer, select: false },
  }),
);

/** @param {InstanceType<typeof User>} user */
const toUser = ({ id, name, email, address = null }) => ({ id, name, email, address });

/**
 * @param {string} uri
 * @returns {Promise<import('./index.js').Database>}
 */
export async function connect(uri) {
  await mongoose.connect(uri);
  await User.init();
  return {
    store: mongooseStore(mongoose.connection),
    createUser: async (fields) => toUser(await new User(fields).save()),
    updateUser: async (id, fields) => toUser(await (await User.findById(id).orFail()).set(fields).save()),
    findUser: (token) => User.findOne({ token }).then((user) => (user ? toUser(user) : undefined)),
  };
}
