/** A bar under the cell for a call that lasts long. It is emptied when the call is over. */
import type { SolverProgress } from "../numerics/contract.js";
import { newDisplayId, show, type Bundle } from "./output.js";

/** In milliseconds. */
const [PATIENCE, INTERVAL] = [2000, 250];

export function watchCall(call: string): (progress: SolverProgress | null) => void {
  let due = performance.now() + PATIENCE;
  let displayId: string | undefined;
  return (progress) => {
    if (progress ? performance.now() < due : !displayId) return;
    due = performance.now() + INTERVAL;
    const update = displayId !== undefined;
    show(progress ? bar(call, progress) : ({} as Bundle), {
      displayId: (displayId ??= newDisplayId()),
      update,
    });
  };
}

function bar(call: string, { stage, fraction }: SolverProgress): Bundle {
  const text = `${call}: ${stage}, ${Math.round(100 * fraction)} %`;
  return { "text/plain": text, "text/html": `<progress value="${fraction}"></progress> ${text}` };
}
