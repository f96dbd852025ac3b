/** display/channel.ts for a browser. */
import type * as Channel from "../../display/channel.js";

/** The worker fills this in. */
export const channel: { write?: Channel.Writer } = {};

export const kernelWriter: typeof Channel.kernelWriter = () => channel.write;
