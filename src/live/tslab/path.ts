/** Node's `path` for tslab. The package's own `relative` would ask Node for the working folder. */
import posix from "path-browserify";
import { absolute } from "../platform/disk.js";

export const { join } = posix;

export default {
  ...posix,
  relative: (from: string, to: string): string => posix.relative(absolute(from), absolute(to)),
};
