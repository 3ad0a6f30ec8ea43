import { captureClosure } from "../closure/index.js";
import type { LineageNode } from "../lineage/node.js";
import { inDependencyOrder } from "../lineage/walk.js";

/** Captured arguments, ready to be sent. */
export interface Capture {
  readonly closure: Uint8Array | undefined;
  /** The users' classes that records may be instances of from here on. */
  readonly classes: ReadonlySet<string>;
  /** Holding these keeps the broadcasts that the closure refers to from being released. */
  readonly travellers: readonly object[];
}

/** Kindling's objects that need work on the driver, such as publishing a value, before tasks can use them. */
export const PREPARE: unique symbol = Symbol("prepare");

export interface Preparable {
  /** Gives the ids of the users' classes that the object brings along. */
  [PREPARE](): Promise<readonly string[]>;
}

const NO_CLASSES: ReadonlySet<string> = new Set();

/** Captures each node's arguments the first time that a job needs it, and keeps them, so that a retry computes the same. */
export class Captures {
  private readonly captured = new WeakMap<object, Promise<Capture>>();
  private readonly complete = new WeakSet<LineageNode>();

  constructor(private readonly warn: (message: string) => void) {}

  async ofNode(root: LineageNode): Promise<Capture> {
    const upstream = (node: LineageNode): LineageNode[] => [
      ...node.parents,
      ...node.shuffles.map(({ parent }) => parent),
    ];
    for (const node of inDependencyOrder(root, (node) =>
      upstream(node).filter((parent) => !this.complete.has(parent)),
    )) {
      await this.once(node, async () => {
        const before: Iterable<string>[] = [];
        for (const parent of node.parents) before.push((await this.ofNode(parent)).classes);
        for (const shuffle of node.shuffles)
          before.push((await this.ofEnd(shuffle, shuffle.parent, node.label.origin)).classes);
        return this.capture(node.args, [...before, node.classes ?? []], node.label.origin);
      });
      this.complete.add(node);
    }
    return this.captured.get(root) as Promise<Capture>;
  }

  /** The arguments of what ends a stage: a shuffle, or a job's action. */
  ofEnd(end: { readonly args: unknown }, node: LineageNode, origin: (() => string) | undefined): Promise<Capture> {
    return this.once(end, async () => this.capture(end.args, [(await this.ofNode(node)).classes], origin));
  }

  private once(owner: object, capture: () => Promise<Capture>): Promise<Capture> {
    let captured = this.captured.get(owner);
    if (!captured) {
      this.captured.set(owner, (captured = capture()));
      captured.catch(() => this.captured.delete(owner));
    }
    return captured;
  }

  private async capture(
    args: unknown,
    upstream: Iterable<string>[],
    origin: (() => string) | undefined,
  ): Promise<Capture> {
    if (args === undefined) return { closure: undefined, classes: unionOf(upstream), travellers: [] };
    const { bytes, classes, warnings, travellers } = await captureClosure(args, {
      what: origin && { toString: () => `the function given to ${origin()}` },
    });
    for (const warning of warnings) this.warn(warning);
    return { closure: bytes, classes: unionOf([...upstream, classes, await prepare(travellers)]), travellers };
  }
}

export async function prepare(travellers: readonly object[]): Promise<string[]> {
  const classes: string[] = [];
  for (const traveller of travellers as Partial<Preparable>[]) classes.push(...((await traveller[PREPARE]?.()) ?? []));
  return classes;
}

/** Most nodes add no class, and share their parent's set. */
function unionOf(groups: readonly Iterable<string>[]): ReadonlySet<string> {
  const first = groups[0] instanceof Set ? (groups[0] as ReadonlySet<string>) : NO_CLASSES;
  const added = groups.flatMap((group) => (group === first ? [] : [...group].filter((id) => !first.has(id))));
  return added.length === 0 ? first : new Set([...first, ...added]);
}
