import { internalError } from "#storage";
import { splitJoinCondition } from "../optimizer/join-condition.js";
import type { Estimator } from "../optimizer/estimator.js";
import { hintOf, type SubqueryJoin } from "../optimizer/subquery-join.js";
import { type Attribute, joinOperands } from "../plan/expression.js";
import {
  type Limit,
  type LogicalPlan,
  outputOf,
  type Project,
  type Repartition,
  type Scan,
  type Sort,
} from "../plan/logical-plan.js";
import type { SqlConfig } from "../types/sql-config.js";
import { KeyColumns } from "./key-columns.js";
import { type JoinSide, type Partitioning, physical, type PhysicalPlan, type PlannedStep } from "./physical-plan.js";
import { planWindow } from "./plan-window.js";

/** Above this, keeping the best rows of each partition in memory is no better than sorting. */
const MAX_TOP_ROWS = 50_000;

/** Chooses the operators for an optimized plan. */
export class Planner {
  constructor(
    private readonly estimator: Estimator,
    private readonly config: SqlConfig,
  ) {}

  plan(plan: LogicalPlan): PhysicalPlan {
    switch (plan.kind) {
      case "scan":
        return scan(plan, plan.output);
      case "values":
        return physical({ kind: "values", rows: plan.rows }, [], plan.output);
      case "project":
        return this.project(plan);
      case "filter":
        return this.step(plan, { kind: "filter", condition: plan.condition });
      case "expand":
        return this.step(plan, { kind: "expand", projections: plan.projections, output: plan.output });
      case "generate":
        return this.step(plan, { kind: "generate", generator: plan.generator, generated: plan.generated });
      case "sample": {
        const { input, ...sample } = plan;
        return this.step(plan, sample);
      }
      case "aggregate": {
        const keys = plan.keys.map((key) => key.expression);
        const aggregation = { keys, aggregates: plan.aggregates.map((call) => call.expression) };
        return physical({ kind: "aggregate", aggregation }, [this.plan(plan.input)], outputOf(plan));
      }
      case "window":
        return planWindow(plan, this.plan(plan.input), this.config);
      case "join":
        return this.join(plan, outputOf(plan));
      case "union":
        return physical(
          { kind: "union" },
          plan.inputs.map((input) => this.plan(input)),
          plan.output,
        );
      case "sort":
        return this.sort(plan);
      case "limit":
        return this.limit(plan);
      case "repartition":
        return this.repartition(plan);
      case "hint":
        return this.plan(plan.input);
      case "setOperation":
      case "deduplicate":
        throw internalError(`The optimizer left a ${plan.kind} in the plan`);
    }
  }

  private step(plan: LogicalPlan & { input: LogicalPlan }, step: PlannedStep): PhysicalPlan {
    return physical({ kind: "step", step }, [this.plan(plan.input)], outputOf(plan));
  }

  /** One that only picks columns becomes part of the scan or the join below it. */
  private project(plan: Project): PhysicalPlan {
    const { input } = plan;
    const columns = plan.columns.filter(
      ({ attribute, expression }) => expression.kind !== "attribute" || expression.id !== attribute.id,
    );
    const output = outputOf(plan);
    if (columns.length === 0 && new Set(output.map(({ id }) => id)).size === output.length) {
      if (input.kind === "scan") return scan(input, output);
      if (input.kind === "join") return this.join(input, output);
    }
    return this.step(plan, { kind: "project", columns });
  }

  private join(plan: SubqueryJoin, output: readonly Attribute[]): PhysicalPlan {
    const { equalities, others } = splitJoinCondition(plan);
    const [left, right] = [new KeyColumns(), new KeyColumns()];
    const keys = equalities.map((key) => ({
      columns: [left.column(key.left), right.column(key.right)] as const,
      nullSafe: key.nullSafe,
    }));
    const side = (input: LogicalPlan): JoinSide => ({
      hint: hintOf(input),
      bytes: this.estimator.bytes(input),
      scannedBytes: this.estimator.scannedBytes(input),
    });
    const condition = others.length > 0 ? joinOperands("and", others) : undefined;
    return physical(
      {
        kind: "join",
        type: plan.type,
        matches: plan.matches,
        keys,
        condition,
        sides: [side(plan.left), side(plan.right)],
      },
      [left.addTo(this.plan(plan.left)), right.addTo(this.plan(plan.right))],
      output,
    );
  }

  private sort(plan: Sort, count?: number): PhysicalPlan {
    const columns = new KeyColumns();
    const order = columns.order(plan.order);
    let input = columns.addTo(this.plan(plan.input));
    if (count !== undefined) input = exchange(physical({ kind: "sort", order, count }, [input]), { kind: "single" });
    else if (plan.global) input = exchange(input, { kind: "range", order });
    return physical({ kind: "sort", order, count }, [input], outputOf(plan));
  }

  private limit({ input, limit, offset }: Limit): PhysicalPlan {
    const isTop = input.kind === "sort" && input.global && limit + offset <= MAX_TOP_ROWS;
    const rows = isTop ? this.sort(input, limit + offset) : this.plan(input);
    return isTop && offset === 0 ? rows : physical({ kind: "limit", limit, offset }, [rows]);
  }

  private repartition(plan: Repartition): PhysicalPlan {
    const { method, count } = plan;
    const input = this.plan(plan.input);
    if (method === "coalesce") return physical({ kind: "coalesce", count: count ?? 1 }, [input]);
    if (plan.keys.length === 0) return exchange(input, { kind: "roundRobin", count });
    const columns = new KeyColumns();
    const order = columns.order(plan.keys);
    const partitioning: Partitioning =
      method === "range"
        ? { kind: "range", order, count }
        : { kind: "hash", keys: order.map((key) => key.expression), count };
    return physical({ kind: "exchange", partitioning }, [columns.addTo(input)], input.output);
  }
}

function scan({ relation, output: attributes }: Scan, output: readonly Attribute[]): PhysicalPlan {
  return physical({ kind: "scan", relation, attributes }, [], output);
}

function exchange(input: PhysicalPlan, partitioning: Partitioning): PhysicalPlan {
  return physical({ kind: "exchange", partitioning }, [input]);
}
