import { findEnforced } from '../content/setup/enforced';
import { checkModels, lookupOf, lookupsOf } from '../engine/models';
import { attributesIn, refuseEnforce } from '../hosts/strapi3/project';
import { Problems } from '../language/problems';
import type { Typing } from '../language/typing';
import { lintLookups } from '../lint/lookups';
import { strictJsonFlaw } from '../lint/strict-json';
import { readJsonFile } from '../loader/json-file';
import { hasValidators, openWorkspace, validatorFileOf } from '../loader/validator-files';
import { counted, FINDINGS, WrongCall, type Command } from './command';
import { foldersOf, NO_VALIDATORS, strapiMajorOf } from './project';
import { reportProblems } from './report';
import { readRoutes, routeFilesOf, topRouteFiles } from './route-files';
import { readModels, type Models } from './schema-files';

function typingsIn(api: string, { schemas, typings, store }: Models): Typing[] {
  if (!schemas) return attributesIn(api, store);
  return Object.keys(schemas.contentTypes).flatMap((uid) => (uid.startsWith(`api::${api}.`) && typings?.(uid)) || []);
}

export const check: Command = {
  options: { '--no-models': Boolean, '--deny-warnings': Boolean },
  mostOperands: 0,

  run({ root, setup, options }) {
    const problems = new Problems();
    const folders = foldersOf(root);
    const major = strapiMajorOf(root);
    const models = options['--no-models'] ? undefined : readModels(root, folders, major, problems);
    const workspace = openWorkspace(folders, setup, problems, models?.typings);
    if (major === 3) for (const plan of workspace.plans.values()) refuseEnforce(plan, problems);

    const routes = [
      ...folders.flatMap(routeFilesOf).flatMap((file) => readRoutes(file, true, problems)),
      ...(major ? [] : topRouteFiles(root)).flatMap((file) => readRoutes(file, false, problems)),
    ];
    // A check of nothing must not pass in CI.
    const isEmpty = routes.length === 0 && !hasValidators(folders, setup);
    if (isEmpty && problems.mistakes.length === 0) throw new WrongCall(NO_VALIDATORS);

    const ofRoutes = routes.flatMap(({ source, spot, method, path, previous }) => {
      const plan = problems.attempt(spot, () => workspace.plan(source, {}, spot));
      if (plan?.enforce && !plan.id) problems.add(spot, '"enforce" works only in a validators.json.');
      if (plan) workspace.review(plan, { method, path, mayHavePrefix: !major }, models?.store);
      // Only Strapi 4 and 5 can tell which of their routes write a content type, and so know its stored entry.
      if (plan && (major ?? 3) === 3)
        problems.attempt(spot, () => workspace.checkRoute(plan, { previous: previous !== undefined }, spot));
      return plan ?? [];
    });
    if (models) {
      const { store, covers, schemas } = models;
      const lookups = [...workspace.plans.values(), ...ofRoutes]
        .flatMap(lookupsOf)
        .filter((one) => covers(lookupOf(one)));
      checkModels(lookups, store, problems);
      lintLookups(lookups, store, problems);
      if (schemas) findEnforced(workspace, schemas, problems, (model) => covers({ model }));
      // Most routes are written in code, where they cannot be read.
      workspace.presume((api) => typingsIn(api, models));
    }

    // Strapi 3 parses the JSON of plugins and extensions too; 4 and 5 parse that of APIs only.
    const unparsable = folders
      .filter(({ kind }) => major === 3 || (major !== undefined && kind === 'api'))
      .flatMap((folder) => [validatorFileOf(folder), ...routeFilesOf(folder)])
      .filter((file) => readJsonFile(file, new Problems()))
      .flatMap((file) => strictJsonFlaw(file) ?? []);

    const warnings = [...workspace.warnings, ...unparsable];
    const { code, text, json } = reportProblems(root, problems.mistakes, warnings);
    const checked = { validators: workspace.plans.size, routes: routes.length };
    const summary = `No mistakes in ${counted(checked.validators, 'validator')} and ${counted(checked.routes, 'JSON route')}.`;
    const isDenied = options['--deny-warnings'] && warnings.length > 0;
    const verdict = isDenied ? `${counted(warnings.length, 'warning')}, which --deny-warnings refuses.` : summary;
    return {
      code: isDenied ? FINDINGS : code,
      text: code ? text : `${text}\n${verdict}`.trimStart(),
      json: { ...json, ...checked },
    };
  },
};
