// Generates the benchmarks' input files, once for each scale. The same scale always gives the same bytes.
import { closeSync, existsSync, mkdirSync, openSync, renameSync, writeSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const DATA_FOLDER = fileURLToPath(new URL("../data", import.meta.url));

const GB = 1e9;
const PAGES = 100_000;
const USERS = 1_000_000;
const SECTIONS = ["products", "articles", "images", "help", "search", "account", "offers", "reviews"];
const STATUSES = [200, 200, 200, 200, 200, 200, 200, 304, 404, 500];

function generator() {
  let state = 2463534242;
  return (below) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % below;
  };
}

function requests() {
  const next = generator();
  const two = (value) => String(value).padStart(2, "0");
  return () => {
    const page = next(PAGES);
    return {
      client: `198.18.${next(256)}.${next(256)}`,
      user: `u${next(USERS)}`,
      day: `2024-01-${two(1 + next(30))}`,
      time: `${two(next(24))}:${two(next(60))}:${two(next(60))}`,
      url: `/${SECTIONS[page % SECTIONS.length]}/item-${page}.html`,
      status: STATUSES[next(STATUSES.length)],
      bytes: next(50_000),
    };
  };
}

/** Lines of words from a vocabulary of 100,000, whose frequencies fall off as a language's do (Zipf's law). */
function prose() {
  const next = generator();
  const words = Array.from({ length: 100_000 }, (_, rank) => {
    const letters = Array.from({ length: 2 + next(3) + String(rank).length }, () => 97 + next(26));
    return String.fromCharCode(...letters);
  });
  return () => Array.from({ length: 12 }, () => words[Math.floor(words.length ** (next(1e9) / 1e9)) - 1]).join(" ");
}

/** Lines of 100 bytes, each with a key of its own, in no order. */
function records() {
  const next = generator();
  let count = 0;
  const filler = () =>
    next(2 ** 31)
      .toString(36)
      .padStart(8, "-");
  return () =>
    `${(Math.imul(++count, 2654435761) >>> 0).toString(36).padStart(7, "0").split("").reverse().join("")}key ${filler().repeat(11)}`;
}

const joined = (separator) => () => {
  const request = requests();
  return () => Object.values(request()).join(separator);
};

const INPUTS = {
  "requests.log": { lines: joined(" ") },
  "requests.csv": { lines: joined(",") },
  "requests.json": {
    lines() {
      const request = requests();
      return () => JSON.stringify(request());
    },
  },
  "prose.txt": { lines: prose },
  "records.txt": { lines: records },
  "users.txt": {
    count: USERS,
    lines() {
      let user = 0;
      return () => `u${user} country-${user++ % 200}`;
    },
  },
  "three-lines.txt": { count: 3, lines: joined(" ") },
};

/** The path of an input of `scale` gigabytes. */
export function input(name, scale) {
  const { lines, count } = INPUTS[name];
  const path = join(DATA_FOLDER, count ? name : `${scale}gb-${name}`);
  if (existsSync(path)) return path;
  console.error(`Generating ${path}`);
  mkdirSync(DATA_FOLDER, { recursive: true });
  const file = openSync(`${path}.unfinished`, "w");
  const nextLine = lines();
  for (let bytes = 0, written = 0; count ? written < count : bytes < scale * GB;) {
    const batch = Array.from({ length: Math.min(1000, (count ?? Infinity) - written) }, nextLine);
    bytes += writeSync(file, `${batch.join("\n")}\n`);
    written += batch.length;
  }
  closeSync(file);
  renameSync(`${path}.unfinished`, path);
  return path;
}
