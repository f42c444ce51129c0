import { registerImportHooks } from "./registration.ts";

registerImportHooks();
