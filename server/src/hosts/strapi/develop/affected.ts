/** Which validators and content types a list of mistakes reaches. Where that cannot be told, it is all of them. */
import { isLink, isPolymorphic, targetOf, type Schemas } from '../../../content/schema';
import { enforcedSchema } from '../../../content/schema/typing';
import { componentsUnder } from '../../../content/setup/composition';
import { lookupOf, lookupsOf } from '../../../engine/models';
import type { Workspace } from '../../../engine/workspace';
import type { Problem } from '../../../language/config-error';
import type { Definition } from '../../../language/definition';
import { checksOf, type Plan } from '../../../language/plan';
import { NOWHERE, Problems } from '../../../language/problems';
import { readDefinition } from '../../../language/read-definition';
import { referencesIn } from '../../../language/references';
import { judgesChange } from '../../../language/rule';

export class Affected {
  /** A mistake is in no validator, as one in the settings or in a file's own keys is, or it may have hidden an `enforce`. */
  isEverything = false;
  /** By their dot paths. */
  readonly validators = new Set<string>();
  /** The content types whose writes can no longer be judged. */
  readonly types = new Set<string>();

  constructor(
    mistakes: readonly Problem[],
    private readonly workspace: Workspace,
    private readonly schemas: Schemas,
  ) {
    for (const { validator = '', field } of mistakes) {
      const plan = workspace.plans.get(validator);
      if (plan) this.validators.add(validator);
      // Outside the fields, the mistake may be a misspelt `enforce`.
      this.isEverything ||= !plan || (field === undefined && plan.enforce === undefined);
    }
    const all = workspace.directory.all();
    for (let size = 0; size < this.validators.size;) {
      size = this.validators.size;
      for (const definition of all) if (this.refersTo(definition)) this.validators.add(definition.id as string);
    }
    for (const id of this.validators) this.addTypesOf(workspace.plans.get(id) as Plan);
  }

  /** `source` is a dot path or an inline validator. */
  reaches(source: unknown): boolean {
    const { directory, setup } = this.workspace;
    if (this.isEverything) return true;
    if (typeof source === 'string') return this.validators.has(directory.ownerOf(source)?.id ?? '');
    return this.refersTo(readDefinition(source, NOWHERE, { rules: setup.rules, problems: new Problems() }));
  }

  private refersTo(definition: Definition): boolean {
    const { directory } = this.workspace;
    return [...referencesIn(definition)].some(([, { target }]) =>
      this.validators.has(directory.ownerOf(target)?.id ?? ''),
    );
  }

  private addTypesOf(plan: Plan): void {
    const { enforce } = plan;
    if (enforce === undefined) return;
    const { contentTypes, components } = this.schemas;
    this.isEverything ||= !enforcedSchema(this.schemas, enforce);
    const holders = Object.values(contentTypes).filter(
      (type) => type.uid === enforce || componentsUnder(type, components).has(enforce),
    );
    for (const holder of holders) {
      this.types.add(holder.uid);
      // These rules also judge the writes to what an entry links to or looks up.
      const others = [...this.workspace.plans.values()].filter(
        (one) => one.enforce === holder.uid || componentsUnder(holder, components).has(one.enforce ?? ''),
      );
      if (!others.some((one) => one.protect ?? one.allow ?? checksOf(one).some(judgesChange))) continue;
      const owners = [holder, ...[...componentsUnder(holder, components)].flatMap((uid) => components[uid] ?? [])];
      const links = owners.flatMap(({ attributes }) => Object.values(attributes).filter(isLink));
      const isProtected = others.some(({ protect }) => protect);
      this.isEverything ||= isProtected && links.some(isPolymorphic);
      for (const link of links)
        if (isProtected || (link.mappedBy ?? link.inversedBy)) this.types.add(targetOf(link) ?? holder.uid);
      for (const { model, plugin } of isProtected ? others.flatMap(lookupsOf).map(lookupOf) : [])
        this.types.add(this.workspace.setup.store?.model(model, plugin)?.name ?? holder.uid);
    }
  }
}
