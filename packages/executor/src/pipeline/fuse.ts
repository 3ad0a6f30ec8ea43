import { iterable, synchronous } from "./callback-results.js";
import { compileFunction } from "./compile.js";

/** One narrow step. A `map` replaces the record, a `filter` may drop it, and a `flatMap` loops over its result. */
export interface Step {
  readonly kind: "map" | "filter" | "flatMap";
  readonly fn: (record: never) => unknown;
}

/** Returned by a sink to end its loop at once. */
export const STOP: unique symbol = Symbol("stop");

/** Records in a chunk that a step hands on: few enough to die young, enough to hide the cost of a generator. */
export const CHUNK_RECORDS = 1024;

type Chunk = ArrayLike<unknown>;
type Form = "sink" | "paced" | "chunks";
type Factory<Loop> = (...functions: unknown[]) => Loop;

const MAX_CACHED_LOOPS = 256;
const factories = new Map<string, Factory<unknown>>();
let scope = "";

/** Tasks that name the same scope share compiled loops, and so what V8 has learnt about them. */
export function setLoopScope(name: string): void {
  scope = name;
}

function loopFactory<Loop>(steps: readonly Step[], form: Form): Factory<Loop> {
  const key = `${scope} ${form} ${steps.map((step) => step.kind).join()}`;
  let factory = factories.get(key);
  if (!factory) {
    if (factories.size >= MAX_CACHED_LOOPS) factories.clear();
    factories.set(
      key,
      (factory = compileFunction<Factory<unknown>>(loopSource(steps, form), { iterable, synchronous })),
    );
  }
  return factory as Factory<Loop>;
}

function loopSource(steps: readonly Step[], form: Form): string {
  let flags = "";
  let body = "";
  let closing = "";
  steps.forEach(({ kind }, i) => {
    if (kind === "flatMap") {
      body += `for (const v${i + 1} of iterable(f${i}(v${i}))) {`;
      closing += "}";
      return;
    }
    // A function that gives promises gives one at once, so only each chunk's first result is checked.
    flags += `let checked${i} = false;`;
    body += `const r${i} = f${i}(v${i}); if (!checked${i}) { checked${i} = true; synchronous(r${i}); }`;
    body += kind === "map" ? `const v${i + 1} = r${i};` : `if (!r${i}) continue; const v${i + 1} = v${i};`;
  });
  const last = `v${steps.length}`;
  const loop = (end: string): string =>
    `${flags} for (let i = 0; i < chunk.length; i++) { const v0 = chunk[i]; ${body} ${end} ${closing} }`;
  const parameters = steps.map((_, i) => `f${i}, `).join("");
  if (form === "sink") {
    return `return (${parameters}sink, STOP) => (chunk) => { ${loop(`if (sink(${last}) === STOP) return true;`)} return false; };`;
  }
  if (form === "paced") {
    const pause = `if (sink(${last}) === STOP) return yield true; if (++n === ${CHUNK_RECORDS}) { n = 0; yield false; }`;
    return `return (${parameters}sink, STOP) => function* (chunk) { let n = 0; ${loop(pause)} yield false; };`;
  }
  const emit = `out.push(${last}); if (out.length >= ${CHUNK_RECORDS}) { yield out; out = []; }`;
  return `return (${parameters}) => function* (chunk) { let out = []; ${loop(emit)} if (out.length > 0) yield out; };`;
}

/** One loop that takes each record of a chunk through `steps` into `sink`. It gives true once the sink has stopped it. */
export function fuseIntoSink(steps: readonly Step[], sink: (record: never) => unknown): (chunk: Chunk) => boolean {
  return loopFactory<(chunk: Chunk) => boolean>(steps, "sink")(...steps.map((step) => step.fn), sink, STOP);
}

/** Like `fuseIntoSink`, but it pauses every so many records and at the end, yielding whether the sink has stopped it. */
export function fuseIntoPacedSink(
  steps: readonly Step[],
  sink: (record: never) => unknown,
): (chunk: Chunk) => Iterable<boolean> {
  return loopFactory<(chunk: Chunk) => Iterable<boolean>>(steps, "paced")(...steps.map((step) => step.fn), sink, STOP);
}

/** One loop that takes each record of a chunk through `steps`, and yields the results in bounded chunks. */
export function fuseIntoChunks(steps: readonly Step[]): (chunk: Chunk) => Iterable<unknown[]> {
  return loopFactory<(chunk: Chunk) => Iterable<unknown[]>>(steps, "chunks")(...steps.map((step) => step.fn));
}
