import { enableRelaxedSimd } from "weakform/node";
import { r13 } from "./command.js";

enableRelaxedSimd();
process.exitCode = await r13(process.argv.slice(2), console);
