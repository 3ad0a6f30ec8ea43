// Writes the public API, as the built declarations state it, to docs/api-report.txt. With --check it only compares.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const TYPES = pathOf("../dist/types/").replaceAll("\\", "/");
const REPORT = pathOf("../docs/api-report.txt");
const NAMED_TYPE = ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias | ts.SymbolFlags.Enum;

const program = ts.createProgram([`${TYPES}index.d.ts`], { module: ts.ModuleKind.NodeNext, strict: true });
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const isOwn = (node) => node.getSourceFile().fileName.startsWith(TYPES);
const isPublic = (member) =>
  !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier) &&
  !(member.name && ts.isPrivateIdentifier(member.name));

/** Leaves out what moving a file would change. */
const tidy = (text) => text.replace(/import\("[^"]*"[^)]*\)\./g, "").replace(/^(export )?(declare )?/, "");
const textOf = (node) => tidy(printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()));

/** The types that signatures name are part of the API, whether or not they are exported. */
const mentioned = new Set();

function note(symbol) {
  if (symbol && symbol.flags & NAMED_TYPE && symbol.declarations.some(isOwn)) mentioned.add(symbol);
}

function noteMentions(node) {
  const found = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
  if (found) note(resolved(found));
  ts.forEachChild(node, noteMentions);
}

/** The type of a value such as `functions` is computed, so its members are listed as the checker sees them. */
function describeValue(name, symbol) {
  const type = checker.getTypeOfSymbol(symbol);
  const text = (of) => tidy(checker.typeToString(of, undefined, ts.TypeFormatFlags.NoTruncation));
  const members = type.getProperties();
  if (!(type.isIntersection() || type.objectFlags & ts.ObjectFlags.Mapped) || type.getCallSignatures().length > 0) {
    symbol.declarations.filter(ts.isVariableDeclaration).forEach(noteMentions);
    return `const ${name}: ${text(type)};`;
  }
  const lines = members.map((member) => {
    const memberType = checker.getTypeOfSymbol(member);
    note(memberType.aliasSymbol ?? memberType.symbol);
    return `    ${member.name}: ${text(memberType)};`;
  });
  return `const ${name}: {\n${lines.sort().join("\n")}\n};`;
}

function describeDeclaration(node) {
  if (!ts.isClassDeclaration(node)) return (noteMentions(node), textOf(node));
  const members = node.members.filter(isPublic);
  [...(node.typeParameters ?? []), ...(node.heritageClauses ?? []), ...members].forEach(noteMentions);
  const { modifiers, name, typeParameters, heritageClauses } = node;
  const shown = ts.factory.updateClassDeclaration(node, modifiers, name, typeParameters, heritageClauses, members);
  return tidy(printer.printNode(ts.EmitHint.Unspecified, shown, node.getSourceFile()));
}

function describe(name, symbol) {
  const declarations = symbol.declarations.filter((node) => !ts.isVariableDeclaration(node));
  const value = symbol.flags & ts.SymbolFlags.Variable ? [describeValue(name, symbol)] : [];
  return `## ${name}\n${[...value, ...declarations.map(describeDeclaration)].join("\n")}\n`;
}

function report() {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(`${TYPES}index.d.ts`)));
  const exports = exported.map((symbol) => describe(symbol.name, resolved(symbol)));
  const known = new Set(exported.map(resolved));
  const others = [];
  // The set grows while it is read.
  for (const symbol of mentioned) if (!known.has(symbol)) others.push(describe(symbol.name, symbol));
  return [
    "The public API of kindling. `npm run api:report` writes this file, and `npm run api:check` compares it.\n",
    "# Exports\n",
    ...exports.sort(),
    "# Types that the exports name\n",
    ...others.sort(),
  ].join("\n");
}

const current = report();
const pinned = existsSync(REPORT) ? readFileSync(REPORT, "utf8") : "";
if (!process.argv.includes("--check")) writeFileSync(REPORT, current);
else if (current !== pinned) {
  const onlyIn = (text, other, sign) => {
    const lines = new Set(other.split("\n"));
    return text.split("\n").flatMap((line) => (lines.has(line) ? [] : `${sign} ${line}`));
  };
  const changes = [...onlyIn(pinned, current, "-"), ...onlyIn(current, pinned, "+")];
  console.error([...changes, "The public API has changed. If that is meant, run npm run api:report."].join("\n"));
  process.exitCode = 1;
}
