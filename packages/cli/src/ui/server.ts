import { once } from "node:events";
import { createServer, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { type Page, pageOf } from "./page-html.js";
import type { StatusStore } from "./status/status-store.js";

const HOST = "127.0.0.1";
const PORTS_TRIED = 100;
const IDLE_MS = 5000;
/** Any port will do, for the sake of tunnels. Any other name may be a web site's, pointed at this machine. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

type Answer = readonly [status: number, type: string, body: string];

/** Serves the page and its documents on the loopback address. It only reads, and never keeps the process alive. */
export class UiServer {
  private readonly server: Server;
  private page: Page | undefined;
  private closed = false;

  constructor(private readonly store: StatusStore) {
    this.server = createServer((request, response) => {
      const [status, type, body] = this.answerSafely(request);
      response.writeHead(status, {
        "Content-Type": `${type}; charset=utf-8`,
        "Content-Security-Policy": `${this.page?.policy ?? "default-src 'none'"}; frame-ancestors 'none'`,
        "Cross-Origin-Resource-Policy": "same-origin",
        "X-Content-Type-Options": "nosniff",
        "Cache-Control": "no-store",
        Allow: "GET, HEAD",
      });
      response.end(body);
    });
    // The timeout ends a write that nobody reads, which would hold the process although its socket does not.
    this.server.setTimeout(IDLE_MS).on("connection", (socket) => socket.unref());
    this.server.unref();
  }

  /** Gives the URL, on `first` or the next free port, or nothing if the server was closed meanwhile. */
  async listen(first: number): Promise<string | undefined> {
    for (let port = first; !this.closed; port++) {
      try {
        await once(this.server.listen(port, HOST), "listening");
        if (!this.closed) return `http://${HOST}:${(this.server.address() as AddressInfo).port}`;
        this.close();
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE" || port - first >= PORTS_TRIED) throw error;
      }
    }
    return undefined;
  }

  close(): void {
    this.closed = true;
    if (this.server.listening) this.server.close().closeAllConnections();
  }

  /** Nothing that goes wrong here may end the user's job. */
  private answerSafely(request: IncomingMessage): Answer {
    try {
      return this.answer(request);
    } catch (error) {
      return [500, "text/plain", String(error)];
    }
  }

  private answer({ method, url = "", headers }: IncomingMessage): Answer {
    if (!OWN_HOST.test(headers.host ?? "")) return [403, "text/plain", `Open this page as ${HOST} or localhost.`];
    if (method !== "GET" && method !== "HEAD") return [405, "text/plain", "The UI only reads."];
    const [path] = url.split("?");
    if (path === "/") return [200, "text/html", (this.page ??= pageOf()).html];
    const document = path.startsWith("/api/") && this.store.document(path.slice("/api/".length));
    return document ? [200, "application/json", JSON.stringify(document)] : [404, "text/plain", "Not found."];
  }
}
