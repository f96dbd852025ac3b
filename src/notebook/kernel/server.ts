/** A kernel's five sockets, by Jupyter's messaging specification 5.3. */
import { Publisher, Reply, Router } from "zeromq";
import { messageOf } from "../../files/input-error.js";
import { decode, encode, type Connection, type Message } from "./wire.js";

type Json = Record<string, unknown>;

/** Sends an output or a status to every front end. */
export type Publish = (type: string, content: object) => void;

/** Gives a request's reply. Its status is "ok" unless it says otherwise. */
export type Answer = (request: Message, publish: Publish, aborted: boolean) => Promise<Json>;

/** Milliseconds for requests that are on their way to arrive, or for a last reply to leave. */
const IN_TRANSIT = 50;
const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, IN_TRANSIT));

/** Binds the sockets, and serves until a front end asks for a shutdown. */
export async function serve(connection: Connection, answer: Answer): Promise<void> {
  // A send must neither wait nor drop, however much a cell prints.
  const options = { sendTimeout: 0, sendHighWaterMark: 0, linger: 1000 };
  const [shell, control, stdin] = [0, 1, 2].map(() => new Router(options));
  const [iopub, hb] = [new Publisher(options), new Reply(options)];
  const { transport, ip, key } = connection;
  for (const [name, socket] of Object.entries({ shell, control, stdin, iopub, hb })) {
    const port = connection[`${name}_port` as keyof Connection];
    await socket.bind(`${transport}://${ip}${transport === "ipc" ? "-" : ":"}${port}`);
  }

  // After an error, the requests that had arrived by then are aborted, and no later ones.
  let [received, abortedUpTo] = [0, 0];

  async function handle(socket: Router, request: Message, aborted: boolean): Promise<void> {
    const send = (to: Router | Publisher, route: Buffer[], type: string, content: object): void =>
      void to.send([...route, ...encode(key, type, content, request.header).frames]);
    const publish: Publish = (type, content) => send(iopub, [Buffer.from(type)], type, content);
    publish("status", { execution_state: "busy" });
    if (request.type.endsWith("_request")) {
      const reply = await answer(request, publish, aborted).catch((error) => {
        const evalue = messageOf(error);
        return { status: "error", ename: "Error", evalue, traceback: [evalue] };
      });
      const { stop_on_error = true, silent } = request.content;
      if (
        request.type === "execute_request" &&
        reply.status === "error" &&
        stop_on_error &&
        !silent
      ) {
        await pause();
        abortedUpTo = received;
      }
      const type = request.type.replace(/request$/, "reply");
      send(socket, request.route, type, { status: "ok", ...reply });
    } else if (request.type === "comm_open") {
      publish("comm_close", { comm_id: request.content.comm_id, data: {} }); // We have no widgets.
    }
    publish("status", { execution_state: "idle" });
    if (request.type === "shutdown_request") await pause().then(() => process.exit(0));
  }

  async function listen(socket: Router): Promise<void> {
    let queue = Promise.resolve();
    for await (const frames of socket) {
      const request = decode(key, frames);
      if (!request) continue;
      const number = socket === shell ? ++received : Infinity;
      queue = queue.then(() => handle(socket, request, number <= abortedUpTo));
    }
  }

  async function echo(): Promise<void> {
    for await (const frames of hb) await hb.send(frames);
  }

  void Promise.all([listen(shell), listen(control), echo()]);
}
