import { once } from 'node:events';
import mongoose from 'mongoose';
import { app } from './app.js';

const port = Number(process.env.PORT ?? 3000);
const uri = process.env.MONGODB_URI ?? (await (await import('./memory-database/index.js')).startMemoryDatabase());

await mongoose.connect(uri);
await once(app.listen(port, '127.0.0.1'), 'listening');

if (!process.env.MONGODB_URI) console.log('MONGODB_URI is not set, so the data is kept in memory.');
console.log(`Listening on http://127.0.0.1:${port}. Open it, or try the requests in README.md.`);
