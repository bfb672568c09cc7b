// GDB's socket. The machine stops under any depth of calls, so a worker keeps the socket and this thread blocks on it.

import { once } from "node:events";
import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import { type GdbLine, GdbStub } from "../../roms-free/host/entries/debugging.ts";
import { InputError } from "../../roms-free/host/entries/media.ts";
import { LOOPBACK } from "../command.ts";
import { FAILED, note } from "../terminal.ts";

const [ARRIVED, SENT] = [0, 1];
/** Milliseconds that the last packet has to leave in. */
const LAST_WORDS = 1000;

/** Takes one connection. Null says that it has closed. */
const SOCKET_THREAD = `
const { parentPort, workerData: { port, line, counts } } = require("node:worker_threads");
const count = (index) => { Atomics.add(counts, index, 1); Atomics.notify(counts, index); };
const pass = (text) => { line.postMessage(text); count(${ARRIVED}); };
const server = require("node:net").createServer({ noDelay: true }, (socket) => {
  server.close();
  socket.setEncoding("latin1").on("data", pass).on("error", () => {}).on("close", () => pass(null));
  line.on("message", (text) => socket.write(text, "latin1", () => count(${SENT})));
});
server.maxConnections = 1;
server.on("error", ({ code }) => parentPort.postMessage(code));
server.listen(port, "${LOOPBACK}", () => parentPort.postMessage(server.address().port));
`;

/** Listens, and says where. The stub waits for GDB when it is given its first machine. */
export async function listenForGdb(port: number): Promise<GdbStub> {
  const { port1: own, port2: theirs } = new MessageChannel();
  const counts = new Int32Array(new SharedArrayBuffer(8));
  const worker = new Worker(SOCKET_THREAD, {
    eval: true,
    execArgv: [],
    workerData: { port, line: theirs, counts },
    transferList: [theirs],
  });
  const [listening] = await once(worker, "message");
  worker.unref();
  if (typeof listening !== "number") {
    throw new InputError(
      `port ${port} ${listening === "EADDRINUSE" ? "is in use" : "cannot be opened"}; give --gdb another`,
    );
  }
  note(`waiting for GDB: target remote ${LOOPBACK}:${listening}`);

  let closed = false;
  let written = 0;
  const line: GdbLine = {
    read(wait): string | undefined {
      while (!closed) {
        const arrived = Atomics.load(counts, ARRIVED);
        const text: string | null | undefined = receiveMessageOnPort(own)?.message;
        closed = text === null;
        if (text || (!wait && !closed)) return text ?? "";
        if (!closed) Atomics.wait(counts, ARRIVED, arrived);
      }
      return undefined;
    },
    write(text): void {
      own.postMessage(text);
      written++;
    },
  };
  const stub = new GdbStub(line, () => {
    note("GDB ended the run");
    return process.exit(FAILED);
  });
  process.once("exit", (status) => {
    stub.end(status);
    for (let sent = Atomics.load(counts, SENT); sent < written; sent = Atomics.load(counts, SENT)) {
      if (Atomics.wait(counts, SENT, sent, LAST_WORDS) === "timed-out") break;
    }
  });
  return stub;
}
