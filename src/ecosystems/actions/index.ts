import type { Ecosystem } from "../ecosystem.ts";
import { semverScheme } from "../semver.ts";
import { actionVisibility, readAction, repositoryOf } from "./registry.ts";
import { readWorkflows, WORKFLOW } from "./workflows.ts";

export const actions: Ecosystem = {
  id: "actions",
  advisoryEcosystem: "GitHub Actions",
  names: {
    noun: "an action, as OWNER/REPO",
    pattern: /^\w[\w-]*(?:\/(?!\.+(?:\/|$))[\w.-]+)+$/,
    inAdvisories: repositoryOf,
  },
  versions: semverScheme,
  hasMovingTags: true,
  lockfiles: [
    {
      name: "the workflows",
      manager: "a linter for workflows",
      read: readWorkflows,
      spread: {
        anchor: /^\.github\/workflows\/[^/]+\.ya?ml$|^(?:\.github\/actions\/.+\/)?action\.ya?ml$/,
        parts: WORKFLOW,
        markers: [".github"],
      },
    },
  ],
  readPackage: readAction,
  visibility: actionVisibility,
};
