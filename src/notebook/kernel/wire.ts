/** Jupyter's wire protocol, version 5.3: a delimiter, a signature, then four JSON frames. */
import { createHmac, randomUUID, timingSafeEqual } from "node:crypto";

const DELIMITER = "<IDS|MSG>";
const SESSION = randomUUID();

export interface Connection {
  transport: string;
  ip: string;
  key: string;
  signature_scheme: string;
  shell_port: number;
  iopub_port: number;
  stdin_port: number;
  control_port: number;
  hb_port: number;
}

export interface Message {
  type: string;
  /** The id of the request that caused it. */
  parent: string | undefined;
  content: Record<string, unknown>;
  /** What an answer names as its parent. */
  header: object;
  /** The frames that lead an answer back to the sender. */
  route: Buffer[];
}

function signature(key: string, frames: (string | Buffer)[]): string {
  return frames
    .reduce((hmac, frame) => hmac.update(frame), createHmac("sha256", key))
    .digest("hex");
}

export function encode(
  key: string,
  type: string,
  content: object,
  parent: object = {},
): { id: string; frames: string[] } {
  const id = randomUUID();
  const header = {
    msg_id: id,
    msg_type: type,
    session: SESSION,
    username: "greenbook",
    date: new Date().toISOString(),
    version: "5.3",
  };
  const body = [header, parent, {}, content].map((part) => JSON.stringify(part));
  return { id, frames: [DELIMITER, signature(key, body), ...body] };
}

/** The message, or undefined unless it is signed with `key`. */
export function decode(key: string, frames: Buffer[]): Message | undefined {
  const start = frames.findIndex((frame) => frame.equals(Buffer.from(DELIMITER)));
  const body = frames.slice(start + 2, start + 6);
  if (start < 0 || body.length < 4) return undefined;
  const [given, expected] = [frames[start + 1], Buffer.from(signature(key, body))];
  if (given.length !== expected.length || !timingSafeEqual(given, expected)) return undefined;
  try {
    const [header, parent, , content] = body.map((frame) => JSON.parse(frame.toString()) ?? {});
    const route = frames.slice(0, start);
    return { type: String(header.msg_type), parent: parent.msg_id, content, header, route };
  } catch {
    return undefined;
  }
}
