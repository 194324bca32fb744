import { enableRelaxedSimd } from "weakform/node";
import { CASES } from "./cases.js";
import { gallery } from "./command.js";

enableRelaxedSimd();
process.exitCode = await gallery(CASES, process.argv.slice(2), console);
