import { render, type VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Overview } from "../documents.js";
import { Absent } from "./parts/summary.js";
import "./styles/frame.css";
import "./styles/parts.css";
import "./styles/pictures.css";
import { isReport, useDocument } from "./use-document.js";
import { Job } from "./views/job.js";
import { Jobs, Queries, Stages } from "./views/lists.js";
import { Query } from "./views/query.js";
import { Environment, Executors, Storage } from "./views/resources.js";
import { Stage } from "./views/stage.js";

const TABS = [
  { path: "jobs", title: "Jobs", List: Jobs, Detail: Job },
  { path: "stages", title: "Stages", List: Stages, Detail: Stage },
  { path: "queries", title: "SQL", List: Queries, Detail: Query },
  { path: "storage", title: "Storage", List: Storage },
  { path: "executors", title: "Executors", List: Executors },
  { path: "environment", title: "Environment", List: Environment },
];

function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

function App(): VNode {
  const [route, setRoute] = useState(location.hash);
  const main = useRef<HTMLElement>(null);
  const { data: overview, state } = useDocument<Overview>("overview");
  useEffect(() => {
    addEventListener("hashchange", () => {
      setRoute(location.hash);
      // As on a page that has loaded, the reader starts at the top, and Tab leads into the content.
      main.current?.focus({ preventScroll: true });
      scrollTo(0, 0);
    });
    setRoute(location.hash);
  }, []);
  const [, path, id] = /^#\/(\w+)(?:\/(\d+))?$/.exec(route) ?? [];
  const current = TABS.find((tab) => tab.path === path) ?? TABS[0];
  const { title, List, Detail } = current;
  useEffect(() => void (document.title = `${title} · ${overview?.name ?? "Kindling"}`), [title, overview?.name]);
  const isLive = !isReport && state !== "offline";
  return (
    <>
      <header>
        <span class="brand">
          <svg viewBox="0 0 16 20" aria-hidden="true">
            <path d="M8 0c1 5 8 7 8 13a8 7 0 0 1-16 0c0-3 2-5 3-6 0 2 1 3 2 3 0-4 0-7 3-10z" />
          </svg>
          Kindling
        </span>
        <nav aria-label="Sections">
          {TABS.map((tab) => (
            <a href={`#/${tab.path}`} aria-current={tab === current ? "page" : undefined}>
              {tab.title}
            </a>
          ))}
        </nav>
        <span class="application">
          {overview?.name} <span class="muted">{overview?.master}</span>
        </span>
        <span class={`badge ${isLive ? "succeeded" : ""}`} role="status">
          {isReport ? `report of ${new Date(overview?.now ?? 0).toLocaleString("en-GB")}` : isLive ? "live" : "ended"}
        </span>
        <button onClick={switchTheme} aria-label="Switch between light and dark" class="theme" />
      </header>
      <main ref={main} tabIndex={-1}>
        {!overview ? (
          <Absent state={state} />
        ) : Detail && id ? (
          <Detail key={route} id={id} now={overview.now} />
        ) : (
          <List {...overview} />
        )}
      </main>
    </>
  );
}

render(<App />, document.body.appendChild(document.createElement("div")));
