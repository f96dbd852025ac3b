/**
 * Jupyter drops output that arrives as thousands of messages a second, and nbconvert gives up on
 * it. So a cell's first writes in each second go out at once, and the rest are joined.
 */

const WRITES_PER_SECOND = 100;
const MOST_HELD = 100_000;

/** `name` is "stdout" or "stderr". */
export type WriteStream = (name: string, text: string) => void;

/** Call `flush` before any other output, and at the cell's end. */
export function batched(send: WriteStream): { write: WriteStream; flush: () => void } {
  let held = { name: "", text: "" };
  let [secondBegan, writes] = [0, 0];
  let timer: ReturnType<typeof setTimeout> | undefined;
  const flush = (): void => {
    clearTimeout(timer);
    timer = undefined;
    if (held.text) send(held.name, held.text);
    held = { name: held.name, text: "" };
  };
  const write: WriteStream = (name, text) => {
    if (name !== held.name) flush();
    held = { name, text: held.text + text };
    if (performance.now() - secondBegan > 1000) [secondBegan, writes] = [performance.now(), 0];
    if (++writes <= WRITES_PER_SECOND || held.text.length > MOST_HELD) flush();
    else timer ??= setTimeout(flush, 100);
  };
  return { write, flush };
}
