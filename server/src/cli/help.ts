import { COMMAND } from './command';

export const HELP = `Usage: ${COMMAND} <command> [options]

Run it in the root of a Strapi or Koa project. It does not start the app.

Commands
  init [uid]                Write first validators, in report mode, for the content types and components of a
                            Strapi app. It keeps the rules that the stored entries meet, and overwrites no file

  check                     Report every mistake in validator files and JSON route files
    --no-models             Do not hold models and columns against Strapi's schema files
    --deny-warnings         Exit with 1 if there is a warning

  run <dot path> [file]     Validate a JSON body from a file or standard input, without a database
    --context <file>        JSON with the request's user, params, query and headers
    --partial               As a route with validate_partial
    --ignore-required       As a route with validate_ignore_required

  schema [dot path]         Print JSON Schema 2020-12 of all validators, or of one
    --openapi               Print OpenAPI 3.1 components instead
    --out <file>            Write to a file

  types                     Print TypeScript declarations of each validator's output
    --out <file>            Write to a file

  audit [uid]               List the entries of a Strapi app that break an enforced validator.
                            It reads the app's database, and writes nothing to it

Options
  --rules <module>          A JavaScript or TypeScript module that exports your custom rules by name, or the
                            options rules, defaults and validators.
                            On Strapi, those in config/plugins are found without it
  --json                    Print the result as JSON
  -h, --help                Print this text
  -v, --version             Print the version

Exit codes
  0  fine      1  findings: a mistake in a file, an invalid body or entry      2  wrong call, or no verdict`;
