import { once } from 'node:events';
import { app } from './app.js';

const { PORT = 3000, MONGODB_URI, SQLITE_FILE } = process.env;

await once(app.listen(Number(PORT), '127.0.0.1'), 'listening');

if (!MONGODB_URI && !SQLITE_FILE) console.log('The data is in an SQLite database in memory, and goes when this stops.');
console.log(`Listening on http://127.0.0.1:${PORT}. Open it, or try the requests in README.md.`);
