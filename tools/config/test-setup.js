import fc from "fast-check";

// A fixed seed makes a failure repeat. FAST_CHECK_SEED explores other cases.
fc.configureGlobal({ seed: Number(process.env.FAST_CHECK_SEED ?? 1729) });
