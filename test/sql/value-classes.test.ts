import { inspect } from "node:util";
import fc from "fast-check";
import { Decimal, LocalDate } from "kindling";
import { describe, expect, test } from "vitest";
import { useSpark } from "../support/session.js";

const spark = useSpark();

describe("Decimal", () => {
  test.each([
    ["-1.50", "-1.50", 3],
    ["+.05", "0.05", 2],
    ["1e3", "1000", 4],
    ["12345678901234567890123456789012345678e-38", "0.12345678901234567890123456789012345678", 38],
  ])("reads %s", (text, printed, precision) => {
    expect(String(Decimal.parse(text))).toBe(printed);
    expect(Decimal.parse(text).precision).toBe(precision);
  });

  test.each(["", "1,5", "NaN", "1e99999999", "0x10"])("refuses %j", (text) => {
    expect(() => Decimal.parse(text)).toThrow(expect.objectContaining({ code: "INVALID_DECIMAL" }));
  });

  test("calculates exactly", () => {
    const results = [
      Decimal.from(0.1).plus(0.2),
      Decimal.from(2n ** 64n).minus("0.5"),
      Decimal.parse("19.99").times(3),
      Decimal.from(-2).dividedBy("0.3", 2),
      Decimal.parse("-2.345").round(2),
      Decimal.parse("1250").round(-2),
    ];
    expect(results.map(String)).toEqual(["0.3", "18446744073709551615.5", "59.97", "-6.67", "-2.35", "1300"]);
    expect([Decimal.parse("1.50").equals(1.5), Decimal.from(2).compareTo("10")]).toEqual([true, -1]);
    expect(() => Decimal.from(1).dividedBy("0.0", 2)).toThrow(expect.objectContaining({ code: "DIVIDE_BY_ZERO" }));
  });

  test("gives back any double", () => {
    const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
    fc.assert(fc.property(finite, (x) => Decimal.from(x).toNumber() === x));
  });
});

describe("LocalDate", () => {
  test("agrees with the calendar of Date", () => {
    fc.assert(
      fc.property(fc.integer({ min: -9e7, max: 9e7 }), (days) => {
        const date = LocalDate.ofEpochDay(days);
        const same = new Date(days * 86_400_000);
        expect([date.year, date.month - 1, date.day, date.dayOfWeek % 7]).toEqual([
          same.getUTCFullYear(),
          same.getUTCMonth(),
          same.getUTCDate(),
          same.getUTCDay(),
        ]);
        expect(LocalDate.parse(String(date))).toEqual(date);
      }),
    );
  });

  test("moves by days and months", () => {
    const date = LocalDate.of(2024, 1, 31);
    expect([date.plusDays(30), date.plusMonths(1), date.plusMonths(-14)].map(String)).toEqual([
      "2024-03-01",
      "2024-02-29",
      "2022-11-30",
    ]);
    expect([date.compareTo(date.plusDays(9)), date.equals(LocalDate.parse("2024-01-31"))]).toEqual([-1, true]);
  });

  test.each(["2023-02-29", "2024", "2024-01-01T10:00", "31/01/2024"])("refuses %s", (text) => {
    expect(() => LocalDate.parse(text)).toThrow(expect.objectContaining({ code: "INVALID_DATE" }));
  });
});

test("both print readably", () => {
  const values = [Decimal.parse("1.50"), LocalDate.of(2024, 3, 9)];
  expect(JSON.stringify(values)).toBe('["1.50","2024-03-09"]');
  expect(inspect(values)).toBe("[ Decimal('1.50'), LocalDate('2024-03-09') ]");
});

test("both keep their classes in closures, keys and shuffles", async () => {
  const price = Decimal.parse("0.10");
  const totals = await spark.sparkContext
    .parallelize([1, 2, 3], 3)
    .map((n) => [LocalDate.of(2024, 1, 1 + (n % 2)), price.times(n)] as [LocalDate, Decimal])
    .reduceByKey((a, b) => a.plus(b))
    .collect();
  expect(totals.sort(([a], [b]) => a.compareTo(b))).toStrictEqual([
    [LocalDate.of(2024, 1, 1), Decimal.parse("0.20")],
    [LocalDate.of(2024, 1, 2), Decimal.parse("0.40")],
  ]);
});
