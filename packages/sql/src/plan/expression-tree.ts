import { simpleString } from "../types/type-name.js";
import type { Value } from "../types/value.js";
import { type AggregateCall, type Attribute, type Expression, newId, type WindowCall } from "./expression.js";

const NO_CHILDREN: readonly Expression[] = [];

export function childrenOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "attribute":
    case "literal":
    case "variable":
    case "outer":
      return NO_CHILDREN;
    case "cast":
      return [expression.child];
    case "lambda":
      return [expression.body];
    case "aggregate":
      return expression.filter ? [...expression.args, expression.filter] : expression.args;
    case "subquery":
      return [...expression.args, ...expression.outer];
    case "window":
      return [
        ...childrenOf(expression.function),
        ...expression.partitionBy,
        ...expression.orderBy.map((order) => order.expression),
      ];
    default:
      return expression.args;
  }
}

/** Replaces each child, in the order of `childrenOf`. Gives the same object when nothing changes. */
export function mapChildren<E extends Expression>(expression: E, replace: (child: Expression) => Expression): E;
export function mapChildren(expression: Expression, replace: (child: Expression) => Expression): Expression {
  const before = childrenOf(expression);
  let after: Expression[] | undefined;
  for (let i = 0; i < before.length; i++) {
    const child = replace(before[i]);
    if (child !== before[i]) (after ??= [...before])[i] = child;
  }
  return after ? withChildren(expression, after) : expression;
}

/** A child that may now be null makes its parent nullable too, as when a column moves above an outer join. */
function withChildren(expression: Expression, children: readonly Expression[]): Expression {
  const before = childrenOf(expression);
  const nullable = expression.nullable || children.some((child, i) => child.nullable && !before[i].nullable);
  switch (expression.kind) {
    case "cast":
      return { ...expression, child: children[0], nullable };
    case "lambda":
      return { ...expression, body: children[0], nullable };
    case "call":
      return { ...expression, args: children, nullable };
    case "udf":
    case "generator":
    case "window-function":
      return { ...expression, args: children };
    case "aggregate":
      return expression.filter
        ? { ...expression, args: children.slice(0, -1), filter: children[children.length - 1] }
        : { ...expression, args: children };
    case "subquery": {
      const count = expression.args.length;
      return { ...expression, args: children.slice(0, count), outer: children.slice(count) };
    }
    case "window": {
      const keysStart = childrenOf(expression.function).length;
      const orderStart = keysStart + expression.partitionBy.length;
      return {
        ...expression,
        function: withChildren(expression.function, children.slice(0, keysStart)) as AggregateCall | WindowCall,
        partitionBy: children.slice(keysStart, orderStart),
        orderBy: expression.orderBy.map((order, i) => ({ ...order, expression: children[orderStart + i] })),
      };
    }
    default:
      return expression;
  }
}

/** Rewrites children before their parent. */
export function transformUp(expression: Expression, rule: (node: Expression) => Expression): Expression {
  const visit = (node: Expression): Expression => rule(mapChildren(node, visit));
  return visit(expression);
}

/** Rewrites from the top. A node that `rule` replaces is not entered; `undefined` means to look inside. */
export function replaceDown(expression: Expression, rule: (node: Expression) => Expression | undefined): Expression {
  const visit = (node: Expression): Expression => rule(node) ?? mapChildren(node, visit);
  return visit(expression);
}

/** The first node for which `test` holds, parents first and from left to right. */
export function findNode(expression: Expression, test: (node: Expression) => boolean): Expression | undefined {
  const pending = [expression];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (test(node)) return node;
    const children = childrenOf(node);
    for (let i = children.length - 1; i >= 0; i--) pending.push(children[i]);
  }
  return undefined;
}

export function someNode(expression: Expression, test: (node: Expression) => boolean): boolean {
  return findNode(expression, test) !== undefined;
}

/** Every node of a kind, parents first. */
export function nodesOfKind<K extends Expression["kind"]>(
  expression: Expression,
  kind: K,
): Extract<Expression, { kind: K }>[] {
  const found: Expression[] = [];
  findNode(expression, (node) => {
    if (node.kind === kind) found.push(node);
    return false;
  });
  return found as Extract<Expression, { kind: K }>[];
}

/** The attributes that the expressions read, by id. */
export function referencesOf(expressions: Iterable<Expression>): Map<number, Attribute> {
  const references = new Map<number, Attribute>();
  for (const expression of expressions) {
    for (const found of nodesOfKind(expression, "attribute")) references.set(found.id, found);
  }
  return references;
}

const identities = new WeakMap<object, number>();

function identityOf(object: object): number {
  let id = identities.get(object);
  if (id === undefined) identities.set(object, (id = newId()));
  return id;
}

function valueKey(value: Value): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (value !== null && typeof value === "object") return `[${Array.from<Value, string>(value, valueKey).join()}]`;
  return Object.is(value, -0) ? "-0" : String(value);
}

/** A text that is equal for expressions that are the same but for names, nullability and lambda variables. */
export function expressionKey(expression: Expression, variables: readonly number[] = []): string {
  if (expression.kind === "lambda") {
    return `λ(${expressionKey(expression.body, [...variables, ...expression.parameters.map(({ id }) => id)])})`;
  }
  let key = `${nodeKey(expression, variables)}(`;
  for (const child of childrenOf(expression)) key += `${expressionKey(child, variables)},`;
  return `${key})`;
}

function nodeKey(node: Expression, variables: readonly number[]): string {
  switch (node.kind) {
    case "attribute":
      return `#${node.id}`;
    case "outer":
      return `outer#${node.attribute.id}`;
    case "variable":
      return variables.includes(node.id) ? `$${variables.indexOf(node.id)}` : `#${node.id}`;
    case "literal":
      return `${valueKey(node.value)}:${simpleString(node.type)}`;
    case "cast":
      return `${node.mode}:${simpleString(node.type)}`;
    case "udf":
      return `udf#${identityOf(node.run)}:${simpleString(node.type)}`;
    case "subquery":
      return `${node.form}#${identityOf(node.plan)}`;
    case "aggregate":
      return `${node.name}:${node.distinct}:${node.ignoreNulls ?? false}:${node.args.length}`;
    case "window-function":
      return `${node.name}:${node.ignoreNulls ?? false}`;
    case "window": {
      const { unit, start, end } = node.frame;
      const bounds = [start, end].map((bound) => bound.kind + ("offset" in bound ? nodeKey(bound.offset, []) : ""));
      const orders = node.orderBy.map(({ ascending, nullsFirst }) => `${ascending}/${nullsFirst}`);
      return `${nodeKey(node.function, variables)} over ${node.partitionBy.length} ${orders} ${unit} ${bounds}`;
    }
    case "lambda":
      return "λ";
    default:
      return node.name;
  }
}

export function sameExpression(a: Expression, b: Expression): boolean {
  return a === b || (a.kind === b.kind && expressionKey(a) === expressionKey(b));
}
