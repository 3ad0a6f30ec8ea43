import { type AnyNode, type ImportDeclaration, type Pattern, tokTypes, type VariableDeclaration } from "acorn";
import type { ParsedEntry } from "./parse-entry.js";

/** What rewritten code calls, besides the user's own names. */
export const BIND_IMPORTS = "$kindling$bind";
export const IMPORT_META = "$kindling$meta";

/** The body of an async function in which top-level declarations have become assignments to the shell's variables. */
export interface RewrittenEntry {
  readonly body: string;
  readonly declared: readonly string[];
  readonly loadsModules: boolean;
}

/** A local name, and the export that it stands for; null for the whole module. */
export type ImportBinding = readonly [local: string, exported: string | null];

type Edit = readonly [start: number, end: number, text: string];

function namesIn(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern.name];
    case "ObjectPattern":
      return pattern.properties.flatMap((each) => namesIn(each.type === "Property" ? each.value : each));
    case "ArrayPattern":
      return pattern.elements.flatMap(namesIn);
    case "AssignmentPattern":
      return namesIn(pattern.left);
    case "RestElement":
      return namesIn(pattern.argument);
    default:
      return [];
  }
}

function bindingsOf({ specifiers }: ImportDeclaration): ImportBinding[] {
  return specifiers.map((each) => {
    if (each.type !== "ImportSpecifier")
      return [each.local.name, each.type === "ImportDefaultSpecifier" ? "default" : null];
    return [each.local.name, each.imported.type === "Identifier" ? each.imported.name : String(each.imported.value)];
  });
}

class Rewriter {
  readonly edits: Edit[] = [];
  readonly declared: string[] = [];

  constructor(private readonly code: string) {}

  statement(node: AnyNode, isLast: boolean): void {
    switch (node.type) {
      case "VariableDeclaration":
        return this.variables(node);
      case "FunctionDeclaration":
      case "ClassDeclaration":
        if (!node.id) return this.wrap(node.start, node.end, "void ", ";");
        this.declared.push(node.id.name);
        return this.wrap(node.start, node.end, `${node.id.name} = `, ";");
      case "ImportDeclaration":
        return this.imports(node);
      case "ExportNamedDeclaration":
      case "ExportDefaultDeclaration":
        this.replace(node.start, node.declaration?.start ?? node.end, ";");
        return node.declaration ? this.statement(node.declaration, false) : undefined;
      case "ExportAllDeclaration":
        return this.replace(node.start, node.end, ";");
      case "ExpressionStatement":
        // An assignment keeps its promise. Any other expression is awaited, so that actions run in order.
        if (node.expression.type === "AssignmentExpression") return;
        return this.wrap(node.start, this.endOf(node), isLast ? "return (" : "await (", ");");
    }
  }

  /** Keeps the line breaks, so that stacks name the lines that were typed. */
  replace(start: number, end: number, text: string): void {
    this.edits.push([start, end, text + this.code.slice(start, end).replace(/[^\n]/g, "")]);
  }

  private variables(node: VariableDeclaration): void {
    this.replace(node.start, node.declarations[0].start, "void (");
    for (const { id, init, end } of node.declarations) {
      this.declared.push(...namesIn(id));
      if (!init) this.replace(end, end, " = undefined");
    }
    this.replace(this.endOf(node), node.end, ");");
  }

  private imports(node: ImportDeclaration): void {
    const options = node.attributes.map(({ start, end }) => this.code.slice(start, end)).join();
    const module = `await import(${node.source.raw}${options && `, { with: { ${options} } }`})`;
    this.replace(
      node.start,
      node.end,
      `${BIND_IMPORTS}(${module}, ${node.source.raw}, ${JSON.stringify(bindingsOf(node))});`,
    );
  }

  private wrap(start: number, end: number, before: string, after: string): void {
    this.edits.push([start, start, before], [end, end, after]);
  }

  /** Where a statement ends, without its semicolon. */
  private endOf({ end }: AnyNode): number {
    return this.code[end - 1] === ";" ? end - 1 : end;
  }
}

export function rewriteEntry({ code, program, tokens }: ParsedEntry): RewrittenEntry {
  const rewriter = new Rewriter(code);
  const statements = program.body.filter(({ type }) => type !== "EmptyStatement");
  for (const node of statements) rewriter.statement(node, node === statements.at(-1));
  let loadsModules = false;
  for (const [position, { type, start, end }] of tokens.entries()) {
    loadsModules ||= type === tokTypes._import || code.slice(start, end) === "require";
    const isMeta = type === tokTypes._import && tokens[position + 1].type === tokTypes.dot;
    if (isMeta) rewriter.replace(start, tokens[position + 2].end, IMPORT_META);
  }
  let body = "";
  let copied = 0;
  for (const [start, end, text] of rewriter.edits.toSorted((a, b) => a[0] - b[0])) {
    body += code.slice(copied, start) + text;
    copied = end;
  }
  return { body: body + code.slice(copied), declared: rewriter.declared, loadsModules };
}
