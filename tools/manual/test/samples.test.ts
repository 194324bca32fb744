import { test } from "vitest";
import { checkPage, QUICK_PAGES } from "./support.js";

test.each(QUICK_PAGES)("the samples of %s give what they say, with no warning", checkPage);
