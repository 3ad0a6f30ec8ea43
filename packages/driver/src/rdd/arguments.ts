import { inspect, types } from "node:util";
import { asyncFunctionError } from "#executor";
import { KindlingError } from "#storage";

export function invalidArgument(name: string, expected: string, value: unknown): KindlingError {
  const shown = inspect(value, { depth: 0, maxArrayLength: 5, maxStringLength: 60, breakLength: Infinity });
  return new KindlingError("INVALID_ARGUMENT", `${name} must be ${expected}, and is ${shown}.`);
}

export function wholeNumber(name: string, value: number, least: number, most = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw invalidArgument(
    name,
    `a whole number from ${least}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : " up"}`,
    value,
  );
}

const MAX_PARTITIONS = 1_000_000;

export function partitionCount(value: number): number {
  return wholeNumber("The number of partitions", value, 1, MAX_PARTITIONS);
}

export function anyFunction<F>(fn: F): F {
  if (typeof fn === "function") return fn;
  throw invalidArgument("The argument", "a function", fn);
}

export function syncFunction<F>(fn: F): F {
  if (types.isAsyncFunction(anyFunction(fn))) throw asyncFunctionError();
  return fn;
}

/** Drawn once, on the driver, so that every attempt of every task uses the same. */
export function seedOrRandom(seed: number | undefined): number {
  return seed === undefined
    ? Math.floor(Math.random() * 2 ** 31)
    : wholeNumber("The seed", seed, Number.MIN_SAFE_INTEGER);
}
