import fc from "fast-check";
import { afterAll } from "vitest";
import { removeFolders } from "./project.js";

fc.configureGlobal({ seed: 2589, numRuns: 200 });
afterAll(removeFolders);
