import { graphlib, layout } from "@dagrejs/dagre";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";

export interface Box {
  readonly id: number;
  readonly height: number;
  readonly content: VNode;
}

export interface Arrow {
  readonly from: number;
  readonly to: number;
  readonly label: string;
}

interface Props {
  readonly name: string;
  readonly direction: "LR" | "BT";
  readonly width: number;
  readonly boxes: readonly Box[];
  readonly arrows: readonly Arrow[];
}

type Point = { readonly x: number; readonly y: number };

function arrange({ direction, width, boxes, arrows }: Props) {
  const graph = new graphlib.Graph();
  graph.setGraph({ rankdir: direction, nodesep: 20, ranksep: 24, marginx: 18, marginy: 18 });
  for (const { id, height } of boxes) graph.setNode(String(id), { width, height });
  for (const { from, to } of arrows) graph.setEdge(String(from), String(to), { width: 64, height: 18, labelpos: "c" });
  layout(graph);
  return graph;
}

function curve(points: readonly Point[]): string {
  const [first, ...rest] = points;
  const bends = rest.map(({ x, y }, i) => {
    const next = rest[i + 1];
    return next ? `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}` : `L${x},${y}`;
  });
  return `M${first.x},${first.y}${bends.join("")}`;
}

/** Boxes and arrows. They are laid out again only when the shape changes, and not with every new count. */
export function Graph(props: Props): VNode {
  const { name, width, boxes, arrows } = props;
  const shape = JSON.stringify([boxes.map(({ id, height }) => [id, height]), arrows.map(({ from, to }) => [from, to])]);
  const graph = useMemo(() => arrange(props), [shape]);
  const size = graph.graph();
  return (
    <div class="card scroll graph" role="group" aria-label={name} tabIndex={0}>
      <div style={{ width: `${size.width}px`, height: `${size.height}px` }}>
        <svg width={size.width} height={size.height} aria-hidden="true">
          <marker id={`head-${props.direction}`} markerWidth="6" markerHeight="6" refX="6" refY="3" orient="auto">
            <polygon points="0,0 6,3 0,6" />
          </marker>
          {arrows.map(({ from, to, label }) => {
            const { points, x, y } = graph.edge(String(from), String(to));
            return (
              <g>
                <path d={curve(points)} marker-end={`url(#head-${props.direction})`} />
                <text x={x} y={y - 9}>
                  {label}
                </text>
              </g>
            );
          })}
        </svg>
        {boxes.map(({ id, height, content }) => {
          const { x, y } = graph.node(String(id));
          const [left, top] = [`${x - width / 2}px`, `${y - height / 2}px`];
          return (
            <div key={id} class="place" style={{ left, top, width: `${width}px`, height: `${height}px` }}>
              {content}
            </div>
          );
        })}
      </div>
    </div>
  );
}
