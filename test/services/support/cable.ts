import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { onTestFinished } from "vitest";

/** A TCP relay to a loopback port. Once cut it drops all bytes and closes nothing, as a broken network does. */
export async function cableTo(port: number) {
  const sockets = new Set<Socket>();
  let isCut = false;
  const join = (from: Socket, to: Socket) => {
    sockets.add(from.setNoDelay());
    from.on("data", (bytes) => isCut || to.write(bytes));
    from.on("error", () => undefined).on("close", () => isCut || to.destroy());
  };
  const server = createServer((near) => {
    const far = connect(port, "127.0.0.1");
    join(near, far);
    join(far, near);
  });
  const mend = () => {
    isCut = false;
    for (const socket of sockets) socket.destroy();
  };
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => (mend(), void server.close()));
  return { port: (server.address() as AddressInfo).port, cut: () => void (isCut = true), mend };
}
