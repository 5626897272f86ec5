const { randomBytes } = require('crypto');
const { join } = require('path');

const quote = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** Requests to try, each under the status that it gets. */
exports.tour = (url, token) => {
  const json = (body) => `-H 'Content-Type: application/json' -d ${quote(JSON.stringify(body))}`;
  const upload = (file) => `-F ${quote(`files=@"${join(__dirname, '..', file)}";filename=picture.png`)}`;
  const signedIn = '-H "Authorization: Bearer $TOKEN"';
  // The database is kept between runs, so each run signs up someone new.
  const name = `user-${randomBytes(2).toString('hex')}`;
  const password = 'Secret-pass-1';

  const requests = [
    [
      '200: a sign-up. Send it again, and the name and the e-mail are taken',
      '/auth/local/register',
      json({ username: name, email: `${name}@example.com`, password, password_confirmation: password }),
    ],
    [
      '400: a short name, an e-mail that is taken, and a weak password that is not confirmed',
      '/auth/local/register',
      json({ username: 'x', email: 'Demo@example.com', password: 'secret' }),
    ],
    [
      '201: a subscription to a plan that exists',
      '/subscriptions',
      signedIn,
      json({ data: { plan: 'team', address: { street: '1 Main Street', city: 'Lisbon', country: 'PT' } } }),
    ],
    [
      '400: no such plan and half an address, answered in Portuguese where the message is not custom',
      '/subscriptions',
      `${signedIn} -H 'Accept-Language: pt-BR'`,
      json({ data: { plan: 'gold', address: { street: '1 Main Street' } } }),
    ],
    [
      '400: a password change with the wrong current password, which is Demo-pass-1',
      '/auth/change-password',
      signedIn,
      json({ currentPassword: 'a guess', password, passwordConfirmation: password }),
    ],
    ['201: a picture', '/upload', signedIn, upload('favicon.png')],
    ['400: text that is named picture.png', '/upload', signedIn, upload('package.json')],
  ];

  return [
    `\nThe example is running at ${url}. Paste these into another terminal:`,
    `# Signs in as demo@example.com\nTOKEN=${token}`,
    ...requests.map(([title, path, ...args]) => `# ${title}\ncurl ${url}/api${path} ${args.join(' ')}`),
    'Press Ctrl+C to stop.\n',
  ].join('\n\n');
};
