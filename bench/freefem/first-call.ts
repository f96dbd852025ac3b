/** Prints the processor time of one solve in this fresh process, with all its compiling. */
import { cpuTime } from "../harness/compare.js";
import { problems } from "./problems.js";

const [name, accuracy] = process.argv.slice(2);
console.log(await cpuTime(() => problems[name].ours(Number(accuracy)))());
