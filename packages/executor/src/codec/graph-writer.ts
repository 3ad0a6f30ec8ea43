import { type GraphNode, LateJson, Op, propertyLabel, RawBytes, Refusal } from "./graph.js";
import { isPackable } from "./message-pack.js";

/**
 * Says how a value is written. "array" and "object" are the quick ways, for plain elements and plain properties.
 * `holder` is the value that it was found in.
 */
export type Describe = (value: object | symbol, holder: unknown) => GraphNode | "array" | "object";

/** A list of values that is being written. */
interface Frame {
  readonly owner: unknown;
  readonly values: readonly unknown[];
  next: number;
  readonly ending: "array" | "object" | "make" | "fill" | "late";
  readonly keys: readonly string[] | undefined;
  readonly node: GraphNode | undefined;
  /** With `position`, where the owner was found. */
  readonly parent: Frame | undefined;
  readonly position: number;
  /** How many late states were waiting when the frame began. */
  readonly waitingBefore: number;
}

interface Shape {
  id?: number;
  readonly longer: Map<string, Shape>;
}

const UNMADE = -1;
/** An object with more keys is a dictionary, whose shape will not come again. */
const MAX_SHARED_KEYS = 256;

export class GraphWriter {
  private readonly ops: number[] = [];
  private readonly operands: unknown[] = [];
  private readonly shapes: (readonly string[])[] = [];
  private readonly emptyShape: Shape = { longer: new Map() };
  private readonly unsettled: [position: number, json: LateJson][] = [];
  private readonly constants = new Map<unknown, number>();
  private seen = new Map<unknown, number>();
  private made = 0;
  private readonly stack: Frame[] = [];
  private readonly waiting: Frame[] = [];

  constructor(private readonly describe: Describe) {}

  /** Adds a value to the list that the reader gives. */
  write(value: unknown): void {
    this.visit(value, undefined);
    this.run();
  }

  /** Keeps later values from sharing objects with earlier ones. */
  forget(): void {
    if (this.seen.size > 0) this.seen = new Map();
  }

  /** Every object, function and symbol written so far. */
  written(): Iterable<unknown> {
    return this.seen.keys();
  }

  finish(): unknown[] {
    for (const [position, json] of this.unsettled) this.operands[position] = JSON.stringify(json.settle());
    return [new Uint8Array(this.ops), this.operands, JSON.stringify(this.shapes)];
  }

  private run(): void {
    const { stack, waiting } = this;
    while (stack.length > 0 || waiting.length > 0) {
      if (stack.length === 0) this.resumeLate();
      const frame = stack[stack.length - 1];
      const depth = stack.length;
      while (frame.next < frame.values.length && stack.length === depth) this.visit(frame.values[frame.next++], frame);
      if (stack.length > depth) continue;
      if (frame.ending === "make" && frame.node?.eager && waiting.length > frame.waitingBefore) {
        this.resumeLate();
      } else {
        stack.pop();
        this.end(frame);
      }
    }
  }

  private resumeLate(): void {
    const frame = this.waiting.pop() as Frame;
    this.emit(Op.Seen, this.seen.get(frame.owner));
    this.stack.push(frame);
  }

  private emit(op: number, operand: unknown): void {
    this.ops.push(op);
    this.operands.push(operand);
  }

  private visit(value: unknown, parent: Frame | undefined): void {
    if (isPackable(value)) this.emit(Op.Primitive, value);
    else if (typeof value === "number") this.ops.push(Op.NegativeZero);
    else if (typeof value === "string") this.emit(Op.Utf16, Buffer.from(value, "utf16le"));
    else if (value instanceof RawBytes) this.emit(Op.Primitive, value.bytes);
    else if (value instanceof LateJson) {
      this.unsettled.push([this.operands.length, value]);
      this.emit(Op.Primitive, null);
    } else {
      try {
        this.begin(value as object | symbol, parent);
      } catch (error) {
        if (error instanceof Refusal) error.path = pathTo(parent) + error.path;
        throw error;
      }
    }
  }

  private begin(owner: object | symbol, parent: Frame | undefined): void {
    const known = this.seen.get(owner) ?? this.constants.get(owner);
    if (known === UNMADE) throw new Refusal("a value that is made from itself", "Break the cycle.");
    if (known !== undefined) return this.emit(Op.Seen, known);
    const how = this.describe(owner, parent?.owner);
    const node = typeof how === "string" ? undefined : how;
    const keys = how === "object" ? Object.keys(owner) : undefined;
    if (!node) this.ops.push(keys ? Op.NewObject : Op.NewArray);
    this.seen.set(owner, node ? UNMADE : this.made++);
    this.stack.push({
      owner,
      values: node ? node.args : keys ? Object.values(owner) : (owner as unknown[]),
      next: 0,
      ending: typeof how === "string" ? how : "make",
      keys,
      node,
      parent,
      position: parent ? parent.next - 1 : 0,
      waitingBefore: this.waiting.length,
    });
  }

  private end(frame: Frame): void {
    const { node, keys, ending, values } = frame;
    if (keys) return this.emit(Op.FillObject, this.shapeOf(keys));
    if (!node) return this.emit(Op.FillArray, values.length);
    this.emit(ending === "make" ? Op.Make : Op.Fill, node.kind);
    this.operands.push(values.length);
    if (ending === "late") this.ops.push(Op.Drop);
    if (ending !== "make") return;
    if (node.constant) this.constants.set(frame.owner, this.made);
    this.seen.set(frame.owner, this.made++);
    if (!node.state?.length) return;
    const filling: Frame = { ...frame, values: node.state, next: 0, ending: node.late ? "late" : "fill" };
    (node.late ? this.waiting : this.stack).push(filling);
  }

  private shapeOf(keys: readonly string[]): number {
    if (keys.length > MAX_SHARED_KEYS) return this.shapes.push(keys) - 1;
    let shape = this.emptyShape;
    for (const key of keys) {
      let longer = shape.longer.get(key);
      if (!longer) shape.longer.set(key, (longer = { longer: new Map() }));
      shape = longer;
    }
    return (shape.id ??= this.shapes.push(keys) - 1);
  }
}

function labelOf({ node, keys, ending }: Frame, position: number): string {
  if (!node) return keys ? propertyLabel(keys[position]) : `[${position}]`;
  return node.label?.(ending === "make" ? position : node.args.length + position) ?? "";
}

/** The path to the value of `last` that is being written. */
function pathTo(last: Frame | undefined): string {
  const labels: string[] = [];
  for (let frame = last, position = (last?.next ?? 0) - 1; frame; position = frame.position, frame = frame.parent) {
    labels.push(labelOf(frame, position));
  }
  return labels.reverse().join("");
}
