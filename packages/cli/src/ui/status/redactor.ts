import { Recent } from "./recent.js";

const HIDDEN = "[hidden]";
const WORDS = String.raw`secret|passw(?:or)?d|passphrase|pwd|token|credential|authorization|signature|(?:access|api|private|account|encryption)[._-]?key`;
const SECRET_KEY = new RegExp(WORDS, "i");
/** A name that holds one of the words, with the `#3` of a column in a plan. JSON's "Unexpected token" is no secret. */
const NAME = String.raw`(?<!unexpected )(?:${WORDS}|\bsig\b)[\w.#-]{0,40}["'\x60]?`;
/** The closing quote may be missing, since long text is cut first. */
const QUOTED = String.raw`'(?:[^'\\]|\\.|'')*'?|"(?:[^"\\]|\\.)*"?`;
const NAMED_LITERAL = new RegExp(String.raw`(${NAME}(?:\s{0,8}(?:[=:]=?=?|<=>|=>|,)\s{0,8}|\s{1,8}))(${QUOTED})`, "gi");

const PATTERNS: readonly (readonly [RegExp, string])[] = [
  [/(:\/\/[^\s:/@'"]{0,256}:)(?!\d{1,5}\/)[^\s'"]{1,256}@/g, `$1${HIDDEN}@`],
  [/\b(Bearer|Basic) [\w.~+/=-]{12,}/g, `$1 ${HIDDEN}`],
  [/\bA[KS]IA[A-Z0-9]{16}\b/g, HIDDEN],
  [NAMED_LITERAL, `$1'${HIDDEN}'`],
  [new RegExp(String.raw`(${NAME}=)[^\s&;,'")]+`, "gi"), `$1${HIDDEN}`],
];

/** Shorter values would be found by chance in other text. */
const MIN_SECRET_LENGTH = 6;
const MAX_LEARNT = 100;

/** Hides secrets in text before it is kept: those that the settings hold, and whatever looks like one. */
export class Redactor {
  private readonly known: readonly string[];
  private readonly learnt = new Recent<string, true>(MAX_LEARNT);

  constructor(settings: ReadonlyMap<string, string>) {
    const values = [...settings].flatMap(([key, value]) =>
      SECRET_KEY.test(key) ? [value] : (/:\/\/[^:/]*:(.+)@/.exec(value)?.slice(1) ?? []),
    );
    this.known = values.filter(({ length }) => length >= MIN_SECRET_LENGTH).sort((a, b) => b.length - a.length);
  }

  /** Remembers a statement's secret literals, because its plan may show them without the names that gave them away. */
  learn(sql: string): void {
    for (const [, , literal] of sql.matchAll(NAMED_LITERAL)) this.learnt.add(`'${literal.slice(1, -1)}'`, true);
  }

  /** Also cuts the text to about `limit` characters. */
  text(text: string, limit = 300): string {
    let withoutKnown = text;
    for (const secret of this.known) withoutKnown = withoutKnown.replaceAll(secret, HIDDEN);
    for (const literal of this.learnt.keys()) withoutKnown = withoutKnown.replaceAll(literal, `'${HIDDEN}'`);
    // The margin lets a pattern see the end of a secret that starts before the limit.
    const safe = PATTERNS.reduce((left, [find, put]) => left.replace(find, put), withoutKnown.slice(0, limit + 600));
    if (safe.length <= limit && withoutKnown.length <= limit + 600) return safe;
    // A copy, because a slice would keep the whole of the long string alive.
    return Buffer.from(`${safe.slice(0, limit)}…`).toString();
  }

  setting(key: string, value: string): string {
    return SECRET_KEY.test(key) ? HIDDEN : this.text(value, 2000);
  }
}
