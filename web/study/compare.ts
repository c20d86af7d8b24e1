// The page of `jondo compare`.

import { pageData, pageTape } from "../page.ts";
import { mountComparison } from "./comparison-view.ts";
import type { Comparison } from "./data.ts";

mountComparison(document.body, await pageData<Comparison>(), [
  { tape: pageTape("a") },
  { tape: pageTape("b") },
]);
