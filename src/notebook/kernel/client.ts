import { EventEmitter } from "node:events";
import { Dealer, Subscriber } from "zeromq";
import { spawnKernel, type KernelProcess } from "./kernel-process.js";
import { decode, encode, type Message } from "./wire.js";

/** How a request ended: with the kernel's reply, or without one. */
export type Outcome =
  | { kind: "reply"; content: Record<string, unknown> }
  | { kind: "died"; how: string }
  | { kind: "timeout" };

const START_SECONDS = 120;

/** Talks to one kernel over its shell and iopub channels. */
export class KernelClient {
  info: Record<string, unknown> = {};
  private readonly shell = new Dealer({ linger: 0 });
  private readonly iopub = new Subscriber({ linger: 0, receiveHighWaterMark: 0 });
  private readonly messages = new EventEmitter<{ message: [Message] }>();

  private constructor(private readonly kernel: KernelProcess) {
    const { ip, shell_port, iopub_port } = kernel.connection;
    this.shell.connect(`tcp://${ip}:${shell_port}`);
    this.iopub.connect(`tcp://${ip}:${iopub_port}`);
    this.iopub.subscribe();
    for (const socket of [this.shell, this.iopub]) void this.listen(socket);
  }

  /** Starts a kernel in `folder`, and waits until both channels answer. */
  static async start(...place: Parameters<typeof spawnKernel>): Promise<KernelClient> {
    // Another program may take one of our ports before the kernel binds it, so we try again.
    for (let attempt = 1; ; attempt++) {
      const client = new KernelClient(await spawnKernel(...place));
      const outcome = await client.greet();
      if (outcome.kind === "reply") return Object.assign(client, { info: outcome.content });
      await client.close();
      if (outcome.kind === "timeout")
        throw new Error(`The kernel gave no answer in ${START_SECONDS} s.`);
      if (attempt === 3) throw new Error(`The kernel did not start (${outcome.how}).`);
    }
  }

  execute(code: string, seconds: number, onOutput: (message: Message) => void): Promise<Outcome> {
    const content = {
      code,
      silent: false,
      store_history: true,
      allow_stdin: false,
      stop_on_error: false,
    };
    return this.request("execute_request", content, seconds, onOutput);
  }

  /** Kills the kernel, whatever it is doing. */
  async close(): Promise<void> {
    this.kernel.kill();
    this.shell.close();
    this.iopub.close();
    await this.kernel.ended;
  }

  /** A subscriber misses what was published before it joined, so we ask until iopub answers too. */
  private async greet(): Promise<Outcome> {
    const deadline = Date.now() + 1000 * START_SECONDS;
    for (let patience = 0.3; ; patience *= 1.2) {
      const outcome = await this.request("kernel_info_request", {}, patience);
      if (outcome.kind !== "timeout" || Date.now() > deadline) return outcome;
    }
  }

  private async listen(socket: Dealer | Subscriber): Promise<void> {
    for await (const frames of socket) {
      const message = decode(this.kernel.connection.key, frames);
      if (message) this.messages.emit("message", message);
    }
  }

  /** The reply can overtake the outputs. Only the idle status says that all of them are in. */
  private async request(
    type: string,
    content: object,
    seconds: number,
    onOutput?: (message: Message) => void,
  ): Promise<Outcome> {
    const { id, frames } = encode(this.kernel.connection.key, type, content);
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise<Outcome>((resolve, reject) => {
        let reply: Message | undefined;
        let idle = false;
        this.messages.on("message", (message) => {
          if (message.parent !== id) return;
          if (message.type.endsWith("_reply")) reply = message;
          else if (message.type === "status") idle = message.content.execution_state === "idle";
          else onOutput?.(message);
          if (reply && idle) resolve({ kind: "reply", content: reply.content });
        });
        timer = setTimeout(
          () => resolve({ kind: "timeout" }),
          Math.min(1000 * seconds, 2 ** 31 - 1),
        );
        void this.kernel.ended.then((how) => resolve({ kind: "died", how }));
        this.shell.send(frames).catch(reject);
      });
    } finally {
      clearTimeout(timer);
      this.messages.removeAllListeners();
    }
  }
}
