// The script of a browser's workers.
import type { Mailbox } from "./threads/protocol.js";
import { serve } from "./threads/serve.js";

serve(globalThis as unknown as Mailbox);
