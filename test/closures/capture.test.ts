import { deepStrictEqual } from "node:assert";
import { createServer } from "node:net";
import * as acorn from "acorn";
import { describe, expect, test } from "vitest";
import { useContext } from "../support/context.js";
import { cases, explode } from "./program/cases.js";
import * as shapes from "./program/shapes.js";
import { Shape, Square } from "./program/shapes.js";

const sc = useContext();

function inWorker<T>(closure: () => T): Promise<Awaited<T>> {
  return sc
    .parallelize([0], 1)
    .mapAsync(async () => closure())
    .first() as Promise<Awaited<T>>;
}

const sloppy = (code: string) => new Function(code)() as () => unknown;

test.each(cases)("%s", async (_, closure, expected) => {
  deepStrictEqual(await inWorker(closure), expected);
});

test("an error names the line that threw", async () => {
  await expect(inWorker(explode)).rejects.toThrow(/exploded at 10[^]*cases\.ts:\d+/);
});

test("import.meta describes the function's file", async () => {
  expect(await inWorker(() => import.meta.url)).toBe(import.meta.url);
});

test("a function keeps its mode", async () => {
  expect(await inWorker(sloppy("return function () { return this === globalThis; }"))).toBe(true);
  expect(await inWorker(sloppy("'use strict'; return function () { return this === undefined; }"))).toBe(true);
  expect(await inWorker(sloppy("const a = 1; return () => { with ({ b: 010 }) return a + b; }"))).toBe(9);
});

test("constructor functions inherit as classes do", async () => {
  const make = sloppy(`
    function Animal(name) { this.name = name; }
    Animal.prototype.speak = function () { return this.name + " " + this.sound; };
    function Dog() { Animal.call(this, "Rex"); }
    Object.setPrototypeOf(Dog.prototype, Animal.prototype);
    Dog.prototype.sound = "barks";
    function Cat() { Animal.call(this, "Tom"); }
    Cat.prototype = Object.create(Animal.prototype, { sound: { value: "purrs" } });
    return () => [new Dog(), new Cat().speak()];`);
  const [dog, cat] = (await inWorker(make)) as [{ speak(): string }, string];
  expect([dog.speak(), cat]).toEqual(["Rex barks", "Tom purrs"]);
});

test("a new RDD sees new values, in functions and in classes", async () => {
  let rate = 1;
  class Price {
    static tax = 0;
    of = (n: number) => n * rate + Price.tax;
  }
  const run = () => inWorker(() => [rate, new Price().of(10)]);
  expect(await run()).toEqual([1, 10]);
  [rate, Price.tax] = [2, 5];
  expect(await run()).toEqual([2, 25]);
});

describe("instances made in workers", () => {
  test("keep their class through steps, shuffles, caches and later jobs", async () => {
    const squares = sc
      .parallelize([1, 2, 3, 4], 2)
      .map((side) => ({ shape: new Square(side) }))
      .repartition(3)
      .cache();
    expect(await squares.map(({ shape }) => shape.area).sum()).toBe(30);
    expect(await squares.filter(({ shape }) => shape instanceof Shape).count()).toBe(4);
    expect((await squares.repartition(2).first()).shape.constructor).toBe(Square);
  });

  test("keep a package's class", async () => {
    const node = await inWorker(() => acorn.parseExpressionAt("a", 0, { ecmaVersion: 2020 }));
    expect(node).toBeInstanceOf(Reflect.get(acorn, "Node"));
  });

  class Secret {
    #value: number;
    constructor(value: number) {
      this.#value = value;
    }
    reveal() {
      return this.#value;
    }
  }

  test("keep private fields between workers, and compare by them", async () => {
    const secrets = sc.parallelize([new Secret(1), new Secret(2)], 2).flatMap((s) => [s, new Secret(s.reveal())]);
    expect(
      (
        await secrets
          .distinct()
          .map((s) => s.reveal())
          .collect()
      ).sort(),
    ).toEqual([1, 2]);
  });

  test("cannot bring private fields to the driver", async () => {
    await expect(inWorker(() => new Secret(1))).rejects.toThrow(/Secret cannot come back.*#private.*plain data/);
  });
});

describe("what cannot travel", () => {
  const config = { pool: [{ server: createServer() }] };
  const connect = () => config;
  const byName = new Map([["a", Promise.resolve()]]);
  const rdd = () => sc.parallelize([1]);
  const lines = [1].values();
  class Job {
    rate = 2;
    scale = () => this.rate;
    #secret = 1;
    peek(other: Job) {
      return () => other.#secret;
    }
  }
  const job = new Job();

  test.each<[() => unknown, RegExp]>([
    [() => connect(), /connect → config\.pool\[0\]\.server, which is an instance of Server.*mapPartitions/],
    [() => byName, /byName\.get\("a"\), which is a promise\. Await/],
    [() => Object.keys(shapes), /pending, which is a promise/],
    [() => lines.next(), /lines, which is an iterator/],
    [() => job.scale(), /job\.scale, which is an arrow function that uses "this".*constant/],
    [job.peek(job), /#private member/],
    [() => rdd(), /rdd → sc, which is .*SparkContext/],
  ])("%s", async (closure, message) => {
    const error = await inWorker(closure).catch((thrown: unknown) => thrown);
    expect(error).toMatchObject({ code: "TASK_NOT_SERIALIZABLE", message: expect.stringMatching(message) });
  });
});
