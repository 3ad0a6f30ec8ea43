// Closures with the answers that they must give in a worker, however this file is compiled.
import { createHash } from "node:crypto";
import { EventEmitter } from "node:events";
import { promises as files } from "node:fs";
import * as os from "node:os";
import path, { join } from "node:path";
import { format, promisify } from "node:util";
import { gzip } from "node:zlib";
import * as acorn from "acorn";
import { Row } from "kindling";
import picomatch from "picomatch";
import stringWidth from "string-width";
import greet, * as shapes from "./shapes.js";
import { scale, Shape, Square, UNIT } from "./shapes.js";

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const isEven = (n: number): boolean => n === 0 || isOdd(n - 1);
const isOdd = (n: number): boolean => n !== 0 && isEven(n - 1);

const KEY = Symbol("key");
const HOOK = Symbol("hook");

class Account {
  static #opened = 5;
  #balance: number;
  #history: number[] = [];
  [KEY] = "field";

  constructor({ balance }: { balance: number }) {
    this.#balance = balance;
  }

  #record(amount: number) {
    this.#history.push(amount);
  }

  deposit(amount: number) {
    this.#record(amount);
    return [(this.#balance += amount), this.#history?.length];
  }

  [HOOK]() {
    return this[KEY];
  }

  *[Symbol.iterator]() {
    yield this.#balance;
  }

  static is(value: object) {
    return #balance in value && Account.#opened;
  }
}

class Savings extends Account {
  #balance = "its own";

  get own() {
    return this.#balance;
  }
}

class Failure extends RangeError {
  status = 404;
}

class Tally extends Map<string, number> {
  total() {
    return [...this.values()].reduce((a, b) => a + b);
  }
}

class Bus extends EventEmitter {}

function counter() {
  let count = 0;
  return { add: () => void count++, read: () => ({ count }).count };
}

function memoize(compute: (key: object) => number) {
  const known = new WeakMap<object, number>();
  return (key: object) => known.get(key) ?? known.set(key, compute(key)).get(key);
}

const data = {
  map: new Map([[{ id: 1 }, new Set([2n ** 80n])]]),
  when: new Date(86_400_000),
  pattern: /a(b+)/giu,
  numbers: new Float64Array([1.5, -0]).subarray(1),
  bytes: Buffer.from("hi"),
  url: new URL("https://example.com/a?b=1"),
  missing: undefined,
  bare: Object.assign(Object.create(null), { a: 1 }),
};
const ring: { next?: unknown } = {};
ring.next = [ring];
const money = new Intl.NumberFormat("en-US", { style: "currency", currency: "EUR" });
const collator = new Intl.Collator("sv", { numeric: true });
const failure = new Failure("gone", { cause: "moved" });
const tally = new Tally([["a", 2]]).set("b", 3);
const bus = new Bus();
const square = new Square(3);
const describeSquare = square.describe.bind(square);
const savings = new Savings({ balance: 7 });
const tenTimes = scale.bind(null, 4);
const [first, second] = [counter(), counter()];
const base = { hello: () => "base" };
const literal = {
  __proto__: base,
  factor: 2,
  times(n: number) {
    return n * this.factor;
  },
  get double() {
    return this.times(2);
  },
  hello(): string {
    return `${super.hello()} and more`;
  },
  async *"odd name"() {
    yield UNIT;
  },
};
const remembered = {};
const sizeOf = memoize((key) => (key === remembered ? 1 : 2));
sizeOf(remembered);
const defaults = new Proxy({ a: 1 } as Record<string, number>, { get: (target, key: string) => target[key] ?? UNIT });
const isText = picomatch("*.txt");
const parser = new acorn.Parser({ ecmaVersion: 2020 }, "1 + 2");
const later = promisify((n: number, done: (error: null, value: number) => void) => done(null, n + 1));
const compress = promisify(gzip);
const { max } = Math;
const { hasOwnProperty } = Object.prototype;
const { log } = console;
const tagged = Object.assign(() => tagged.tag, { tag: "kept" });
const match = /(?<word>b)/.exec("ab");
const named = Row({ name: "Ann", age: 3 });

function* upTo(limit: number) {
  for (let n = 1; n <= limit; n++) yield n;
}

export const cases: [name: string, closure: () => unknown, expected: unknown][] = [
  ["recursion", () => [factorial(5), isEven(10), isOdd(10)], [120, true, false]],
  ["built-in values", () => data, data],
  ["cycles", () => (ring.next as unknown[])[0] === ring, true],
  ["Intl", () => [money.format(2), ["a10", "a9"].sort(collator.compare)], ["€2.00", ["a9", "a10"]]],
  ["the user's imports", () => [scale(2), UNIT, greet("you")], [20, 10, "hello you"]],
  ["only the used part of a namespace", () => shapes.scale(shapes.UNIT), 100],
  [
    "Node's modules",
    () => [join("a", "b"), path.posix.sep, os.EOL, format("%d", 1)],
    [join("a", "b"), "/", os.EOL, "1"],
  ],
  ["an object of Node's", async () => (await files.stat(".")).isDirectory(), true],
  ["native code", () => createHash("md5").update("a").digest("hex").slice(0, 6), "0cc175"],
  ["native functions", () => [max(1, 2), hasOwnProperty.call(ring, "next"), log === console.log], [2, true, true]],
  ["npm packages", () => [stringWidth("東"), picomatch("*.a")("x.a"), acorn.isIdentifierStart(97)], [2, true, true]],
  ["a function that a package made", () => [isText("a.txt"), isText("a.csv")], [true, false]],
  ["a package's instance", () => [parser instanceof acorn.Parser, parser.input], [true, "1 + 2"]],
  ["Kindling's exports", () => [String(Row("a", 1)), named.name], ["[a,1]", "Ann"]],
  ["inheritance", () => [new Square(2).describe(), square.area, square instanceof Shape], ["a square of 40", 9, true]],
  ["statics", () => [Shape.made > 0, Square.kinds.get("square"), Shape.square(1).area], [true, 4, 1]],
  ["instances as results", () => ({ all: [new Square(2), square] }), { all: [new Square(2), square] }],
  ["private members", () => new Account({ balance: 1 }).deposit(2), [3, 1]],
  [
    "captured private state",
    () => [...savings, savings.own, Account.is(savings), Account.is({})],
    [7, "its own", 5, false],
  ],
  ["computed keys", () => new Account({ balance: 0 })[HOOK](), "field"],
  ["symbols", () => [KEY, Symbol.for("a"), Symbol.iterator], [KEY, Symbol.for("a"), Symbol.iterator]],
  ["subclasses of built-ins", () => [failure, tally.total(), tally, bus.emit("none")], [failure, 5, tally, false]],
  ["bound functions", () => [describeSquare(), tenTimes()], ["a square of 90", 40]],
  ["methods, getters and super", () => [literal.double, literal.hello()], [4, "base and more"]],
  ["generators", async () => [...upTo(2), (await literal["odd name"]().next()).value], [1, 2, 10]],
  ["promisified functions", async () => [await later(1), (await compress("a"))[0]], [2, 0x1f]],
  ["shared scopes", () => [first.add(), first.add(), second.add(), first.read(), second.read()].slice(3), [2, 1]],
  ["weak maps", () => [sizeOf(remembered), sizeOf({})], [1, 2]],
  ["proxies", () => [defaults.a, defaults.b], [1, 10]],
  ["properties of functions and arrays", () => [tagged(), match?.index, match?.groups?.word], ["kept", 1, "b"]],
  ["import()", async () => (await import("node:path")).basename("a/b"), "b"],
];

export function explode(): never {
  void first.add();
  throw new Error(`exploded at ${UNIT}`);
}
