import { model, Schema } from 'mongoose';

export const User = model(
  'User',
  new Schema({
    name: String,
    // Two requests can both find an address free. The index stops the second, which then gets the same field error.
    email: { type: String, unique: true },
    password: { type: String, select: false },
    token: { type: String, select: false, index: true },
    address: { city: String, country: String },
    avatar: { type: Buffer, select: false },
  }),
);
