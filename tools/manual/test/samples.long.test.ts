import { test } from "vitest";
import { checkPage, LONG_PAGES } from "./support.js";

test.each(LONG_PAGES)("the samples of %s give what they say, with no warning", checkPage);
