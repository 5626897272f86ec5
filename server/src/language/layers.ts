/** Reading several validators' outlines as one. */
import type { BlankText, Definition, Part, UnknownKeys, WrittenBlock, WrittenRule } from './definition';
import { CONTEXT_KEY, PREVIOUS_KEY } from './field-path';
import { declaresPrevious, type Outline } from './outline';
import type { Standing } from './plan';
import type { Typing } from './typing';
import { ALL_TIERS, rankOf, refuses } from './tiers';

/** One object or list on the way from the root to a field: the nodes that declare its children. */
export interface Level {
  nodes: readonly Outline[];
  typing: Typing | undefined;
  up: Level | undefined;
}

/** The settings that a field takes from the levels above it, unless its own validator says otherwise. */
export interface LevelSettings {
  part: Part;
  unknown: UnknownKeys;
  cast: boolean;
  blank: BlankText;
  strict: boolean;
  /** The object or list that holds the field. A root has none. */
  level?: Level;
  /** That of the value which is being linked. */
  typing?: Typing;
  standing: Standing;
  /** In a block or a condition: the nodes that the validator itself has for the value which is being linked. */
  beside: readonly Outline[];
}

export const UNSET = { unknown: 'allow', cast: false, blank: 'keep', strict: false } as const;

/** For keys that are not the validator's to change. */
export const UNTOUCHED = { unknown: 'allow', blank: 'keep' } as const;

/** What one validator says of one field. A field has several when references and dotted keys overlap. */
export interface Layer {
  node: Outline;
  /** It is a `*`, applied to a key that is also named. */
  ifPresent: boolean;
}

export const isRoot = (node: Outline): boolean => node.at.length === 0;

export const declaresChildren = (node: Outline): boolean =>
  isRoot(node) || (node.children !== undefined && declaredKeys([node]).length > 0);

export const isPath = ({ owner }: Outline): boolean => owner.role === 'path';

/** It is where a host has put a component's validator, or on the way there. */
export const isImposed = (node: Outline): boolean => isPath(node) || (node.owner.role === 'component' && isRoot(node));

export const variantsOf = (node: Outline): Definition['settings']['variants'] =>
  isRoot(node) && node.section === 'body' ? node.owner.settings.variants : undefined;

export const blocksOf = (node: Outline): readonly WrittenBlock[] =>
  (isRoot(node) && node.section === 'body' && node.owner.when) || [];

export const asLayers = (nodes: readonly Outline[]): Layer[] => nodes.map((node) => ({ node, ifPresent: false }));

/** At the root of a validator, `_ctx` and `_previous` are no keys of the body. */
export function outsideOf(key: string, layers: readonly Layer[]): Standing['outside'] {
  if (key !== CONTEXT_KEY && key !== PREVIOUS_KEY) return undefined;
  const atRoot = layers.filter(({ node, ifPresent }) => node.at.length === 1 && !ifPresent);
  if (atRoot.length === 0) return undefined;
  if (key === CONTEXT_KEY) return 'context';
  return atRoot.some(({ node }) => declaresPrevious(node.owner)) ? undefined : 'previous';
}

export const isInBody = (key: string, nodes: readonly Outline[]): boolean =>
  key !== CONTEXT_KEY && (key !== PREVIOUS_KEY || !outsideOf(key, layersOf(key, nodes)));

export function declaredKeys(nodes: readonly Outline[]): string[] {
  const keys = new Set<string>();
  for (const { children } of nodes) children?.forEach((child, key) => child.declared && keys.add(key));
  return [...keys];
}

export function layersOf(key: string, nodes: readonly Outline[]): Layer[] {
  const layers: Layer[] = [];
  for (const name of key === '*' || key === CONTEXT_KEY ? [key] : [key, '*']) {
    for (const { children } of nodes) {
      const node = children?.get(name);
      if (node) layers.push({ node, ifPresent: name !== key });
    }
  }
  return layers.some(({ node }) => node.tier)
    ? layers.sort((a, b) => rankOf(a.node.tier) - rankOf(b.node.tier))
    : layers;
}

/** The nodes with children in the tier that counts most. They say whether the value is an object or an array. */
export function leadingNodes(nodes: readonly Outline[]): readonly Outline[] {
  if (!nodes.some(({ tier }) => tier)) return nodes;
  const tiers = ALL_TIERS.map((tier) => nodes.filter((node) => node.tier === tier));
  const leading = tiers.find((alike) => alike.some(declaresChildren)) ?? nodes;
  // A validator whose `rules` are empty still asks for an object, unless its `publish` describes an array.
  return declaredKeys(leading).length === 0 ? [...leading, ...nodes.filter(refuses)] : leading;
}

/** The innermost validator that has a setting decides it. */
export function inherit(nodes: readonly Outline[], outer: LevelSettings): LevelSettings {
  const settings = { ...outer, level: { nodes: [...outer.beside, ...nodes], typing: outer.typing, up: outer.level } };
  for (const { owner } of nodes.filter((node) => isRoot(node) && refuses(node))) {
    settings.unknown = owner.settings.unknown ?? settings.unknown;
    settings.cast = owner.settings.cast ?? settings.cast;
    settings.blank = owner.settings.blank ?? settings.blank;
    settings.strict = owner.settings.strict ?? settings.strict;
  }
  // Outside the body all is text. Headers and route parameters hold keys that a validator has no say in.
  if (settings.part !== 'body') Object.assign(settings, { cast: true, strict: false });
  if (settings.part === 'headers' || settings.part === 'params') Object.assign(settings, UNTOUCHED);
  return settings;
}

/** The rules that a field without children has from its typing. In a block, it has `others` from the validator itself. */
export function impliedBy(
  typing: Typing | undefined,
  layers: readonly Layer[],
  others: readonly WrittenRule[],
): WrittenRule[] {
  const declaring = typing && layers.find(({ node }) => node.declared);
  if (!typing || !declaring) return [];
  const written = layers.flatMap(({ node }) => (node.tier === declaring.node.tier ? node.rules : []));
  return typing.implies([...others, ...written]).map((rule) => ({ ...rule, spot: declaring.node.spot }));
}
